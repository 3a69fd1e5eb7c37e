package solver_test

import (
	"math"
	"testing"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

// The instances have one-way matrices, no triangle inequality, windows of no width and small fleets.
func TestTheDefaultSearchPlansUpToSevenStopsAsExhaustiveSearchDoes(t *testing.T) {
	for seed := range uint64(70) {
		in := searchtest.Awkward(searchtest.Rand(1000+seed), 1+int(seed%7))
		result, err := actors.Solve(t.Context(), in, actors.Options{Seed: seed, Time: time.Minute})
		got, broken := vrp.Check(in, result.Solution)
		want := searchtest.Optimum(in)
		if math.Abs(got.Distance-want.Distance) < 1e-9 {
			got.Distance = want.Distance
		}
		if err != nil || broken != nil || !result.Optimal || in.Objective.Compare(got, want) != 0 {
			t.Errorf("seed %d: got %+v (%v, %v), want %+v", seed, got, broken, err, want)
		}
	}
}
