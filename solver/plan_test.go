package solver_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

// A workout is a plan on a random day, which fails the test if it yields anything wrong.
type workout struct {
	*testing.T
	*solver.Plan
	seed    uint64
	rng     *rand.Rand
	in      *vrp.Instance
	task    solver.Task
	kept    vrp.Constraints
	yielded []vrp.Solution
}

func newWorkout(t *testing.T, seed uint64, draw func(*rand.Rand, int) *vrp.Instance) *workout {
	w := &workout{T: t, seed: seed, rng: searchtest.Rand(seed)}
	w.in = draw(w.rng, 1+int(seed%40))
	start := searchtest.Start(w.rng, plan.NewSpace(w.in))
	w.task = solver.Task{Problem: solver.NewProblem(w.in), Start: start.Solution(), Rand: w.rng}
	w.task.Yield = func(s vrp.Solution) {
		w.check(s)
		w.yielded = append(w.yielded, s)
	}
	if seed%3 == 0 {
		w.task.Constraints = searchtest.Constraints(w.rng, start)
	}
	w.Plan = solver.NewPlan(w.task)
	w.kept = searchtest.Without(w.task.Constraints, w.Outcome().GivenUp)
	return w
}

func eachWorkout(t *testing.T, test func(*workout), then func(*testing.T)) {
	for name, draw := range map[string]func(*rand.Rand, int) *vrp.Instance{
		"plain": searchtest.Plain, "awkward": searchtest.Awkward, "rich": testday.Random, "tied": testday.RandomTied,
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(searchtest.RichDays() * 2) {
				test(newWorkout(t, seed, draw))
			}
			then(t)
		})
	}
}

// stop draws any stop, the depots too.
func (w *workout) stop() int { return w.rng.IntN(len(w.in.Stops)) }

func (w *workout) check(s vrp.Solution) vrp.Score {
	score, broken := vrp.Check(w.in, s)
	if broken != nil {
		w.Fatalf("seed %d: %v breaks a rule: %v", w.seed, s, broken)
	}
	if arc, broken := searchtest.Breach(searchtest.ByFirstDepot(w.in, s), w.kept); broken {
		w.Fatalf("seed %d: %v breaks the constraint on %v", w.seed, s, arc)
	}
	return score
}

// agree holds a figure of the plan to the change from one of the checker's scores to another.
func (w *workout) agree(got, from, to vrp.Score) {
	want := vrp.Score{
		Priority: to.Priority - from.Priority, Unserved: to.Unserved - from.Unserved, Vehicles: to.Vehicles - from.Vehicles,
	}
	slack := 1e-6 + 1e-6*(from.Distance+to.Distance)
	if w.in.Objective == vrp.Cost { // distance breaks ties where travel is free
		want.Cost, slack = to.Cost-from.Cost, 100*slack+1e-4*(from.Cost+to.Cost)
	} else {
		want.Distance = to.Distance - from.Distance
	}
	rounded := got
	if math.Abs(got.Cost-want.Cost)+math.Abs(got.Distance-want.Distance) <= slack {
		rounded.Cost, rounded.Distance = want.Cost, want.Distance
	}
	if rounded != want {
		w.Fatalf("seed %d: the plan says %+v, and the checker %+v", w.seed, got, want)
	}
}

// price draws a move of one of three kinds.
func (w *workout) price(kind int) (solver.Move, bool) {
	switch kind {
	case 0:
		return w.Insertion(w.stop())
	case 1:
		return w.InsertionWith(w.stop(), w.stop())
	default:
		return w.Join(w.stop(), w.stop())
	}
}

func TestAMoveChangesTheCheckersScoreByItsPrice(t *testing.T) {
	var made [3]int
	eachWorkout(t, func(w *workout) {
		for i := range 300 {
			if len(w.Unserved()) <= w.in.Customers()/4 {
				w.Remove(w.stop(), w.stop())
				w.Commit()
			}
			m, ok := w.price(i % 3)
			if !ok {
				continue
			}
			before := w.check(w.Solution())
			w.Insertion(w.stop()) // which may take the same empty route
			if w.Apply(m); !w.Commit() {
				w.Fatalf("seed %d: a move of kind %d was refused", w.seed, i%3)
			}
			after := w.check(w.Solution())
			w.agree(m.Change, before, after)
			w.agree(w.Score(), vrp.Score{}, after)
			made[i%3]++
		}
	}, func(t *testing.T) {
		if slices.Min(made[:]) < 100 {
			t.Errorf("moves made, by kind: %v; too few to judge by", made)
		}
		made = [3]int{}
	})
}

