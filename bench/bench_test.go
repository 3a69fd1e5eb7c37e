package bench

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

func write(t *testing.T, path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

// square is a day whose best plan goes round a square of side 10.
const square = `SQUARE
VEHICLE
NUMBER CAPACITY
5 10
CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 0 0 0 0 100 0
1 10 0 1 0 100 0
2 10 10 1 0 100 0
3 0 10 1 0 100 0
`

// squareOptions returns options for one quick run, which tell their log to the list.
func squareOptions(t *testing.T, log *[]string) Options {
	folder := t.TempDir()
	write(t, filepath.Join(folder, "square.txt"), square)
	return Options{
		Paths: []string{folder}, Iterations: 1000, Threads: 1, Results: filepath.Join(folder, "results"),
		Log: func(line string) { *log = append(*log, line) },
	}
}

func TestTheSolutionBesideAnInstanceIsItsBestKnown(t *testing.T) {
	for solution, want := range map[string]string{
		"Route #1: 2 1 3\nCost 1\n": "1 / 40.00, gap -17.16%", // 40 against 20 + 20√2, whatever the file claims
		"Route #1: 1 2\n":           "square has no best-known value",
	} {
		var log []string
		options := squareOptions(t, &log)
		write(t, filepath.Join(options.Paths[0], "square.sol"), solution)
		if err := Run(t.Context(), io.Discard, options); err != nil || !strings.Contains(log[0], want) {
			t.Errorf("log %q and error %v, want %q", log, err, want)
		}
	}
}

func TestAResultIsReusedOnlyForTheSameTrial(t *testing.T) {
	distance := vrp.Distance
	for name, change := range map[string]func(*Options){
		"nothing":    func(*Options) {},
		"seed":       func(o *Options) { o.Seeds = []uint64{2} },
		"iterations": func(o *Options) { o.Iterations++ },
		"threads":    func(o *Options) { o.Threads++ },
		"objective":  func(o *Options) { o.Read = format.Options{Objective: &distance} },
		"config":     func(o *Options) { o.Configs = []string{"lck05"} },
		"the file":   func(o *Options) { write(t, o.Paths[0]+"/square.txt", square+"4 5 5 1 0 100 0\n") },
	} {
		var log []string
		options := squareOptions(t, &log)
		first := Run(t.Context(), io.Discard, options)
		change(&options)
		if err := errors.Join(first, Run(t.Context(), io.Discard, options)); err != nil {
			t.Fatal(err)
		}
		if reused := strings.HasPrefix(log[1], "Resuming"); reused != (name == "nothing") {
			t.Errorf("after a change of %s, the log is %q", name, log)
		}
	}
}

func TestARunThatIsCutShortIsNotKept(t *testing.T) {
	options := squareOptions(t, nil)
	ctx, cancel := context.WithCancel(t.Context())
	options.Seeds, options.Log = []uint64{1, 2}, func(string) { cancel() }
	err := Run(ctx, io.Discard, options)
	kept, _ := os.ReadFile(options.Results)
	if runs := strings.Count(string(kept), "\n"); !errors.Is(err, context.Canceled) || runs != 1 {
		t.Errorf("%d runs were kept, with error %v", runs, err)
	}
}

// hire is a day with one stop, which the first vehicle serves for 12 and the second for 16.
const hire = `TYPE: HFVRP
DIMENSION: 2
VEHICLES: 2
EDGE_WEIGHT_TYPE: EUC_2D
VEHICLES_UNIT_DISTANCE_COST: 100
NODE_COORD_SECTION
1 0 0
2 3 4
VEHICLES_FIXED_COST_SECTION
1 200
2 600
`

func TestTheGapIsOfCostWhereThatIsTheObjective(t *testing.T) {
	folder := t.TempDir()
	write(t, filepath.Join(folder, "hire.vrp"), hire)
	write(t, filepath.Join(folder, "hire.sol"), "Route #2: 1\n")
	options := Options{
		Paths: []string{folder}, Iterations: 1000, Threads: 1, Format: "csv",
		Results: filepath.Join(folder, "results"), BestKnown: filepath.Join(folder, "best.csv"),
	}
	for listed, want := range map[string][2]string{ // all but the first run come from the results file
		"instance,vehicles,distance\nhire,1,10":         {",-25.000,", ",12.00,16.00\n"},
		"instance,vehicles,distance,cost\nhire,1,10,10": {",20.000,", ",12.00,10.00\n"},
	} {
		write(t, options.BestKnown, listed)
		var got strings.Builder
		err := Run(t.Context(), &got, options)
		if text := got.String(); err != nil || !strings.Contains(text, want[0]) || !strings.HasSuffix(text, want[1]) {
			t.Errorf("got\n%s\nand error %v, want %q", text, err, want)
		}
	}
}
