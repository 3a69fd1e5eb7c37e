package warehouse

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A sharedPlan is a solution whose routes, unserved customers and spare vehicles are each either free or on one lease.
type sharedPlan struct {
	in     *vrp.Instance
	rich   bool
	kin    kin
	routes []*route
	score  vrp.Score

	unserved []int    // the free ones
	spare    int      // the free vehicles, if the fleet is limited and has no types
	garage   garage   // those of a fleet that has types
	holder   []uint64 // by customer, the number of the last lease that had it
	issued   uint64   // leases so far
	leases   int      // those now out

	round    *round
	apart    bool // it is a rival that only far takers work on
	contests int  // with rivals, so far
}

type route struct {
	stops          []int
	middle         int // of the stops
	vehicle        int // its type
	distance, cost float64
	lease          *lease // nil if it is free
	last           uint64 // the number of the lease that last had it
}

// share makes a shared plan of a solution.
func (p *parts) share(s *solution) *sharedPlan {
	in := p.in
	plan := &sharedPlan{
		in: in, round: &round{}, rich: p.rich, kin: p.kin, score: s.score, holder: make([]uint64, len(in.Stops)),
		unserved: p.kin.unservedOf(in, s.Solution), spare: max(0, in.Vehicles-len(s.Routes)), garage: newGarage(in, s.Types),
	}
	plan.routes = plan.measure(s, 0)
	return plan
}

// measure returns the routes of a solution, with the same bits of distance and cost that [vrp.Check] gives them.
func (p *sharedPlan) measure(s *solution, lease uint64) []*route {
	routes := make([]*route, len(s.Routes))
	for i, stops := range s.Routes {
		routes[i] = &route{stops: stops, middle: stops[len(stops)/2], vehicle: s.Type(i), last: lease}
		if !p.rich {
			routes[i].distance = length(p.in, stops)
		}
	}
	if p.rich {
		for i, t := range p.in.Timetables(s.Solution) {
			routes[i].distance, routes[i].cost = t.Distance, t.Cost
		}
	}
	return routes
}

// length is the distance of a route on a plain day, at less expense than its timetable.
func length(in *vrp.Instance, stops []int) (distance float64) {
	for a := range (vrp.Solution{Routes: [][]int{stops}}).Arcs() {
		distance += in.Distance(a.From, a.To)
	}
	return distance
}

func served(routes []*route) (customers int) {
	for _, r := range routes {
		customers += len(r.stops)
	}
	return customers
}

func (p *sharedPlan) free() []*route {
	return slices.DeleteFunc(slices.Clone(p.routes), func(r *route) bool { return r.lease != nil })
}

// lease hands out free routes, customers that are taken from the unserved, and the share of the spare vehicles that is
// due to one of so many takers.
func (p *sharedPlan) lease(routes []*route, unserved []int, takers int) *lease {
	p.issued++
	l := &lease{plan: p, number: p.issued, routes: routes, start: p.alone(routes)}
	for _, r := range routes {
		r.lease = l
		l.hold(r.stops)
	}
	l.terms.Unserved = unserved
	l.hold(unserved)
	l.holdKin(unserved)
	for _, r := range routes {
		l.holdKin(r.stops)
	}
	if p.in.Vehicles > 0 {
		share := shareOf(p.spare, max(1, takers-p.leases))
		p.spare, l.terms.Vehicles = p.spare-share, len(routes)+share
	}
	p.leases++
	return l
}

// alone returns some of the routes, scored as [vrp.Check] would score them without the others.
func (p *sharedPlan) alone(routes []*route) *solution {
	s := &solution{Solution: p.solutionOf(routes)}
	if p.rich {
		s.score, _ = vrp.Check(p.in, s.Solution)
	} else {
		s.score = p.addUp(vrp.Score{Unserved: p.in.Customers() - served(routes), Vehicles: len(routes)}, routes)
	}
	return s
}

// release ends a lease, and puts part in the place of its routes unless that is nil.
func (p *sharedPlan) release(l *lease, part *solution) {
	if part == nil {
		part = l.start
	}
	if p.leases--; l.round != nil {
		l.round.out--
	}
	p.routes = p.splice(p.routes, l, part)
	p.score = p.addUp(l.scoreWith(part), p.routes)
	if p.in.Vehicles > 0 {
		p.spare += l.terms.Vehicles - len(part.Routes)
	}
	p.garage.takeBack(l.idle, l.start.Types, part.Types)
	for _, stops := range part.Routes {
		for _, stop := range stops {
			p.holder[stop] = 0
		}
	}
	p.reclaimUnserved(l, l.terms.Unserved)
	for _, r := range l.routes {
		p.reclaimUnserved(l, r.stops)
	}
}

// reclaimUnserved frees those of the customers that the lease still holds.
func (p *sharedPlan) reclaimUnserved(l *lease, customers []int) {
	for _, stop := range customers {
		if l.holds(stop) && p.kin.stands(stop, l.holds) {
			p.unserved = append(p.unserved, stop)
		}
	}
}

// with returns the plan as it would be with part in the place of the lease's routes.
func (p *sharedPlan) with(l *lease, part *solution) *solution {
	routes := p.splice(slices.Clone(p.routes), l, part)
	return &solution{
		Solution: p.solutionOf(routes), score: p.addUp(l.scoreWith(part), routes),
		sender: part.sender, at: part.at, kept: true,
	}
}

// splice changes a list of the plan's routes.
func (p *sharedPlan) splice(routes []*route, l *lease, part *solution) []*route {
	routes = slices.DeleteFunc(routes, func(r *route) bool { return r.lease == l })
	return append(routes, p.measure(part, l.number)...)
}

// addUp returns the score with the distance and the cost of the routes, summed in the order that [vrp.Check] takes.
func (p *sharedPlan) addUp(score vrp.Score, routes []*route) vrp.Score {
	score.Distance, score.Cost = 0, 0
	for _, r := range routes {
		score.Distance += r.distance
	}
	if len(p.in.Types) == 0 && p.in.Objective != vrp.Cost {
		return score
	}
	for _, r := range routes {
		score.Cost += r.cost
	}
	score.Cost += p.in.Forgone(vrp.Solution{Routes: stopsOf(routes)}).Cost
	return score
}

// snapshot returns the plan as it is, in the name of one who has had the credit for a part of it.
func (p *sharedPlan) snapshot(sender *actor) *solution {
	return &solution{Solution: p.solutionOf(p.routes), score: p.score, sender: sender, kept: true}
}

func (p *sharedPlan) solutionOf(routes []*route) vrp.Solution {
	s := vrp.Solution{Routes: stopsOf(routes)}
	if len(p.in.Types) > 0 {
		for _, r := range routes {
			s.Types = append(s.Types, r.vehicle)
		}
	}
	return s
}

func stopsOf(routes []*route) [][]int {
	stops := make([][]int, len(routes))
	for i, r := range routes {
		stops[i] = r.stops
	}
	return stops
}
