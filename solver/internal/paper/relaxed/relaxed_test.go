package relaxed_test

import (
	"math"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/paper/relaxed"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func unlimited() *search.Meter { return search.NewMeter(&searchtest.Steps{Limit: 1e9}) }

func TestEachPenaltyFollowsItsOwnRuleWithinBounds(t *testing.T) {
	p := relaxed.NewPenalties(plan.NewSpace(searchtest.Plain(searchtest.Rand(1), 10)), 1, 1)
	first := p.Weights
	if p.Follow(plan.Cost{Warp: 1}, 2); p.Warp != 2*first.Warp || p.Overload != first.Overload/2 {
		t.Errorf("from %+v to %+v", first, p.Weights)
	}
	for range 5000 {
		p.Follow(plan.Cost{Warp: 1}, 2)
	}
	if math.IsInf(p.Warp, 1) || p.Overload == 0 {
		t.Errorf("the weights ran away to %+v", p.Weights)
	}
}

func constrained(t *testing.T) *plan.Plan {
	t.Helper()
	space := plan.NewSpace(searchtest.Plain(searchtest.Rand(1), 7))
	p := plan.New(space, vrp.Solution{Routes: [][]int{{1, 2, 3}, {4, 5, 6, 7}}})
	constraints := vrp.Constraints{
		Fixed:      []vrp.Arc{{From: 1, To: 2}, {From: 2, To: 3}, {From: 0, To: 4}, {From: 7, To: 0}},
		Prohibited: []vrp.Arc{{From: 6, To: 5}},
	}
	if givenUp := p.Impose(constraints); givenUp != nil {
		t.Fatalf("gave up %v", givenUp)
	}
	return p
}

func TestDissolveMovesABlockAsOne(t *testing.T) {
	p := constrained(t)
	if !relaxed.Dissolve(p, 0, p.Weigh(1, 1), unlimited()) || p.Vehicles() != 1 || p.Unserved() > 0 || !p.Obeys() {
		t.Errorf("got %v", p.Solution())
	}
}

func TestConformMendsForbiddenArcs(t *testing.T) {
	for _, routes := range [][][]int{{{7, 1, 2, 3, 4}, {6, 5}}, {{6, 5, 4, 1, 2, 3, 7}}} {
		p := constrained(t)
		p.Load(vrp.Solution{Routes: routes})
		if !relaxed.Conform(p, p.Weigh(1, 1), unlimited()) || p.Unserved() > 0 || !p.Obeys() {
			t.Errorf("%v became %v", routes, p.Solution())
		}
	}
}

func TestTheIdleTypesTakeTurnsToOfferARoute(t *testing.T) {
	in := &vrp.Instance{
		Stops: make([]vrp.Stop, 5), Objective: vrp.Distance, Types: []vrp.VehicleType{{Count: 1}, {Count: 1}, {Count: 1}},
	}
	p := plan.New(plan.NewSpace(in), vrp.Solution{Routes: [][]int{{1, 2, 3, 4}}, Types: []int{1}})
	walk := &relaxed.Walk{Turn: &search.Turn{Plan: p}, Meter: unlimited()}
	walk.Begin(3)
	var memo relaxed.Memo[int]
	memo.Fit(walk)
	var offered []int
	for len(offered) < 4 && walk.Goes() {
		spare := walk.Targets(1, 10)[1]
		if _, stale := memo.At(walk, 1, spare); !stale {
			t.Error("the memo took one vehicle for another")
		}
		offered = append(offered, p.Type(spare))
	}
	if !slices.Equal(offered, []int{2, 0, 2, 0}) {
		t.Errorf("the types offered were %v", offered)
	}
}

func TestAMemoForgetsOnlyTheRouteThatChanged(t *testing.T) {
	p := constrained(t)
	walk := &relaxed.Walk{Turn: &search.Turn{Plan: p}, Meter: unlimited()}
	walk.Begin(2)
	var memo relaxed.Memo[int]
	memo.Fit(walk)
	stale := func(r int) bool {
		_, stale := memo.At(walk, 1, r)
		return stale
	}
	first := [2]bool{stale(0), stale(1)}
	p.Remove(1, 2, 1, nil)
	walk.Commit()
	if second := [2]bool{stale(0), stale(1)}; first != [2]bool{true, true} || second != [2]bool{false, true} {
		t.Errorf("stale at first: %v, and after a change to the second route: %v", first, second)
	}
}
