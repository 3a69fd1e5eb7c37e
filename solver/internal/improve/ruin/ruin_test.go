package ruin_test

import (
	"math"
	"testing"

	"github.com/caravan/caravan/solver/internal/improve/ruin"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestKeepsTheRulesOfEveryMethod(t *testing.T) { searchtest.Conformance(t, ruin.Definition, 1000) }

func TestReachesTheOptimumOfSmallInstances(t *testing.T) {
	for seed := range uint64(20) {
		rng := searchtest.Rand(seed)
		in := searchtest.Plain(rng, 6)
		in.Capacity, in.Objective, in.Vehicles = 20, vrp.Distance, int(seed%3)
		start := searchtest.Start(rng, plan.NewSpace(in))
		best := start.Solution()
		if _, yielded := searchtest.Run(searchtest.Make(ruin.Definition), rng, start, 5000); yielded != nil {
			best = yielded[len(yielded)-1]
		}
		got, _ := vrp.Check(in, best)
		if want := searchtest.Optimum(in); got.Unserved != want.Unserved || math.Abs(got.Distance-want.Distance) > 1e-4 {
			t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
}

func TestNeverAddsAVehicleWhereVehiclesCount(t *testing.T) {
	in := &vrp.Instance{Stops: make([]vrp.Stop, 3), Distances: vrp.Matrix{{0, 1, 1}, {1, 0, 9}, {1, 9, 0}}}
	for objective, want := range map[vrp.Objective]int{vrp.Fleet: 1, vrp.Distance: 2} {
		in.Objective = objective
		start := plan.New(plan.NewSpace(in), vrp.Solution{Routes: [][]int{{1, 2}}})
		turn, _ := searchtest.Run(searchtest.Make(ruin.Definition), searchtest.Rand(1), start, 1000)
		if got := len(turn.Current.Routes); got != want {
			t.Errorf("%v: %d vehicles, want %d", objective, got, want)
		}
	}
}

func TestALongerTurnAllocatesNoMore(t *testing.T) {
	rng, method := searchtest.Rand(1), searchtest.Make(ruin.Definition)
	start := searchtest.Start(rng, plan.NewSpace(searchtest.Plain(rng, 100)))
	allocations := func(steps int) float64 {
		return testing.AllocsPerRun(2, func() { searchtest.Run(method, rng, start, steps) })
	}
	allocations(10_000) // routes grow to their longest
	if short, long := allocations(100), allocations(10_000); long > short+30 {
		t.Errorf("%v allocations in 100 steps, and %v in 10,000", short, long)
	}
}

func BenchmarkStep(b *testing.B) {
	rng := searchtest.Rand(1)
	start := searchtest.Start(rng, plan.NewSpace(searchtest.Plain(rng, 400)))
	b.ReportAllocs()
	b.ResetTimer()
	searchtest.Run(searchtest.Make(ruin.Definition), rng, start, b.N)
}

func TestALongTurnYieldsBeforeItEnds(t *testing.T) {
	rng := searchtest.Rand(1)
	start := searchtest.Start(rng, plan.NewSpace(searchtest.Plain(rng, 100)))
	if _, yielded := searchtest.Run(searchtest.Make(ruin.Definition), rng, start, 140_000); len(yielded) < 2 {
		t.Errorf("%d yields", len(yielded))
	}
}