// blunder makes a trial with no care for what it does.
func (w *workout) blunder() {
	for range w.rng.IntN(4) {
		for _, c := range w.Remove(w.stop(), w.stop(), w.stop()) {
			if m, ok := w.Insertion(c); ok && w.rng.IntN(8) > 0 {
				w.Apply(m)
			}
		}
		if m, ok := w.price(w.rng.IntN(3)); ok {
			w.Apply(m)
		}
	}
}

func TestNoSequenceOfCallsCommitsAWrongPlan(t *testing.T) {
	var accepted, refused int
	eachWorkout(t, func(w *workout) {
		committed := w.Solution()
		for range 100 {
			w.blunder()
			switch {
			case w.rng.IntN(4) == 0:
				w.Undo()
			case w.Commit():
				accepted, committed = accepted+1, w.Solution()
				w.agree(w.Score(), vrp.Score{}, w.check(committed))
			default:
				refused++
			}
			if now := w.Solution(); !reflect.DeepEqual(now, committed) {
				w.Fatalf("seed %d: the plan is %v, and the last commit was %v", w.seed, now, committed)
			}
		}
		w.Remove(w.stop())
		w.checkOutcome(w.Outcome())
	}, func(t *testing.T) {
		if accepted < 1000 || refused < 20 {
			t.Errorf("%d commits were accepted and %d refused: too few to judge by", accepted, refused)
		}
		accepted, refused = 0, 0
	})
}

func (w *workout) checkOutcome(outcome solver.Outcome) {
	if outcome.Current.Routes == nil {
		return
	}
	start, _ := vrp.Check(w.in, w.task.Start)
	served := func(s vrp.Score) vrp.Score { return vrp.Score{Priority: s.Priority, Unserved: s.Unserved} }
	if current := w.check(outcome.Current); vrp.Fleet.Compare(served(current), served(start)) > 0 {
		w.Fatalf("seed %d: the turn ends at %+v, which serves less than its start, %+v", w.seed, current, start)
	}
}

func TestRouteAndUnservedSayWhatTheSolutionDoes(t *testing.T) {
	eachWorkout(t, func(w *workout) {
		w.Remove(w.stop(), w.stop())
		w.Commit()
		s := w.Solution()
		for _, route := range s.Routes {
			for i, c := range route {
				stops, index := w.Route(c)
				if w.in.IsDepot(c) != (stops == nil) || stops != nil && (!slices.Equal(stops, route) || index != i) {
					w.Fatalf("seed %d: stop %d is at %d of %v, in %v", w.seed, c, index, stops, s)
				}
			}
		}
		unserved, orders := w.in.Unserved(s), w.Unserved()
		isServed := func(c int) bool { return !slices.Contains(unserved, c) }
		if slices.ContainsFunc(orders, isServed) || (len(orders) == 0) != (len(unserved) == 0) {
			w.Fatalf("seed %d: the unserved orders are %v, and the customers %v", w.seed, orders, unserved)
		}
	}, func(*testing.T) {})
}

func TestAnInsertionOnAPlainRouteIsTheCheapestThatTheCheckerAllows(t *testing.T) {
	for seed := range uint64(60) {
		w := newWorkout(t, 3*seed+1, searchtest.Plain)
		c := 1 + w.rng.IntN(w.in.Customers())
		w.Remove(c)
		w.Commit()
		s := w.Solution()
		before := w.check(s)
		for r, route := range s.Routes {
			least := math.Inf(1)
			for at := range len(route) + 1 {
				trial := s.Clone()
				trial.Routes[r] = slices.Insert(trial.Routes[r], at, c)
				if score, broken := vrp.Check(w.in, trial); broken == nil {
					least = min(least, score.Distance-before.Distance)
				}
			}
			if m, ok := w.InsertionWith(c, route[0]); ok == math.IsInf(least, 1) || ok && m.Change.Distance > least+1e-4 {
				t.Fatalf("seed %d: %d on %v: %+v, %v; the checker's least is %g", w.seed, c, route, m.Change, ok, least)
			}
		}
	}
}

