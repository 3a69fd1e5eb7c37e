// Package ruin anneals a plan by ruin and recreate: it removes strings of customers from neighbouring routes and puts
// them back greedily (Christiaens and Vanden Berghe, 2020). Beyond that method, two ruined routes may exchange their
// tails, neighbouring routes trade stretches between the ruins, and the walk may cross late or overloaded plans at a
// price. It also chooses the vehicles, and whom to serve where not all can or need be.
package ruin

import (
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "ruin-recreate",
	Summary: "removes strings of customers and puts them back greedily, under annealing",
	Params: []search.Param{
		{Name: "hot", Summary: "first temperature, in mean legs between customers", Default: 2.5, Min: 1e-6, Max: 1000},
		{Name: "cold", Summary: "last temperature, in the same unit", Default: 0.09, Min: 1e-6, Max: 1000},
		{Name: "ample", Summary: "seconds for each customer below which the start is cooler", Max: 1000},
		{Name: "removed", Summary: "mean number of customers removed at a step", Default: 10, Min: 1, Max: 100},
		{Name: "string", Summary: "longest string removed from one route", Default: 6, Min: 1, Max: 100, Whole: true},
		{Name: "places", Summary: "places at which a customer is tried first", Default: 24, Min: 1, Max: 48, Whole: true},
		{Name: "cross", Summary: "share of steps that try to exchange two tails", Default: 0.9, Max: 1},
		{Name: "trades", Summary: "customers offered a trade of stretches, for each step", Default: 1.5, Max: 100},
		{Name: "feasible", Summary: "share of the time that the walk keeps each rule", Default: 0.7, Min: 0.01, Max: 1},
	},
	Rich: true, TakesLeads: true,
	New: func(params map[string]float64) search.Method { return newAnnealer(params) },
}

func newAnnealer(params map[string]float64) *annealer {
	return &annealer{penalties: newPenalties(), given: settings{
		hot: params["hot"], cold: params["cold"], ample: params["ample"],
		removed: params["removed"], cross: params["cross"], feasible: params["feasible"],
		longest: int(params["string"]), places: int(params["places"]), trades: int(batch * params["trades"]),
	}}
}

const (
	// batch is how many steps are taken between looks at the budget, the temperature and the penalties.
	batch = 32
	// newsEvery is how many steps pass between two yields of a long turn: about half a second.
	newsEvery = 2048 * batch
	// tolerance is how much worse a step may make the plan, in temperatures. It does better fixed than drawn.
	tolerance = 1.5
)

type annealer struct {
	given    settings
	settings // of this turn

	plan      *plan.Plan
	dice      search.Dice
	penalties penalties
	weights   plan.Weights
	leg       float64 // the mean
	meanLoad  float64
	fleet     int     // the most routes that the walk may use
	idling    float64 // the price of a vehicle that is not used
	boom      float64 // the factor on every prize
	crowd     crowd
	walk

	// Of the step under way:
	loose     []int32
	guests    []int32 // those of the loose who were unserved before it
	gaps      []gap
	bold      bool // whether it changes the fleet
	founder   int  // the type on which the first loose customer opens a route, or none
	keys      []int64
	stops     []int32
	insertion plan.Insertion
	deal      deal
	relay     relay
}

// Search anneals for one turn.
func (a *annealer) Search(t *search.Turn) {
	a.begin(t)
	for steps := batch; ; steps += batch {
		used := t.Budget.Used()
		cooled := t.Cooling.From + (t.Cooling.To-t.Cooling.From)*used
		a.boom, a.crowd.unrest = boom(cooled), unrest(cooled, used)
		a.callBack()
		temperature := a.leg * a.temperature(t.Cooling.Effort, cooled)
		a.weights, a.leash = a.penalties.adjust(a.plan.Cost(), used), dearestReturn*temperature
		a.stir(temperature)
		if !t.Budget.Spend(batch) {
			break
		}
		if steps%newsEvery == 0 {
			a.best.Flush(t)
		}
	}
	a.best.Flush(t)
	t.Current = a.lastGood.Solution()
}

// stir takes a batch of steps, and then tries the other moves.
func (a *annealer) stir(temperature float64) {
	for range batch {
		a.step(tolerance * temperature)
	}
	a.trade(temperature)
	a.twist(temperature)
	a.refit(temperature)
	a.relayTrips(temperature)
	a.rematch(temperature)
	a.venture(tolerance * temperature)
}

func (a *annealer) begin(t *search.Turn) {
	a.plan, a.dice, a.fleet = t.Plan, search.Dice(t.Rand.Uint64()), t.Plan.Fleet
	a.settings = a.given.suit(a.plan)
	a.leg, a.meanLoad, a.idling = meanLeg(a.plan), a.plan.MeanLoad(), a.plan.Idling()
	a.penalties.begin(a.plan, a.feasible, a.leg, a.meanLoad)
	a.crowd.begin(a.plan)
	a.plan.Favour(t.Leads)
	a.best.Reset(a.plan.Score())
	a.strayed = false
	a.keep()
}

// step ruins the plan around one customer, and keeps the rebuilt plan if it is worse by less than the allowance.
func (a *annealer) step(allowance float64) {
	if guest := a.drawUnserved(); guest != 0 {
		a.admit(guest, allowance)
		return
	}
	p, before, centre := a.plan, a.plan.Cost(), a.centre()
	a.ruin(centre)
	if a.dice.Float() < a.cross {
		a.crossTails()
	}
	if a.changeFleet(); p.Selective() {
		a.invite(centre, optionalGuests, p.Optional)
	}
	if a.recreate(before, allowance) && (p.Cost() != before || a.swapped()) && p.Conforms(p.Touched()...) {
		a.keep()
	} else {
		p.Undo()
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
	if sum > 0 {
		return sum / count
	}
	for c := int32(1); int(c) <= p.Customers(); c++ {
		if near := p.Near(c); len(near) > 0 && p.Missed(c) {
			sum += float64(p.Dist(c, near[0]))
		}
	}
	return max(1, (sum+float64(p.Driven()))/float64(p.Customers()))
}
