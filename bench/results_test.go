package bench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

func sample(t testing.TB) []byte {
	data, err := os.ReadFile("testdata/results-v1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestVersion1ResultsOpen(t *testing.T) {
	results, _, err := parseResults("results", sample(t))
	got := results[trial{"0a", "0c", 7, 2 * time.Second, 0, 2}].score()
	if want := (vrp.Score{Vehicles: 3, Distance: 110.5}); err != nil || got != want {
		t.Errorf("got %+v and error %v, want %+v", got, err, want)
	}
}

func TestAForeignLineIsRefusedWithItsNumber(t *testing.T) {
	for line, want := range map[string]string{
		`{"version":2,"distance":"far"}`: "results:2: this result has version 2",
		"my notes, with no line end":     "results:2: this line is not",
		"{}\n":                           "results:2: this line is not",
	} {
		_, _, err := parseResults("results", append(sample(t), line...))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives error %v, want %q", line, err, want)
		}
	}
}

func TestALineCutOffByACrashCostsOnlyItsOwnRun(t *testing.T) {
	path, line := filepath.Join(t.TempDir(), "results"), string(sample(t))
	for cut := range len(line) {
		write(t, path, line+line[:cut])
		l, err := openLedger(path)
		if err != nil {
			t.Fatalf("cut at %d: %v", cut, err)
		}
		if err := l.add(result{trial: trial{InstanceDigest: "0b"}}); err != nil || l.close() != nil {
			t.Fatal(err)
		}
		data, _ := os.ReadFile(path)
		if results, _, err := parseResults(path, data); err != nil || len(results) != 2 {
			t.Fatalf("cut at %d: %d results, error %v", cut, len(results), err)
		}
	}
}

func TestABadBestKnownTableNamesItsLine(t *testing.T) {
	const header = "\ufeffDistance,Instance,Vehicles\n"
	for text, want := range map[string]string{
		"name,vehicles,distance\n":    `best.csv:1: no column is called "instance"`,
		header + "5,a,1\n6,A,1\n":     `best.csv:3: "a" is listed twice`,
		header + "5,a,1\n\nNaN,b,1\n": `best.csv:4: "NaN" is not a distance`,
		header + "5,a,1.5\n":          `best.csv:2: "1.5" is not a number of vehicles`,
		header + "5,a\n":              "line 2",
	} {
		if _, err := parseBestKnown("best.csv", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives error %v, want %q", text, err, want)
		}
	}
}

func FuzzResults(f *testing.F) {
	f.Add(sample(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		if results, whole, err := parseResults("results", data); err == nil {
			if again, _, err := parseResults("results", data[:whole]); err != nil || len(again) != len(results) {
				t.Errorf("the whole lines hold %d results of %d, error %v", len(again), len(results), err)
			}
		}
	})
}

func FuzzBestKnown(f *testing.F) {
	f.Add("instance,vehicles,distance\nc101,10,828.94\n")
	f.Fuzz(func(t *testing.T, text string) {
		scores, _ := parseBestKnown("best.csv", strings.NewReader(text))
		for name, score := range scores {
			if score.Vehicles < 0 || !(score.Distance >= 0) {
				t.Errorf("%q has %+v", name, score)
			}
		}
	})
}
