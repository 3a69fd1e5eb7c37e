// Package search is what a built-in method is written against: a turn on a plan that already keeps its constraints.
package search

import (
	"math/rand/v2"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/vrp"
)

// A Definition describes a built-in method. Its fields are those of solver.Definition.
type Definition struct {
	Name, Summary               string
	Params                      []Param
	NeedsMate, TakesLeads, Rich bool
	Refuses                     []string
	New                         func(params map[string]float64) Method
}

// Defaults returns the usual value of each parameter.
func (d Definition) Defaults() map[string]float64 {
	values := make(map[string]float64, len(d.Params))
	for _, p := range d.Params {
		values[p.Name] = p.Default
	}
	return values
}

// Tying returns the rules under which a stop can depend on others. A method that takes customers out and puts them
// back one at a time refuses them.
func Tying() []string {
	return []string{
		"shipments", "reloads", "stops on the same vehicle", "one stop of a group", "deliveries before backhauls", "locks",
	}
}

// A Param is a number that tunes a method. Its fields are those of solver.Param.
type Param struct {
	Name              string
	Summary           string
	Default, Min, Max float64
	Whole             bool
}

// A Method takes turns. The space of the plan may differ from one turn to the next.
type Method interface {
	Search(*Turn)
}

// A Budget meters a turn, as solver.Budget does. A step is about what it takes to price 500 moves.
type Budget interface {
	Spend(steps int) bool
	Used() float64
}

// Cooling is the stretch of an annealing schedule that a turn covers. Its fields are those of solver.Cooling.
type Cooling struct {
	From, To float64
	Effort   float64
}

// A Turn is one call of a method.
type Turn struct {
	// Plan is the start: feasible, bound to its constraints, and the method's to change or keep. It has at least one
	// customer, and for a construction no routes.
	Plan     *plan.Plan
	Mate     vrp.Solution
	Leads    []vrp.Arc
	Cooling  Cooling
	Progress float64
	Budget   Budget
	Rand     *rand.Rand
	// Yield takes a feasible solution that keeps the constraints, the best one last. See [Best].
	Yield func(vrp.Solution)

	// What the method may say of how the turn ended, as in solver.Outcome.
	Current       vrp.Solution
	Idle, Optimal bool
}

// Best remembers the best feasible plan of a turn, without allocating.
type Best struct {
	Score    vrp.Score // of the best plan so far, or the one to beat
	snapshot plan.Snapshot
	fresh    bool
}

// Reset forgets the plan, and sets the score to beat.
func (b *Best) Reset(score vrp.Score) { b.Score, b.fresh = score, false }

// Offer remembers a plan that keeps its constraints if it is feasible and the best so far, and reports whether it is.
func (b *Best) Offer(p *plan.Plan) bool {
	if !p.Beats(b.Score) {
		return false
	}
	b.snapshot.Take(p)
	b.Score, b.fresh = p.Score(), true
	return true
}

// Flush yields the best plan, unless it has been yielded before.
func (b *Best) Flush(t *Turn) {
	if b.fresh {
		b.fresh = false
		t.Yield(b.snapshot.Solution())
	}
}
