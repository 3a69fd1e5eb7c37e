package searchtest

import (
	"flag"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// Conformance holds a searcher or a post-optimiser to the rules of every method, on plain and awkward instances, and
// if it is Rich on days with any mix of rules: all that it yields passes the checker and keeps the constraints
// accepted, and a seed always gives the same.
func Conformance(t *testing.T, d search.Definition, steps int) {
	t.Helper()
	t.Run("plain", func(t *testing.T) { conform(t, d, steps, 60, plainDay) })
	if d.Rich {
		t.Run("rich", func(t *testing.T) { conform(t, d, steps, *richDays, richDay) })
		t.Run("tied", func(t *testing.T) { conform(t, d, steps, *richDays, tiedDay(d)) })
	}
}

var richDays = flag.Uint64("rich-days", 60, "how many random rich days to hold each method to")

// RichDays returns the value of the flag -rich-days.
func RichDays() int { return int(*richDays) }

// A day draws the instance of a trial.
type day func(rng *rand.Rand, seed uint64) *vrp.Instance

func plainDay(rng *rand.Rand, seed uint64) *vrp.Instance {
	if seed%2 == 1 {
		return Awkward(rng, 1+int(seed))
	}
	return Plain(rng, 1+int(seed))
}

func richDay(rng *rand.Rand, seed uint64) *vrp.Instance { return testday.Random(rng, 1+int(seed%40)) }

// tiedDay draws days with any mix of the further rules that a method does not refuse.
func tiedDay(d search.Definition) day {
	refused := func(rule string) bool { return slices.Contains(d.Refuses, rule) }
	return func(rng *rand.Rand, seed uint64) *vrp.Instance {
		for {
			if in := testday.RandomTied(rng, 1+int(seed%40)); !slices.ContainsFunc(in.Rules(), refused) {
				return in
			}
		}
	}
}

func conform(t *testing.T, d search.Definition, steps int, days uint64, draw day) {
	t.Helper()
	method, twin, count := Make(d), Make(d), 0
	for seed := range days {
		in, accepted, solutions := trial(method, draw, seed, steps)
		for _, s := range solutions {
			if _, broken := vrp.Check(in, s); broken != nil {
				t.Fatalf("seed %d: %v breaks a rule: %v", seed, s, broken)
			}
			if arc, broken := Breach(ByFirstDepot(in, s), accepted); broken {
				t.Fatalf("seed %d: %v breaks the constraint on %v", seed, s, arc)
			}
		}
		if _, _, again := trial(twin, draw, seed, steps); !reflect.DeepEqual(solutions, again) {
			t.Fatalf("seed %d: two runs differ", seed)
		}
		count += len(solutions)
	}
	if count < 10 {
		t.Fatalf("only %d solutions in all: too few to judge by", count)
	}
}

func trial(m search.Method, draw day, seed uint64, steps int) (*vrp.Instance, vrp.Constraints, []vrp.Solution) {
	rng := Rand(seed)
	in := draw(rng, seed)
	start := Start(rng, plan.NewSpace(in))
	var constraints vrp.Constraints
	if seed%3 > 0 {
		constraints = Constraints(rng, start)
	}
	accepted := Without(constraints, start.Impose(constraints))
	turn, solutions := Run(m, rng, start, steps)
	if turn.Optimal {
		accepted = vrp.Constraints{}
	}
	if turn.Current.Routes != nil {
		solutions = append(solutions, turn.Current)
	}
	return in, accepted, solutions
}

// Constraints draws arcs to fix and to prohibit, from the plan and from another.
func Constraints(rng *rand.Rand, p *plan.Plan) vrp.Constraints {
	var c vrp.Constraints
	seen := map[vrp.Arc]bool{}
	for _, s := range []vrp.Solution{p.Solution(), Start(rng, p.Space).Solution()} {
		for arc := range s.Arcs() {
			switch draw := rng.IntN(16); {
			case seen[arc]:
			case draw == 0:
				c.Fixed = append(c.Fixed, arc)
			case draw == 1:
				c.Prohibited = append(c.Prohibited, arc)
			}
			seen[arc] = true
		}
	}
	return c
}

// ByFirstDepot returns a solution as constraints speak of it, with every reload at stop 0.
func ByFirstDepot(in *vrp.Instance, s vrp.Solution) vrp.Solution {
	s = s.Clone()
	for _, route := range s.Routes {
		for i, stop := range route {
			if in.IsDepot(stop) {
				route[i] = 0
			}
		}
	}
	return s
}

// Without returns the constraints less the arcs given up.
func Without(c vrp.Constraints, givenUp []vrp.Arc) vrp.Constraints {
	gone := func(arc vrp.Arc) bool { return slices.Contains(givenUp, arc) }
	return vrp.Constraints{
		Fixed:      slices.DeleteFunc(slices.Clone(c.Fixed), gone),
		Prohibited: slices.DeleteFunc(slices.Clone(c.Prohibited), gone),
	}
}

// Breach returns an arc on which a solution breaks the constraints, if there is one.
func Breach(s vrp.Solution, c vrp.Constraints) (vrp.Arc, bool) {
	arcs := slices.Collect(s.Arcs())
	for _, arc := range c.Fixed {
		if !slices.Contains(arcs, arc) {
			return arc, true
		}
	}
	for _, arc := range c.Prohibited {
		if slices.Contains(arcs, arc) {
			return arc, true
		}
	}
	return vrp.Arc{}, false
}
