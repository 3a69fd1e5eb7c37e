package evolve

import (
	"math"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestSplitFindsTheCheapestFeasibleCuts(t *testing.T) {
	const n = 9
	for seed := range uint64(20) {
		rng := searchtest.Rand(seed)
		p := searchtest.Start(rng, plan.NewSpace(searchtest.Plain(rng, n)))
		tours := newTours(p)
		tours.longest = n
		tour, least := tours.of(p.Solution()), math.Inf(1)
		for cuts := range 1 << (n - 1) {
			routes := [][]int{nil}
			for i, c := range tour {
				if routes[len(routes)-1] = append(routes[len(routes)-1], int(c)); cuts>>i&1 == 1 {
					routes = append(routes, nil)
				}
			}
			if score, broken := vrp.Check(p.Instance, vrp.Solution{Routes: routes}); broken == nil {
				least = min(least, score.Distance)
			}
		}
		meter := search.NewMeter(&searchtest.Steps{Limit: 1e9})
		got, broken := vrp.Check(p.Instance, tours.split(tour, plan.Strict(), meter))
		if broken != nil || got.Unserved > 0 || math.Abs(got.Distance-least) > 1e-4 {
			t.Errorf("seed %d: %+v %v, want %g", seed, got, broken, least)
		}
	}
}

func TestATourHoldsWhatTheStartServesWithEachBlockAsOne(t *testing.T) {
	space := plan.NewSpace(&vrp.Instance{Stops: make([]vrp.Stop, 7)})
	p := plan.New(space, vrp.Solution{Routes: [][]int{{1, 2, 3}, {4, 5}}})
	p.Impose(vrp.Constraints{Fixed: []vrp.Arc{{From: 1, To: 2}, {From: 2, To: 3}}})
	tours := newTours(p)
	tour := tours.of(vrp.Solution{Routes: [][]int{{3, 6, 5}, {2, 1}}})
	if route := tours.route(tour); !slices.Equal(tour, []int32{5, 1, 4}) || !slices.Equal(route, []int{5, 1, 2, 3, 4}) {
		t.Errorf("the tour is %v, and spelled out %v", tour, route)
	}
}

func TestMutationChangesOnlyACopy(t *testing.T) {
	parent := make([]int32, 10_000)
	for i := range parent {
		parent[i] = int32(i)
	}
	b, moved := breeder{mutation: 0.01, Turn: &search.Turn{Rand: searchtest.Rand(1)}}, 0
	for i, c := range b.mutated(parent) {
		if int(c) != i {
			moved++
		}
	}
	if !slices.IsSorted(parent) || moved < 150 || moved > 250 {
		t.Errorf("%d customers moved, want two for each of about 100 mutations", moved)
	}
}
