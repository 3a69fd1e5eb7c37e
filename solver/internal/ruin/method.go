// Package ruin anneals a plan by ruin and recreate: it removes strings of customers from neighbouring routes and puts
// them back greedily (Christiaens and Vanden Berghe, 2020). Beyond that method, two ruined routes may exchange their
// tails, and the walk may cross late or overloaded plans at a price.
package ruin

import (
	"math"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "ruin-recreate",
	Summary: "removes strings of customers and puts them back greedily, under annealing",
	Params: []search.Param{
		{Name: "hot", Summary: "first temperature, in mean legs between customers", Default: 5, Min: 1e-6, Max: 1000},
		{Name: "cold", Summary: "last temperature, in the same unit", Default: 0.05, Min: 1e-6, Max: 1000},
		{Name: "removed", Summary: "mean number of customers removed at a step", Default: 10, Min: 1, Max: 100},
		{Name: "string", Summary: "longest string removed from one route", Default: 10, Min: 1, Max: 100, Whole: true},
		{Name: "near", Summary: "neighbours beside which a customer is tried", Default: 24, Min: 1, Max: 64, Whole: true},
		{Name: "cross", Summary: "share of steps that try to exchange two tails", Default: 0.5, Max: 1},
		{Name: "feasible", Summary: "share of the time that the walk should keep each rule", Default: 0.5, Min: 0.01, Max: 1},
		{Name: "x1", Max: 1000}, {Name: "x2", Max: 1000}, {Name: "x3", Max: 1000}, {Name: "x4", Max: 1e6}, {Name: "focus", Default: 0.3, Max: 1}, {Name: "stiff", Default: 0.2, Max: 10},
	},
	New: func(params map[string]float64) search.Method { return New(params) },
}

// batch is how many steps are taken between looks at the budget, the temperature and the penalties.
const batch = 32

// An Annealer is the method.
type Annealer struct {
	hot, cold, removed, cross float64
	longest, near             int
	x1, x2, x3, x4, focus     float64
	broken                    []int
	middles                   [2][]int32
	age                       int
	insertion                 plan.Insertion

	plan      *plan.Plan
	dice      search.Dice
	penalties penalties
	weights   plan.Weights
	fleet     int // the most routes that the walk may use

	best         search.Best
	lastFeasible plan.Snapshot

	unserved []int32
	loose    []int32 // removed in this step
	gaps     []gap
	keys     []int64
}

// New returns an annealer, given a value for each parameter of the Definition.
func New(params map[string]float64) *Annealer {
	return &Annealer{
		hot: params["hot"], cold: params["cold"], removed: params["removed"], cross: params["cross"],
		longest: int(params["string"]), near: int(params["near"]),
		penalties: newPenalties(params["feasible"], params["stiff"]),
		focus:     params["focus"], x1: params["x1"], x2: params["x2"], x3: params["x3"], x4: params["x4"],
	}
}

// Search anneals for one turn.
func (a *Annealer) Search(t *search.Turn) {
	a.begin(t)
	leg := meanLeg(a.plan)
	for running := true; running; running = t.Budget.Spend(batch) {
		used := t.Budget.Used()
		if a.age += batch; a.x4 > 0 && float64(a.age) > a.x4 && len(a.broken) > 0 {
			a.plan.Load(a.lastFeasible.Solution())
			a.keep()
		}
		a.weights = a.penalties.adjust(a.plan.Cost(), used)
		temperature := leg * a.temperature(t.Cooling, used)
		for range batch {
			a.step(temperature)
		}
	}
	a.best.Flush(t)
	t.Current = a.lastFeasible.Solution()
}

func (a *Annealer) begin(t *search.Turn) {
	a.plan, a.dice, a.fleet = t.Plan, search.Dice(t.Rand.Uint64()), t.Plan.Fleet
	a.unserved = a.plan.Absentees(a.unserved[:0])
	a.best.Reset(a.plan.Score())
	a.penalties.begin(a.plan)
	a.keep()
}

// temperature is in mean legs.
func (a *Annealer) temperature(c search.Cooling, used float64) float64 {
	return a.hot * math.Pow(a.cold/a.hot, c.From+(c.To-c.From)*used)
}

// step ruins the plan around one customer, and keeps the rebuilt plan if it passes the threshold.
func (a *Annealer) step(temperature float64) {
	allowance := -temperature * math.Log(1-a.dice.Float())
	if len(a.unserved) > 0 && a.dice.Below(admissionOdds) == 0 && a.plan.Cost().Feasible() {
		a.admit(allowance)
		return
	}
	before := a.plan.Cost()
	a.ruin(a.centre())
	if a.dice.Float() < a.cross {
		a.crossTails()
	}
	if a.recreate(before, allowance) && a.plan.Cost() != before && a.plan.Conforms(a.plan.Touched()...) {
		a.keep()
	} else {
		a.plan.Undo()
	}
}

// keep makes the plan the one that the walk goes on from.
func (a *Annealer) keep() {
	a.plan.Commit()
	a.broken = a.broken[:0]
	if !a.plan.Cost().Feasible() {
		for r := range a.plan.Routes() {
			if !a.plan.RouteCost(r).Feasible() {
				a.broken = append(a.broken, r)
			}
		}
		return
	}
	a.age = 0
	a.lastFeasible.Take(a.plan)
	a.best.Offer(a.plan)
	if a.plan.Instance.Objective == vrp.Fleet {
		a.fleet = a.plan.Vehicles()
	}
}

// meanLeg returns the mean distance between customers served one after the other. Legs to the depot say nothing of
// what a move costs, so they count only where there are no others.
func meanLeg(p *plan.Plan) float64 {
	var sum, count float64
	for r := range p.Routes() {
		if size := p.Size(r); size > 1 {
			visits := p.Visits(r)
			sum, count = sum+float64(visits[size].Dist-visits[1].Dist), count+float64(size-1)
		}
	}
	if sum == 0 {
		return max(1, float64(p.Cost().Distance)/float64(p.Customers()))
	}
	return sum / count
}
