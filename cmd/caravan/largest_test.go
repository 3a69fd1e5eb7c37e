//go:build unix

package main

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

var timed = flag.String("largest", "", "measure how well --time holds on the largest days, by this `program`")

// largestDay returns a table of as many stops as there can be, in a city, each with a window of three hours or none.
func largestDay(windows bool) string {
	random := rand.New(rand.NewPCG(1, 2))
	text := []byte("id,lat,lon,demand,open,close,service\ndepot,52.5,13.4,0,,,\n")
	for id := range vrp.MaxStops {
		text = fmt.Appendf(text, "%d,%.6f,%.6f,%d,", id, 52.5+0.15*random.NormFloat64(), 13.4+0.25*random.NormFloat64(),
			1+random.IntN(5))
		if opens := 8 + random.IntN(8); windows {
			text = fmt.Appendf(text, "%d:00,%d:00,3\n", opens, opens+3)
		} else {
			text = append(text, ",,\n"...)
		}
	}
	return string(text)
}

func TestMeasureTheTimeOfTheLargestDays(t *testing.T) {
	if *timed == "" {
		t.Skip("it is a measurement, which the task test:largest makes")
	}
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "open.csv"), largestDay(false))
	writeFile(t, filepath.Join(folder, "timed.csv"), largestDay(true))
	writeFile(t, filepath.Join(folder, "fleet.csv"),
		"id,count,capacity,fixed cost,distance cost\nsmall,3000,60,50,1\nlarge,2000,120,80,1.5\n")
	for _, day := range [][]string{
		{"open.csv", "--capacity=100", "-o=plan.sol"}, {"timed.csv", "--capacity=100", "-o=plan.json"},
		{"timed.csv", "--fleet=fleet.csv", "-o=plan.csv"}, {"open.csv", "--threads=1", "-o=plan.sol"},
	} {
		for _, seconds := range []float64{3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 12} {
			began := time.Now()
			solve := start(t, folder, append([]string{*timed, "solve", fmt.Sprintf("--time=%gs", seconds)}, day...)...)
			said, took := solve.exits(exitOK).output(), time.Since(began).Seconds()
			fmt.Printf("%v, %g s: %+.2f s; %s\n", day, seconds, took-seconds, regexp.MustCompile("Searched.*").FindString(said))
			if took > 1.02*seconds+1 {
				t.Errorf("%v with --time %gs took %.2f s", day, seconds, took)
			}
		}
	}
}
