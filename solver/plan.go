package solver

import (
	"fmt"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/vrp"
)

// A Plan is a task's start under change, priced as the built-in methods price theirs. Changes are a trial until
// [Plan.Commit], which accepts only what keeps every rule of the day and the task's constraints. A method that leaves
// its yields to a Plan is therefore [Definition.Rich].
//
// Stops are named by their index in the instance. An order is what is served or left out as one: a customer, a
// shipment, stops that share a vehicle, or one of a group. Any of its customers stands for it. A depot is never moved,
// and a number that is no stop causes a panic. A Plan is good for one turn, and is not safe for concurrent use.
type Plan struct {
	routes  *plan.Plan
	yield   func(vrp.Solution)
	givenUp []vrp.Arc
	best    vrp.Score
	version int // rises with every change

	near      [][]int // by customer, once asked for
	insertion plan.Insertion
	stops     []int32
	removed   []int32
}

// NewPlan loads the task's start, and changes it to keep the constraints as far as it can. A start that breaks a rule
// is mended first, which may leave customers unserved.
func NewPlan(task Task) *Plan {
	in := task.Problem.Instance
	routes := feasiblePlan(task.Problem.space(), onceEach(in, task.Start))
	givenUp := routes.Impose(task.Constraints)
	return &Plan{
		routes: routes, yield: task.Yield, givenUp: givenUp, best: routes.Score(), near: make([][]int, len(in.Stops)),
	}
}

// isCustomer tells a customer from a depot.
func (p *Plan) isCustomer(stop int) bool {
	if stop < 0 || stop >= len(p.near) {
		panic(fmt.Sprintf("solver: there is no stop %d; the instance has the stops 0 to %d", stop, len(p.near)-1))
	}
	return p.routes.IsCustomer(int32(stop))
}

// where returns a stop's route and position, and whether it is a customer who is served.
func (p *Plan) where(stop int) (r, at int, served bool) {
	if !p.isCustomer(stop) {
		return plan.Absent, 0, false
	}
	r, at = p.routes.Where(int32(stop))
	return r, at, r != plan.Absent
}

// Near returns some dozens of the customers most likely to come just before or after c, by place and by time, the
// likeliest first. Every call returns the same slice.
func (p *Plan) Near(c int) []int {
	if p.isCustomer(c) && p.near[c] == nil {
		p.near[c] = widen(p.routes.Near(int32(c)))
	}
	return p.near[c]
}

// Route returns a copy of the route that serves c, as a [vrp.Solution] would have it, and the index of c there. If
// none does, it returns nil and -1.
func (p *Plan) Route(c int) (stops []int, index int) {
	r, at, served := p.where(c)
	if !served {
		return nil, -1
	}
	return p.routes.Route(r), at - 1
}

// Unserved returns a customer of each order that is on no route.
func (p *Plan) Unserved() []int {
	p.stops = p.routes.Absentees(p.stops[:0])
	return widen(p.stops)
}

// Remove takes customers off their routes, with the rest of their orders and whatever else cannot stay without them.
// It returns a customer of each order that it took. It passes over those that a fixed arc or the locked head of a
// route holds in place. A shorter route can be later, or lack a road: [Plan.Commit] sees to that.
func (p *Plan) Remove(customers ...int) []int {
	p.stops = p.stops[:0]
	for _, c := range customers {
		if p.isCustomer(c) && !p.routes.Pinned(int32(c)) && !p.routes.AtHead(int32(c)) {
			p.stops = append(p.stops, int32(c))
		}
	}
	p.version++
	p.removed = p.routes.Dismiss(p.stops, p.removed[:0])
	return widen(p.removed)
}

// Score returns the score as the plan stands, trial included, for [vrp.Objective.Compare]. It has the Cost under the
// objective [vrp.Cost] and the Distance under any other, and zero for the other. It is rounded, a distance to about
// six digits and a cost to four, and free travel has a tiny price: compare it with other scores of the plan, and not
// with those of [vrp.Check].
func (p *Plan) Score() vrp.Score { return p.routes.Score() }

// Commit keeps the changes since the last commit, and yields the plan if it is the best of the turn. If they break a
// rule or a constraint, it undoes them all and returns false. To leave a customer unserved breaks no rule: it counts
// in the score.
func (p *Plan) Commit() bool {
	routes := p.routes
	if !routes.Cost().Feasible() || routes.Constrained() && !routes.Obeys() {
		p.Undo()
		return false
	}
	routes.Commit()
	if score := routes.Score(); routes.Instance.Objective.Compare(score, p.best) < 0 {
		p.best = score
		p.yield(routes.Solution())
	}
	return true
}

// Undo takes back the changes since the last commit, in time that grows only with the routes that they touched.
func (p *Plan) Undo() {
	p.version++
	p.routes.Undo()
}

// Solution returns a copy of the plan, which passes [vrp.Check]. It panics in the middle of a trial.
func (p *Plan) Solution() vrp.Solution {
	if len(p.routes.Touched()) > 0 {
		panic("solver: the plan has changes that are neither committed nor undone")
	}
	return p.routes.Solution()
}

// Outcome undoes any trial, and returns what [Method.Search] should: the arcs of the constraints that were given up
// and, unless it serves less than the best of the turn, the plan as it stands.
func (p *Plan) Outcome() Outcome {
	p.Undo()
	outcome, score := Outcome{GivenUp: p.givenUp}, p.Score()
	if score.Priority == p.best.Priority && score.Unserved == p.best.Unserved {
		outcome.Current = p.Solution()
	}
	return outcome
}

func widen(stops []int32) []int {
	wide := make([]int, len(stops))
	for i, stop := range stops {
		wide[i] = int(stop)
	}
	return wide
}
