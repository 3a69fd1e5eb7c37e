package solver_test

import (
	"flag"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

var days = flag.Uint64("days", 0, "hold so many random days, planned for 0.2 s each, to exhaustive search")

// Steps, and not the clock, end these runs. There are as many as one thread takes in about a tenth of a second.
func TestSmallRichDaysGetTheOptimum(t *testing.T) { holdToOptimum(t, testday.Random) }
func TestSmallTiedDaysGetTheOptimum(t *testing.T) { holdToOptimum(t, testday.RandomTied) }

func holdToOptimum(t *testing.T, draw func(*rand.Rand, int) *vrp.Instance) {
	t.Helper()
	count, options := uint64(150), actors.Options{Iterations: 30_000, Threads: 1}
	if *days > 0 {
		count, options = *days, actors.Options{Time: 200 * time.Millisecond}
	}
	var proved uint64
	for seed := range count {
		in := draw(searchtest.Rand(seed), 9-int(seed%4*(seed%3)))
		result, err := actors.Solve(t.Context(), in, options)
		got, broken := vrp.Check(in, result.Solution)
		if want := testday.Optimum(in); err != nil || broken != nil || !testday.Ties(in.Objective, got, want) {
			t.Errorf("seed %d (proved: %t): got %+v (%v, %v), want %+v", seed, result.Optimal, got, broken, err, want)
		}
		if result.Optimal {
			proved++
		}
	}
	if t.Logf("%d of %d days were proved", proved, count); proved < count/2 || proved == count {
		t.Errorf("%d of %d days were proved; want most, and some left to annealing", proved, count)
	}
}

func TestRepairFindsVehiclesForAPlanThatNamesNone(t *testing.T) {
	in := &vrp.Instance{
		Stops: []vrp.Stop{{}, {X: 1, Demand: 2}, {X: 2, Demand: 9}, {X: 3, Demand: 2}},
		Types: []vrp.VehicleType{
			{Count: 1, Capacities: []float64{2}}, {Count: 1, Capacities: []float64{9}}, {Count: 1, Capacities: []float64{3}},
		},
	}
	start := vrp.Solution{Routes: [][]int{{1}, {2}, {3}}}
	repaired, displaced := solver.Repair(solver.NewProblem(in), start)
	if score, broken := vrp.Check(in, repaired); broken != nil || score.Unserved > 0 || displaced != nil {
		t.Errorf("got %v, which displaces %v and breaks %v", repaired, displaced, broken)
	}
}

func TestRepairMakesAnyRichPlanFeasible(t *testing.T) {
	for seed := range uint64(900) {
		rng := searchtest.Rand(seed)
		in := testday.Random(rng, 1+rng.IntN(30))
		if seed%3 > 0 {
			in = testday.RandomTied(rng, 1+rng.IntN(30))
		}
		repaired, _ := solver.Repair(solver.NewProblem(in), anySolution(rng, in))
		if _, broken := vrp.Check(in, repaired); broken != nil {
			t.Fatalf("seed %d: %v breaks %v", seed, repaired, broken)
		}
	}
}

// anySolution has depots, strangers and repeats among its stops, and types that are none.
func anySolution(rng *rand.Rand, in *vrp.Instance) (s vrp.Solution) {
	for range rng.IntN(8) {
		route := make([]int, rng.IntN(10))
		for i := range route {
			route[i] = rng.IntN(len(in.Stops)+2) - 1
		}
		s.Routes, s.Types = append(s.Routes, route), append(s.Types, rng.IntN(len(in.Types)+2)-1)
	}
	return s
}
