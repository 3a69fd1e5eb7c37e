package router

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

const probeLegs = probeSide * probeSide

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func filesIn(t *testing.T, cache string) []string {
	paths, err := filepath.Glob(filepath.Join(cache, "tables", "*"))
	must(t, err)
	return paths
}

// fetches measures a day, and checks how many legs that took and what is said of it.
func (f *fake) fetches(t *testing.T, first, end int, cache string, legs int64, said string) {
	t.Helper()
	f.legs.Store(0)
	table := f.measure(t, first, end, cache)
	got := strings.Join(slices.Concat(table.Notes, table.Warnings), "\n")
	if f.legs.Load() != legs || !strings.Contains(got, said) || said == "" && got != "" || strings.Contains(got, cache) {
		t.Errorf("fetched %d legs and said %q, want %d and %q", f.legs.Load(), got, legs, said)
	}
}

func TestOnlyNewPlacesAreAskedAbout(t *testing.T) {
	f, cache := &fake{}, t.TempDir()
	f.fetches(t, 0, 60, cache, 60*60+probeLegs, "")
	f.fetches(t, 0, 60, cache, probeLegs, "60 of the 60 places is from the cache")
	f.fetches(t, 5, 58, cache, probeLegs, "53 of the 53 places")
	f.fetches(t, 0, 63, cache, 63*63-60*60+2*probeLegs, "60 of the 63 places")
	if files := filesIn(t, cache); len(files) != 1 {
		t.Errorf("the larger table has not replaced the smaller: %v", files)
	}
}

func TestANewMapIsNotAnsweredWithOldTimes(t *testing.T) {
	cache := t.TempDir()
	(&fake{}).fetches(t, 0, 60, cache, 60*60+probeLegs, "")
	(&fake{edition: "new"}).fetches(t, 0, 60, cache, 60*60+probeLegs, "")
	(&fake{delay: 1}).fetches(t, 0, 60, cache, 60*60+2*probeLegs, "no longer gives the times")
}

// fillAt uses a cache at some time, with limits of its own, and returns how many legs were fetched.
func fillAt(t *testing.T, folder string, later time.Duration, first, end int, limit func(*cache)) int64 {
	f := &fake{edition: "first"}
	var places []Point
	for lon := first; lon < end; lon++ {
		places = append(places, PointAt(float64(lon), 0))
	}
	c := newCache(folder, f, time.Now().Add(later), &Table{})
	if limit != nil {
		limit(&c)
	}
	must(t, c.fill(t.Context(), newGrid(places)))
	return c.service.(*fake).legs.Load()
}

func TestAddingPlacesDoesNotKeepOldLegsAlive(t *testing.T) {
	folder := t.TempDir()
	fillAt(t, folder, 0, 0, 20, nil)
	if legs := fillAt(t, folder, lifetime-time.Hour, 0, 21, nil); legs != 41+2*probeLegs {
		t.Errorf("%d legs were fetched before the table expired", legs)
	}
	if legs := fillAt(t, folder, lifetime+time.Hour, 0, 21, nil); legs != 21*21+probeLegs {
		t.Errorf("%d legs were fetched after it expired", legs)
	}
}

func TestAMapWithoutAnEditionIsTrustedForADay(t *testing.T) {
	folder, nameless := t.TempDir(), func(c *cache) { c.service = &fake{} }
	fillAt(t, folder, 0, 0, 20, nameless)
	before, after := fillAt(t, folder, 23*time.Hour, 0, 20, nameless), fillAt(t, folder, 25*time.Hour, 0, 20, nameless)
	if before != probeLegs || after != 20*20+probeLegs {
		t.Errorf("%d legs were fetched within the day, and %d after it", before, after)
	}
}

