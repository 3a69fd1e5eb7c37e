package solver_test

import (
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

var days = flag.Uint64("days", 200, "how many random days to hold to exhaustive search")

// takeTurn returns the last solution that a method yields, or else its start.
func takeTurn(t *testing.T, name string, p *solver.Problem, start vrp.Solution, steps int) (vrp.Solution, solver.Outcome) {
	t.Helper()
	definition, _ := solver.Lookup(name)
	method, err := definition.Make(nil)
	if err != nil {
		t.Fatal(err)
	}
	last := start
	outcome := method.Search(solver.Task{
		Problem: p, Start: start.Clone(), Cooling: solver.Cooling{To: 1}, Budget: &searchtest.Steps{Limit: steps},
		Rand: rand.New(rand.NewPCG(1, 2)), Yield: func(s vrp.Solution) { last = s },
	})
	return last, outcome
}

func TestSmallRichDaysGetTheOptimum(t *testing.T) {
	var proofs, annealed uint64
	for seed := range *days {
		in := testday.Random(searchtest.Rand(seed), 9-int(seed%4)*int(seed%3))
		problem, want := solver.NewProblem(in), testday.Optimum(in)
		best, outcome := takeTurn(t, "exact", problem, vrp.Solution{}, 1e9)
		if outcome.Optimal {
			proofs++
		}
		other, _ := solver.Repair(problem, vrp.Solution{})
		for range 4 {
			other, _ = takeTurn(t, "ruin-recreate", problem, other, 2000)
		}
		if got, _ := vrp.Check(in, other); testday.Ties(in.Objective, got, want) {
			annealed++
		} else {
			t.Logf("seed %d %v: annealed %+v, want %+v", seed, outcome.Optimal, got, want)
		}
		if !outcome.Optimal {
			best = other
		}
		if got, broken := vrp.Check(in, best); broken != nil || !testday.Ties(in.Objective, got, want) {
			t.Errorf("seed %d (proved: %t): got %+v %v, want %+v", seed, outcome.Optimal, got, broken, want)
		}
	}
	t.Logf("of %d days, %d were proved, and annealing alone solved %d", *days, proofs, annealed)
}
