// Package ruin anneals a plan by ruin and recreate: it removes strings of customers from neighbouring routes and puts
// them back greedily (Christiaens and Vanden Berghe, 2020). Beyond that method, two ruined routes may exchange their
// tails, neighbouring routes trade stretches between the ruins, and the walk may cross late or overloaded plans at a
// price.
package ruin

import (
	"math"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "ruin-recreate",
	Summary: "removes strings of customers and puts them back greedily, under annealing",
	Params: []search.Param{
		{Name: "hot", Summary: "first temperature, in mean legs between customers", Default: 2.5, Min: 1e-6, Max: 1000},
		{Name: "cold", Summary: "last temperature, in the same unit", Default: 0.07, Min: 1e-6, Max: 1000},
		{Name: "ample", Summary: "seconds for each customer below which the start is cooler", Max: 1000},
		{Name: "removed", Summary: "mean number of customers removed at a step", Default: 10, Min: 1, Max: 100},
		{Name: "string", Summary: "longest string removed from one route", Default: 6, Min: 1, Max: 100, Whole: true},
		{Name: "places", Summary: "places at which a customer is tried first", Default: 24, Min: 1, Max: 48, Whole: true},
		{Name: "cross", Summary: "share of steps that try to exchange two tails", Default: 0.9, Max: 1},
		{Name: "trades", Summary: "customers offered a trade of stretches, for each step", Default: 1, Max: 100},
		{Name: "feasible", Summary: "share of the time that the walk keeps each rule", Default: 0.7, Min: 0.01, Max: 1},
	},
	Rich: true,
	New: func(params map[string]float64) search.Method {
		return &annealer{
			hot: params["hot"], cold: params["cold"], ample: params["ample"],
			removed: params["removed"], cross: params["cross"],
			longest: int(params["string"]), places: int(params["places"]), trades: int(batch * params["trades"]),
			penalties: newPenalties(params["feasible"]),
		}
	},
}

const (
	// batch is how many steps are taken between looks at the budget, the temperature and the penalties.
	batch = 32
	// newsEvery is how many steps pass between two yields of a long turn: about half a second.
	newsEvery = 2048 * batch
	// longestStray is the most steps that the walk may spend on infeasible plans in a row.
	longestStray = 500
	// tolerance is how much worse a step may make the plan, in temperatures. It does better fixed than drawn.
	tolerance = 1.5
)

type annealer struct {
	hot, cold, ample, removed, cross float64
	longest, places, trades          int

	plan      *plan.Plan
	dice      search.Dice
	penalties penalties
	weights   plan.Weights
	meanLoad  float64
	fleet     int     // the most routes that the walk may use
	unserved  []int32 // who are not optional
	remote    []int32 // those of them whom no vehicle can serve alone

	best         search.Best
	lastFeasible plan.Snapshot
	broken       []int // the routes that are late or overloaded
	astray       int   // steps since there were none

	// Of the step under way:
	loose     []int32
	gaps      []gap
	keys      []int64
	guests    []int32 // those of the loose who were unserved before
	bold      bool    // whether it has changed the fleet
	founder   int     // the type that the first loose customer must open a route on, or none
	insertion plan.Insertion
	deal      deal
}

// Search anneals for one turn.
func (a *annealer) Search(t *search.Turn) {
	a.begin(t)
	leg := meanLeg(a.plan)
	a.penalties.begin(a.plan, leg)
	for steps := batch; ; steps += batch {
		used := t.Budget.Used()
		a.callBack()
		a.weights = a.penalties.adjust(a.plan.Cost(), used)
		temperature := leg * a.temperature(t.Cooling, used)
		for range batch {
			a.step(tolerance * temperature)
		}
		a.trade(temperature)
		if len(a.plan.Types) > 1 {
			a.refit(temperature)
		}
		if !t.Budget.Spend(batch) {
			break
		}
		if steps%newsEvery == 0 {
			a.best.Flush(t)
		}
	}
	a.best.Flush(t)
	t.Current = a.lastFeasible.Solution()
}

func (a *annealer) begin(t *search.Turn) {
	a.plan, a.dice, a.fleet = t.Plan, search.Dice(t.Rand.Uint64()), t.Plan.Fleet
	a.listUnserved()
	a.meanLoad = a.plan.MeanLoad()
	a.best.Reset(a.plan.Score())
	a.keep()
}

// temperature is in mean legs. A schedule that is short of time starts cooler, and spoils less than it can mend.
func (a *annealer) temperature(c search.Cooling, used float64) float64 {
	hot := a.hot
	if c.Effort < a.ample {
		hot = max(a.cold, hot*c.Effort/a.ample)
	}
	return hot * math.Pow(a.cold/hot, c.From+(c.To-c.From)*used)
}

// callBack returns a walk that has been infeasible for too long to its last feasible plan.
func (a *annealer) callBack() {
	if a.astray += batch; len(a.broken) > 0 && a.astray > longestStray {
		a.lastFeasible.Restore(a.plan)
		a.keep()
	}
}

// step ruins the plan around one customer, and keeps the rebuilt plan if it is worse by less than the allowance.
func (a *annealer) step(allowance float64) {
	if guest := a.drawUnserved(); guest != 0 {
		a.admit(guest, allowance)
		return
	}
	before := a.plan.Cost()
	centre := a.centre()
	a.ruin(centre)
	if a.dice.Float() < a.cross {
		a.crossTails()
	}
	if a.plan.Rich {
		a.stir(centre)
	}
	if a.recreate(before, allowance) && a.plan.Cost() != before && a.plan.Conforms(a.plan.Touched()...) {
		a.keep()
	} else {
		a.plan.Undo()
	}
}

// keep makes the plan the one that the walk goes on from.
func (a *annealer) keep() {
	a.plan.Commit()
	if a.findBroken(); len(a.broken) > 0 {
		return
	}
	a.astray = 0
	a.lastFeasible.Take(a.plan)
	a.best.Offer(a.plan)
	if a.plan.FleetFirst() {
		a.fleet = a.plan.Vehicles()
	}
}

func (a *annealer) findBroken() {
	a.broken = a.broken[:0]
	if a.plan.Cost().Feasible() {
		return
	}
	for r := range a.plan.Routes() {
		if !a.plan.RouteCost(r).Feasible() {
			a.broken = append(a.broken, r)
		}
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
		return max(1, remoteness(p))
	}
	return sum / count
}

func remoteness(p *plan.Plan) (mean float64) {
	if !p.Rich {
		return float64(p.Driven()) / float64(p.Customers())
	}
	for c := int32(1); int(c) <= p.Customers(); c++ {
		nearest := p.Remoteness(c)
		if near := p.Near(c); len(near) > 0 {
			nearest = p.Dist(c, near[0])
		}
		mean += float64(nearest) / float64(p.Customers())
	}
	return mean
}
