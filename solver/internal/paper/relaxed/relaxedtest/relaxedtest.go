// Package relaxedtest holds the searchers that pass through infeasible plans to the same standard.
package relaxedtest

import (
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/internal/build/construct"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

// Conformance adds to the rules of every method that a searcher makes a poor start much shorter, saves vehicles only
// where they count, improves rich days, and keeps to its budget where there is no table of legs.
func Conformance(t *testing.T, d search.Definition) {
	t.Helper()
	t.Run("rules", func(t *testing.T) { searchtest.Conformance(t, d, 600) })
	t.Run("shortens", func(t *testing.T) {
		in := searchtest.Plain(searchtest.Rand(1), 60)
		before, after := improve(d, in, searchtest.Start(searchtest.Rand(1), plan.NewSpace(in)).Solution())
		if after.Vehicles > before.Vehicles || after.Distance > 0.85*before.Distance {
			t.Errorf("from %+v to %+v", before, after)
		}
	})
	t.Run("follows the objective", func(t *testing.T) { followsObjective(t, d) })
	t.Run("improves rich days", func(t *testing.T) { improvesRichDays(t, d) })
	t.Run("keeps to its budget", func(t *testing.T) {
		rng := searchtest.Rand(1)
		start := searchtest.Start(rng, plan.NewSpace(searchtest.Plain(rng, 2100)))
		turn, _ := searchtest.Run(searchtest.Make(d), rng, start, 2000)
		if budget, _ := turn.Budget.(*searchtest.Steps); budget.Spent > 2500 {
			t.Errorf("it spent %d steps of 2000", budget.Spent)
		}
	})
}

func followsObjective(t *testing.T, d search.Definition) {
	apart := vrp.Matrix{{0, 1, 1}, {1, 0, 9}, {1, 9, 0}}
	for _, c := range []struct {
		objective vrp.Objective
		start     [][]int
		want      int
	}{{vrp.Fleet, [][]int{{1}, {2}}, 1}, {vrp.Distance, [][]int{{1, 2}}, 2}} {
		in := &vrp.Instance{Stops: make([]vrp.Stop, 3), Distances: apart, Objective: c.objective}
		if _, after := improve(d, in, vrp.Solution{Routes: c.start}); after.Vehicles != c.want {
			t.Errorf("objective %s: %+v", c.objective, after)
		}
	}
}

func improvesRichDays(t *testing.T, d search.Definition) {
	const days = 12
	improved := 0
	for seed := range uint64(days) {
		rng := searchtest.Rand(seed)
		in := testday.Random(rng, 25)
		start := searchtest.Start(rng, plan.NewSpace(in))
		construct.Complete(start) // which every searcher does first, and so is no merit of this one
		before, _ := vrp.Check(in, start.Solution())
		if _, yielded := searchtest.Run(searchtest.Make(d), rng, start, 1500); len(yielded) > 0 {
			if after, _ := vrp.Check(in, yielded[len(yielded)-1]); in.Objective.Compare(after, before) >= 0 {
				t.Errorf("seed %d: from %+v to %+v", seed, before, after)
			}
			improved++
		}
	}
	if improved < days*2/3 {
		t.Errorf("it improved only %d days of %d", improved, days)
	}
}

// improve gives a method several turns, each from the best so far.
func improve(d search.Definition, in *vrp.Instance, best vrp.Solution) (before, after vrp.Score) {
	method, rng, space := searchtest.Make(d), searchtest.Rand(1), plan.NewSpace(in)
	before, _ = vrp.Check(in, best)
	for range 8 {
		if _, yielded := searchtest.Run(method, rng, plan.New(space, best), 1500); len(yielded) > 0 {
			best = yielded[len(yielded)-1]
		}
	}
	after, _ = vrp.Check(in, best)
	return before, after
}