func TestTheCacheKeepsToItsLimits(t *testing.T) {
	for _, limit := range []func(*cache){
		func(c *cache) { c.mostFiles = 3 },
		func(c *cache) { c.mostBytes = 3*fileSize(10) + 1 },
	} {
		folder := t.TempDir()
		for day := range 6 {
			fillAt(t, folder, 0, 10*day, 10*day+10, limit)
		}
		if files := filesIn(t, folder); len(files) != 3 {
			t.Errorf("it has %v", files)
		}
	}
}

func TestHalfWrittenTablesAreClearedAwayAndOtherFilesAreNot(t *testing.T) {
	folder := t.TempDir()
	must(t, os.Mkdir(filepath.Join(folder, "tables"), 0o700))
	for _, name := range []string{"a.part", "notes.txt"} {
		must(t, os.WriteFile(filepath.Join(folder, "tables", name), nil, 0o600))
	}
	fillAt(t, folder, 2*time.Hour, 0, 10, nil)
	if files := filesIn(t, folder); len(files) != 2 || filepath.Base(files[1]) != "notes.txt" {
		t.Errorf("it has %v", files)
	}
}

func TestADamagedTableIsFetchedAgain(t *testing.T) {
	f, cache := &fake{}, t.TempDir()
	f.measure(t, 0, 60, cache)
	for _, c := range []struct {
		damage func([]byte) []byte
		probes int64
	}{
		{func([]byte) []byte { return nil }, 1},
		{func(b []byte) []byte { b[9]++; return b }, 1},
		{func(b []byte) []byte { b[len(b)/2]++; return b }, 2},
		{func(b []byte) []byte { return b[:len(b)-1] }, 2},
	} {
		path := filesIn(t, cache)[0]
		content, err := os.ReadFile(path)
		must(t, err)
		must(t, os.WriteFile(path, c.damage(content), 0o600))
		f.fetches(t, 0, 60, cache, 60*60+c.probes*probeLegs, "it is damaged")
		f.fetches(t, 0, 60, cache, probeLegs, "from the cache")
	}
}

func TestACacheThatCannotBeWrittenIsOnlyAWarning(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(file, nil, 0o600))
	(&fake{}).fetches(t, 0, 60, file, 60*60+probeLegs, "cannot be kept in the cache")
}

func TestManyMayShareTheCache(t *testing.T) {
	cache := t.TempDir()
	var group sync.WaitGroup
	for user := range 8 {
		group.Go(func() {
			for more := range 10 {
				if table := (&fake{}).measure(t, user%2, 55+more, cache); table.Warnings != nil {
					t.Error(table.Warnings)
				}
			}
		})
	}
	group.Wait()
}

func sampleTable(t testing.TB) []byte {
	content, err := os.ReadFile("testdata/version1.table")
	must(t, err)
	return content
}

func TestTheFirstVersionOfATableIsRead(t *testing.T) {
	want := grid{[]Point{{-5_000_000, 50_100_000}, {5_003_000, -1}}, []Leg{{}, {905, 7170}, NoLeg, {}}}
	file, got := bytes.NewReader(sampleTable(t)), newGrid(want.places)
	h, err := readHead(file)
	must(t, err)
	_, err = h.readRows(file, got)
	if !reflect.DeepEqual(got, want) || h.fetched.UTC().Format(time.DateTime) != "2026-01-02 03:04:00" ||
		h.probe[24] != (Leg{24, 240}) {
		t.Errorf("got %v with %v, and %v", got, h, err)
	}
}

func FuzzTable(f *testing.F) {
	f.Add(sampleTable(f))
	f.Fuzz(func(t *testing.T, content []byte) {
		h, err := readHead(bytes.NewReader(content))
		if err != nil {
			return
		}
		g := newGrid(h.places)
		if _, err := h.readRows(bytes.NewReader(content), g); err != nil {
			return
		}
		var again bytes.Buffer
		if must(t, writeTable(&again, h, g)); !bytes.HasPrefix(content, again.Bytes()) {
			t.Error("the table is not written as it was read")
		}
	})
}
