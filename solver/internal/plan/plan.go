package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// Absent is the route of a customer that is on none.
const Absent = -1

// A Plan is a set of routes under change. A route keeps its number when it is emptied. Positions count from the
// departure from the depot, at 0, so a route's customers are at 1 to its size, and the return follows.
type Plan struct {
	*Space
	routes  []route
	places  []place  // by stop; the depot's means nothing
	gates   [][]gate // the space's, unless some arcs are favoured
	slots   []slot   // by gate
	rooms   []int64  // by route, from Absent on
	cost    Cost
	served  int // reloads included
	journal journal
	arcs    constraints
	rules   []rule    // the space's further ones, with this plan's sums
	cargo   *loadRule // those of the rules that the plan asks more of, or nil
	bundles *bundleRule
	outline *outline // or nil
	partial bool     // whether a route may hold part of a bundle
	out     []int    // routes that are not empty, by type
	scratch scratch
}

type place struct {
	route, at int32
}

// New returns a plan with the given routes, which must not repeat a customer.
func New(space *Space, s vrp.Solution) *Plan {
	p := &Plan{Space: space, places: make([]place, len(space.Stops)), slots: make([]slot, 2*len(space.Stops))}
	p.out, p.gates = make([]int, len(space.Types)), space.gates
	p.forkRules()
	p.Load(s)
	return p
}

// Load replaces every route, and commits. The constraints stay, whether or not the new routes keep them.
func (p *Plan) Load(s vrp.Solution) {
	p.clear()
	for r, stops := range s.Routes {
		if len(stops) > 0 {
			p.scratch.middle = p.appendNodes(p.scratch.middle[:0], &p.Types[s.Type(r)], stops)
			p.loadRoute(p.scratch.middle, s.Type(r))
		}
	}
}

func (p *Plan) clear() {
	p.Commit()
	p.routes, p.cost, p.served = p.routes[:0], Cost{}, 0
	p.rooms = append(p.rooms[:0], -1<<20) // beside an absent customer there is less room than on any route
	clear(p.out)
	for c := range p.places {
		p.places[c].route = Absent
	}
}

func (p *Plan) loadRoute(stops []int32, vehicle int) {
	if len(stops) == 0 {
		return
	}
	r := p.addRoute(vehicle)
	visits := p.routes[r].visits[:1]
	for _, c := range stops {
		visits = append(visits, Visit{Stop: c})
	}
	visits = append(visits, p.Types[vehicle].end)
	p.routes[r].visits = visits
	p.served += len(stops)
	p.refresh(r, 0, len(stops)+1)
}

// Clone returns an independent plan with the same route numbers and constraints, and nothing to undo.
func (p *Plan) Clone() *Plan {
	q := &Plan{Space: p.Space, places: slices.Clone(p.places), cost: p.cost, served: p.served, arcs: p.arcs.clone()}
	q.slots, q.rooms = slices.Clone(p.slots), slices.Clone(p.rooms)
	for _, r := range p.routes {
		q.routes = append(q.routes, route{visits: slices.Clone(r.visits), tally: r.tally})
	}
	q.out, q.gates = slices.Clone(p.out), p.gates
	q.forkRules()
	for r := range q.routes {
		q.resum(&q.routes[r], 0, q.Size(r)+1)
	}
	return q
}

// Solution returns a copy of the routes that are not empty.
func (p *Plan) Solution() vrp.Solution {
	var s Snapshot
	s.Take(p)
	return s.Solution()
}

// Cost returns the totals of all routes.
func (p *Plan) Cost() Cost { return p.cost }

// Vehicles returns the number of routes that are not empty.
func (p *Plan) Vehicles() int { return int(p.cost.Vehicles) }

// Unserved returns the number of customers on no route.
func (p *Plan) Unserved() (count int) {
	if p.docks == nil {
		return p.Customers() - p.served
	}
	for _, at := range p.places[1 : 1+p.customers] {
		if at.route == Absent {
			count++
		}
	}
	return count
}

// Beats reports whether the plan is feasible, and better than the score.
func (p *Plan) Beats(score vrp.Score) bool {
	return p.cost.Feasible() && p.Instance.Objective.Compare(p.Score(), score) < 0
}

// Routes returns the number of routes, the empty ones included.
func (p *Plan) Routes() int { return len(p.routes) }

// Visits returns a route, with the depot at both ends. It is for reading, and good until the plan changes.
func (p *Plan) Visits(r int) []Visit { return p.routes[r].visits }

// Route returns a copy of a route, as a solution has it.
func (p *Plan) Route(r int) []int {
	visits, stops := p.routes[r].visits[1:], make([]int, p.Size(r))
	for i := range stops {
		stops[i] = p.stopOf(visits[i].Stop)
	}
	return stops
}

// Size returns the number of customers and reloads on a route.
func (p *Plan) Size(r int) int { return len(p.routes[r].visits) - 2 }

// RouteCost returns the totals of one route.
func (p *Plan) RouteCost(r int) Cost { return p.routes[r].cost }

// RouteLoad returns the demand on one route, of the load that the first test counts.
func (p *Plan) RouteLoad(r int) int64 { return p.routes[r].load }

// Served reports whether a customer is on a route.
func (p *Plan) Served(c int32) bool { return p.places[c].route != Absent }

// Where returns a customer's route, or Absent, and its position there.
func (p *Plan) Where(c int32) (r, at int) { return int(p.places[c].route), int(p.places[c].at) }

// Driven returns the length of all routes, by the first test.
func (p *Plan) Driven() (length int64) {
	for r := range p.routes {
		length += p.routes[r].length
	}
	return length
}