func TestTheExampleImprovesEveryKindOfDayAndYieldsItsBestLast(t *testing.T) {
	improved := 0
	eachWorkout(t, func(w *workout) {
		w.task.Budget, w.task.Cooling.To = &searchtest.Steps{Limit: 100}, 1
		w.checkOutcome(shaker{heat: 1}.Search(w.task))
		last := w.Score()
		for _, s := range w.yielded {
			next := solver.NewPlan(solver.Task{Problem: w.task.Problem, Start: s}).Score()
			if w.in.Objective.Compare(next, last) >= 0 {
				w.Fatalf("seed %d: %+v was yielded after %+v", w.seed, next, last)
			}
			last = next
		}
		improved += min(1, len(w.yielded))
	}, func(t *testing.T) {
		if improved < searchtest.RichDays() {
			t.Errorf("only %d days were improved", improved)
		}
		improved = 0
	})
}

func TestAPlanIsBuiltFromNothingOnADayOfAnySize(t *testing.T) {
	for _, customers := range []int{0, 1, 2100} { // the last has no tables
		w := newWorkout(t, 1, func(rng *rand.Rand, _ int) *vrp.Instance { return searchtest.Plain(rng, 1) })
		w.in = searchtest.Plain(w.rng, customers)
		p := solver.NewPlan(solver.Task{Problem: solver.NewProblem(w.in), Yield: w.task.Yield})
		for _, c := range p.Unserved() {
			if m, ok := p.Insertion(c); ok {
				p.Apply(m)
			}
		}
		if !p.Commit() || w.check(p.Solution()).Unserved > 0 || len(w.yielded) != min(1, customers) {
			t.Errorf("of %d customers, %d are unserved after %d yields", customers, len(p.Unserved()), len(w.yielded))
		}
	}
}

func TestAStartThatBreaksTheRulesIsMended(t *testing.T) {
	eachWorkout(t, func(w *workout) {
		start := vrp.Solution{Routes: make([][]int, 3), Types: []int{0, -1, 99}}
		for i := range 30 {
			start.Routes[i%3] = append(start.Routes[i%3], w.rng.IntN(len(w.in.Stops)+2)-1)
		}
		w.kept = vrp.Constraints{}
		w.check(solver.NewPlan(solver.Task{Problem: w.task.Problem, Start: start}).Solution())
	}, func(*testing.T) {})
}

func TestMisusePanicsWithItsCause(t *testing.T) {
	const stale = "not priced on the plan as it stands"
	for name, c := range map[string]struct {
		misuse func(w *workout, m solver.Move)
		want   string
	}{
		"a move made twice":     {func(w *workout, m solver.Move) { w.Apply(m); w.Apply(m) }, stale},
		"a move after an undo":  {func(w *workout, m solver.Move) { w.Undo(); w.Apply(m) }, stale},
		"a move after removals": {func(w *workout, m solver.Move) { w.Remove(2); w.Apply(m) }, stale},
		"another plan's move": {func(w *workout, m solver.Move) {
			other := solver.NewPlan(w.task)
			other.Undo()
			other.Remove(2)
			other.Apply(m)
		}, stale},
		"a move that is none":   {func(w *workout, _ solver.Move) { m, _ := w.Insertion(2); w.Apply(m) }, stale},
		"a trial as a solution": {func(w *workout, _ solver.Move) { w.Solution() }, "neither committed nor undone"},
		"a stop past the last":  {func(w *workout, _ solver.Move) { w.Remove(12) }, "no stop 12"},
		"a negative stop":       {func(w *workout, _ solver.Move) { w.Join(2, -1) }, "no stop -1"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorkout(t, 10, searchtest.Plain)
			w.Remove(1)
			m, _ := w.Insertion(1)
			defer func() {
				if cause, _ := recover().(string); !strings.Contains(cause, c.want) {
					t.Errorf("the panic is %q, want %q", cause, c.want)
				}
			}()
			c.misuse(w, m)
		})
	}
}
