package exact_test

import (
	"math"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/improve/exact"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestFindsWhatExhaustiveSearchFinds(t *testing.T) {
	for seed := range uint64(105) {
		rng := searchtest.Rand(seed)
		in := searchtest.Awkward(rng, 1+int(seed%7))
		start := plan.New(plan.NewSpace(in), vrp.Solution{})
		turn, yielded := searchtest.Run(searchtest.Make(exact.Definition), rng, start, 1)
		got, broken := vrp.Check(in, yielded[0])
		want := searchtest.Optimum(in)
		if math.Abs(got.Distance-want.Distance) < 1e-9 {
			got.Distance = want.Distance
		}
		if broken != nil || !turn.Optimal || in.Objective.Compare(got, want) != 0 {
			t.Errorf("seed %d: got %v (%v), want %v", seed, got, broken, want)
		}
	}
}

func TestServesTwoStopsThatNeitherCanBeServedAlone(t *testing.T) {
	none := math.Inf(1)
	in := &vrp.Instance{Stops: make([]vrp.Stop, 3), Distances: vrp.Matrix{{0, none, 1}, {1, 0, none}, {none, 1, 0}}}
	start := plan.New(plan.NewSpace(in), vrp.Solution{})
	_, yielded := searchtest.Run(searchtest.Make(exact.Definition), searchtest.Rand(1), start, 1)
	if routes := yielded[0].Routes; len(routes) != 1 || !slices.Equal(routes[0], []int{2, 1}) {
		t.Errorf("got %v", routes)
	}
}

func TestClaimsNothingOfALargerInstance(t *testing.T) {
	rng := searchtest.Rand(1)
	start := searchtest.Start(rng, plan.NewSpace(searchtest.Plain(rng, 13)))
	if turn, yielded := searchtest.Run(searchtest.Make(exact.Definition), rng, start, 1); turn.Optimal || yielded != nil {
		t.Errorf("yielded %v", yielded)
	}
}
