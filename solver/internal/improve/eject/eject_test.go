package eject_test

import (
	"testing"

	"github.com/caravan/caravan/solver/internal/improve/eject"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestKeepsTheRulesOfEveryMethod(t *testing.T) { searchtest.Conformance(t, eject.Definition, 1500) }

// packing has twelve loads that fill four vehicles to the brim.
func packing() *vrp.Instance {
	in, rng := &vrp.Instance{Capacity: 100, Stops: []vrp.Stop{{}}}, searchtest.Rand(1)
	for _, demand := range []float64{26, 27, 28, 29, 31, 33, 35, 37, 43, 40, 37, 34} {
		in.Stops = append(in.Stops, vrp.Stop{X: rng.Float64(), Y: rng.Float64(), Demand: demand})
	}
	return in
}

// solve runs the method from a start of one customer a route.
func solve(t *testing.T, in *vrp.Instance, routes int) vrp.Score {
	t.Helper()
	var start vrp.Solution
	for c := 1; c <= routes; c++ {
		start.Routes = append(start.Routes, []int{c})
	}
	p := plan.New(plan.NewSpace(in), start)
	_, yielded := searchtest.Run(searchtest.Make(eject.Definition), searchtest.Rand(1), p, 20_000)
	if yielded == nil {
		t.Fatal("nothing was yielded")
	}
	score, broken := vrp.Check(in, yielded[len(yielded)-1])
	if broken != nil {
		t.Fatal(broken)
	}
	return score
}

func TestPacksIntoTheFewestVehicles(t *testing.T) {
	if got := solve(t, packing(), 12); got.Vehicles != 4 || got.Unserved != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestAStopBeyondReachDoesNotHoldItUp(t *testing.T) {
	in := packing()
	in.Stops = append(in.Stops, vrp.Stop{Demand: 101})
	if got := solve(t, in, 12); got.Vehicles != 4 || got.Unserved != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestServesAsManyAsASmallFleetCan(t *testing.T) {
	for vehicles, unserved := range map[int]int{4: 0, 3: 3} {
		in := packing()
		in.Vehicles, in.Objective = vehicles, vrp.Distance
		if got := solve(t, in, 1); got.Unserved != unserved {
			t.Errorf("%d vehicles: got %+v", vehicles, got)
		}
	}
}

func TestGivesUpAHopelessAttemptOnceItsPatienceIsSpent(t *testing.T) {
	atOnce := &vrp.Window{Close: 1}
	in := &vrp.Instance{Stops: []vrp.Stop{{}, {X: 1, Window: atOnce}, {X: -1, Window: atOnce}}}
	method := eject.Definition.New(map[string]float64{"ejected": 1, "near": 1, "patience": 0.1})
	space := plan.NewSpace(in)
	for _, progress := range []float64{0, 0.05, 0.2} {
		turn := &search.Turn{
			Plan: plan.New(space, vrp.Solution{Routes: [][]int{{1}, {2}}}), Progress: progress,
			Budget: &searchtest.Steps{Limit: 5000}, Rand: searchtest.Rand(1),
		}
		if method.Search(turn); turn.Idle != (progress > 0.1) {
			t.Errorf("at %v of the run, idle is %t", progress, turn.Idle)
		}
	}
}

// A head that ends with a reload takes a customer of the pool along, for no trip may be empty.
func TestACustomerThatALockedHeadTakesAlongIsServedOnce(t *testing.T) {
	in := &vrp.Instance{
		Stops: []vrp.Stop{{}, {X: 1}, {X: 2}, {X: 3}, {X: 4}},
		Types: []vrp.VehicleType{{Count: 1, Reloads: []int{0}}},
		Locks: []vrp.Lock{{Stops: []int{1, 0}, Hold: vrp.AtHead}},
	}
	for seed := range uint64(20) {
		start := plan.New(plan.NewSpace(in), vrp.Solution{})
		_, yielded := searchtest.Run(searchtest.Make(eject.Definition), searchtest.Rand(seed), start, 100)
		if len(yielded) == 0 {
			t.Fatalf("seed %d: no plan", seed)
		}
		if score, broken := vrp.Check(in, yielded[len(yielded)-1]); broken != nil || score.Unserved > 0 {
			t.Fatalf("seed %d: %v leaves out %d, and breaks %v", seed, yielded, score.Unserved, broken)
		}
	}
}
