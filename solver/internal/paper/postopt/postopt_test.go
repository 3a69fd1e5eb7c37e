package postopt

import (
	"testing"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestKeepsTheRulesOfEveryMethod(t *testing.T) { searchtest.Conformance(t, Definition, 1000) }

func TestAChainPassesCustomersRoundFullRoutes(t *testing.T) {
	// Three vehicles each serve one customer of the next one's town.
	in := &vrp.Instance{Capacity: 3, Stops: []vrp.Stop{{}}}
	for _, town := range [][2]float64{{100, 0}, {-50, 87}, {-50, -87}} {
		for range 3 {
			in.Stops = append(in.Stops, vrp.Stop{X: town[0], Y: town[1], Demand: 1})
		}
	}
	p := plan.New(plan.NewSpace(in), vrp.Solution{Routes: [][]int{{1, 4, 2}, {5, 7, 6}, {8, 3, 9}}})
	(&chain{depth: 2}).improve(p, search.NewMeter(&searchtest.Steps{Limit: 1e9}))
	if score, broken := vrp.Check(in, p.Solution()); broken != nil || score.Unserved > 0 || score.Distance > 602 {
		t.Errorf("%v: %+v %v", p.Solution(), score, broken)
	}
}

func TestChainsShortenPlansThatNoSingleMoveCan(t *testing.T) {
	shortened := 0
	for seed := range uint64(20) {
		rng, meter := searchtest.Rand(seed), search.NewMeter(&searchtest.Steps{Limit: 1e9})
		p, o := searchtest.Start(rng, plan.NewSpace(searchtest.Plain(rng, 100))), optimiser{chain: chain{depth: 3}}
		o.descent.Run(p, plan.Strict(), 0, rng, meter)
		before := p.Score()
		improved := o.chain.improve(p, meter)
		after, broken := vrp.Check(p.Instance, p.Solution())
		if broken != nil || after.Unserved > 0 || improved != p.Beats(before) {
			t.Fatalf("seed %d: from %+v to %+v: %v", seed, before, after, broken)
		}
		if improved {
			shortened++
		}
	}
	if shortened < 5 {
		t.Errorf("chains shortened only %d plans of 20", shortened)
	}
}

func TestEmptiesRoutesOnlyInTheFirstPartOfTheRun(t *testing.T) {
	space := plan.NewSpace(searchtest.Plain(searchtest.Rand(1), 100))
	vehicles := func(progress float64) (n int) {
		searchtest.Make(Definition).Search(&search.Turn{
			Plan: searchtest.Start(searchtest.Rand(1), space), Progress: progress, Rand: searchtest.Rand(1),
			Budget: &searchtest.Steps{Limit: 20_000}, Yield: func(s vrp.Solution) { n = len(s.Routes) },
		})
		return n
	}
	if early, late := vehicles(0), vehicles(0.9); early == 0 || early >= late {
		t.Errorf("%d vehicles early in the run, and %d late", early, late)
	}
}
