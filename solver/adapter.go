package solver

import (
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// adapt presents built-in methods as any others.
func adapt(methods ...search.Definition) map[string]Definition {
	byName := make(map[string]Definition, len(methods))
	for _, m := range methods {
		d := Definition{Name: m.Name, Summary: m.Summary, NeedsMate: m.NeedsMate, Rich: m.Rich, Refuses: m.Refuses}
		d.TakesLeads = m.TakesLeads
		for _, p := range m.Params {
			d.Params = append(d.Params, Param(p))
		}
		d.New = func(params map[string]float64) Method { return adapter{m.New(params)} }
		byName[d.Name] = d
	}
	return byName
}

// An adapter hands a built-in method its start as a plan that already keeps the constraints.
type adapter struct {
	method search.Method
}

func (a adapter) Search(task Task) Outcome {
	if task.Problem.Instance.Customers() == 0 {
		task.Yield(vrp.Solution{})
		return Outcome{Optimal: true}
	}
	if task.Problem.space().Halted() {
		return Outcome{}
	}
	turn := search.Turn{
		Plan: feasiblePlan(task.Problem.space(), task.Start), Mate: task.Mate, Leads: task.Leads,
		Cooling: search.Cooling(task.Cooling), Progress: task.Progress,
		Budget: task.Budget, Rand: task.Rand, Yield: task.Yield,
	}
	givenUp := turn.Plan.Impose(task.Constraints)
	a.method.Search(&turn)
	return Outcome{GivenUp: givenUp, Current: turn.Current, Idle: turn.Idle, Optimal: turn.Optimal}
}

// feasiblePlan loads a solution that passes the checker. A plan rounds to the safe side, so it can find fault with a
// route that passes by a hair; the customers at fault are then placed anew.
func feasiblePlan(space *plan.Space, s vrp.Solution) *plan.Plan {
	p := plan.New(space, s)
	for _, c := range shed(p) {
		p.Place(c)
	}
	p.Commit()
	return p
}
