package exact

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/internal/build/construct"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// mostWork bounds the proof for a rich day, in moves priced, to some tens of milliseconds. Days that need more have
// rules that hardly bind, and those are the ones that annealing finds easy.
const mostWork = 300_000

// An enumerator tries every feasible route of every type. Further rules leave no way to tell that one beginning of a
// route is better than another, but the plan prices them all, so it needs to know none of them.
type enumerator struct {
	plan  *plan.Plan
	meter *search.Meter
	work  int
	best  []tour // by set, for the type at hand
}

// A tour is a feasible route, and what follows is the rest of a plan.
type tour struct {
	vehicle   int
	customers []int
	rest      *tour
	cost      plan.Cost // with the rest
}

func searchRich(t *search.Turn) {
	p := t.Plan
	start := p.Solution()
	e := enumerator{plan: plan.New(p.Space, vrp.Solution{}), meter: search.NewMeter(t.Budget)}
	if best, proved := e.bestPlan(); proved {
		t.Yield(best)
		t.Optimal = true
		return
	}
	if t.Idle = true; len(start.Routes) == 0 {
		construct.Complete(p)
		t.Yield(p.Solution())
	}
}

func (e *enumerator) charge(moves int) bool {
	e.work += moves
	return e.meter.Charge(10*moves) && e.work < mostWork
}

func (e *enumerator) bestPlan() (best vrp.Solution, proved bool) {
	p := e.plan
	covers := make([]*tour, 1<<p.Customers()) // by set: the best plan with the vehicles so far
	covers[0] = &tour{}
	for t := range p.Types {
		if !p.Idle(t) {
			continue
		}
		e.best = make([]tour, len(covers))
		e.extend(p.Spare(t), 0)
		for range min(p.Types[t].Count, p.Customers()) {
			if !e.charge(1) || !e.addVehicle(covers) {
				break
			}
		}
		if !e.charge(1) {
			return best, false
		}
	}
	return e.choose(covers), true
}

// extend tries every way to go on with a route that has served a set: to each customer, straight or by a reload.
func (e *enumerator) extend(r int, served set) {
	p := e.plan
	for c := int32(1); int(c) <= p.Customers(); c++ {
		more := served | 1<<(c-1)
		if more == served {
			continue
		}
		e.visit(r, more, c)
		for _, dock := range p.Types[p.Type(r)].Docks() {
			e.visit(r, more, dock, c)
		}
	}
}

func (e *enumerator) visit(r int, served set, stops ...int32) {
	p, size := e.plan, e.plan.Size(r)
	if !e.charge(1) || !p.MayGoOn(r, stops) {
		return
	}
	p.Apply(plan.Splice{Route: r, After: size, Middle: stops, Tail: r, From: size + 1})
	cost, known := p.RouteCost(r), &e.best[served]
	if cost.Feasible() && (known.customers == nil || cost.Distance < known.cost.Distance) {
		*known = tour{vehicle: p.Type(r), customers: p.Solution().Routes[0], cost: cost}
	}
	e.extend(r, served)
	p.Apply(plan.Splice{Route: r, After: size, Tail: r, From: size + len(stops) + 1})
	p.Commit()
	e.charge(2)
}

// addVehicle lets each cover have one more route of the type at hand, and reports whether any is the better for it.
func (e *enumerator) addVehicle(covers []*tour) (improved bool) {
	for s := set(len(covers) - 1); s > 0; s-- { // the smaller sets are still as they were
		var tried int
		for route := s; route > 0; route, tried = (route-1)&s, tried+1 {
			rest := covers[s&^route]
			if e.best[route].customers == nil || rest == nil {
				continue
			}
			if cost := e.best[route].cost.Plus(rest.cost); covers[s] == nil || e.compare(cost, covers[s].cost) < 0 {
				covers[s], improved = &tour{e.best[route].vehicle, e.best[route].customers, rest, cost}, true
			}
		}
		if !e.charge(tried / 32) {
			return false
		}
	}
	return improved
}

func (e *enumerator) compare(a, b plan.Cost) int {
	if e.plan.FleetFirst() {
		return cmp.Or(cmp.Compare(a.Vehicles, b.Vehicles), cmp.Compare(a.Distance, b.Distance))
	}
	return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.Vehicles, b.Vehicles))
}

// choose returns the best of the covers, as the checker scores them. One may hold two of a group, on different routes.
func (e *enumerator) choose(covers []*tour) (best vrp.Solution) {
	in := e.plan.Instance
	least, _ := vrp.Check(in, best)
	for _, cover := range slices.DeleteFunc(covers, func(t *tour) bool { return t == nil }) {
		var s vrp.Solution
		for t := cover; t.rest != nil; t = t.rest {
			if s.Routes = append(s.Routes, t.customers); len(in.Types) > 0 {
				s.Types = append(s.Types, t.vehicle)
			}
		}
		if score, broken := vrp.Check(in, s); broken == nil && in.Objective.Compare(score, least) < 0 {
			best, least = s, score
		}
	}
	return best
}
