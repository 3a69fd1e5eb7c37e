package warehouse

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// A sharedPlan is a solution whose routes, unserved customers and spare vehicles are each either free or on one lease.
type sharedPlan struct {
	in     *vrp.Instance
	routes []*route
	score  vrp.Score

	unserved []int    // the free ones
	spare    int      // the free vehicles, if the fleet is limited
	holder   []uint64 // by customer, the number of the last lease that had it
	issued   uint64   // leases so far
	leases   int      // those now out

	roundEnds time.Duration // when they are due
	contests  int           // with rivals, so far
}

type route struct {
	stops    []int
	middle   int // of the stops
	distance float64
	lease    *lease // nil if it is free
	last     uint64 // the number of the lease that last had it
}

// A lease is a part of a shared plan that one turn may change.
type lease struct {
	plan    *sharedPlan
	number  uint64
	routes  []*route
	terms   subjects.Lease
	length  time.Duration
	served  int // customers on its routes
	offered *solution
}

func newSharedPlan(in *vrp.Instance, s *solution) *sharedPlan {
	p := &sharedPlan{
		in: in, score: s.score, holder: make([]uint64, len(in.Stops)),
		unserved: in.Unserved(vrp.Solution{Routes: s.routes}), spare: max(0, in.Vehicles-len(s.routes)),
	}
	p.add(s.routes, 0)
	return p
}

func (p *sharedPlan) add(routes [][]int, lease uint64) {
	for _, stops := range routes {
		r := &route{stops: stops, middle: stops[len(stops)/2], distance: length(p.in, stops), last: lease}
		p.routes = append(p.routes, r)
	}
}

// length adds up a route in the order that [vrp.Check] does, and so gives the same bits.
func length(in *vrp.Instance, stops []int) (distance float64) {
	for a := range (vrp.Solution{Routes: [][]int{stops}}).Arcs() {
		distance += in.Distance(a.From, a.To)
	}
	return distance
}

func (p *sharedPlan) free() []*route {
	return slices.DeleteFunc(slices.Clone(p.routes), func(r *route) bool { return r.lease != nil })
}

// lease hands out free routes, with at most so many unserved customers, and the share of the spare vehicles that is due
// to one of so many takers.
func (p *sharedPlan) lease(routes []*route, unserved, takers int, rng *rand.Rand) *lease {
	p.issued++
	l := &lease{plan: p, number: p.issued, routes: routes}
	for _, r := range routes {
		r.lease = l
		l.served += len(r.stops)
		l.hold(r.stops)
	}
	l.terms.Unserved = p.takeUnserved(unserved, rng)
	l.hold(l.terms.Unserved)
	if p.in.Vehicles > 0 {
		others := takers - p.leases
		share := (p.spare + others - 1) / others
		p.spare, l.terms.Vehicles = p.spare-share, len(routes)+share
	}
	p.leases++
	return l
}

func (p *sharedPlan) takeUnserved(most int, rng *rand.Rand) (taken []int) {
	for len(taken) < most && len(p.unserved) > 0 {
		i, last := rng.IntN(len(p.unserved)), len(p.unserved)-1
		taken = append(taken, p.unserved[i])
		p.unserved[i] = p.unserved[last]
		p.unserved = p.unserved[:last]
	}
	return taken
}

// release ends a lease, and puts part in the place of its routes unless that is nil.
func (p *sharedPlan) release(l *lease, part *solution) {
	if part == nil {
		part = l.start()
	}
	p.leases--
	p.score = l.scoreWith(part)
	p.routes = slices.DeleteFunc(p.routes, func(r *route) bool { return r.lease == l })
	p.add(part.routes, l.number)
	p.score.Distance = 0
	for _, r := range p.routes {
		p.score.Distance += r.distance
	}
	if p.in.Vehicles > 0 {
		p.spare += l.terms.Vehicles - len(part.routes)
	}
	for _, stops := range part.routes {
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
		if l.holds(stop) {
			p.unserved = append(p.unserved, stop)
		}
	}
}

// with returns the plan as it would be with part in the place of the lease's routes.
func (p *sharedPlan) with(l *lease, part *solution) *solution {
	whole := &solution{score: l.scoreWith(part), sender: part.sender, at: part.at, kept: true}
	whole.routes, whole.score.Distance = make([][]int, 0, whole.score.Vehicles), 0
	for _, r := range p.routes {
		if r.lease != l {
			whole.routes, whole.score.Distance = append(whole.routes, r.stops), whole.score.Distance+r.distance
		}
	}
	for _, stops := range part.routes {
		whole.routes, whole.score.Distance = append(whole.routes, stops), whole.score.Distance+length(p.in, stops)
	}
	return whole
}

// snapshot returns the plan as it is, in the name of one who has had the credit for a part of it.
func (p *sharedPlan) snapshot(sender *actor) *solution {
	return &solution{routes: stopsOf(p.routes), score: p.score, sender: sender, kept: true}
}

func stopsOf(routes []*route) [][]int {
	stops := make([][]int, len(routes))
	for i, r := range routes {
		stops[i] = r.stops
	}
	return stops
}

// start returns the leased routes, scored as [vrp.Check] would score them alone.
func (l *lease) start() *solution {
	s := &solution{routes: stopsOf(l.routes)}
	s.score = vrp.Score{Unserved: l.plan.in.Customers() - l.served, Vehicles: len(l.routes)}
	for _, r := range l.routes {
		s.score.Distance += r.distance
	}
	return s
}

func (l *lease) hold(customers []int) {
	for _, stop := range customers {
		l.plan.holder[stop] = l.number
	}
}

func (l *lease) holds(stop int) bool { return l.plan.holder[stop] == l.number }

func (l *lease) holdsArc(a vrp.Arc) bool {
	return (a.From == 0 || l.holds(a.From)) && (a.To == 0 || l.holds(a.To))
}

// allows reports whether feasible routes keep to the lease, and are no worse than its own in anything but distance.
func (l *lease) allows(part *solution, objective vrp.Objective) bool {
	for _, stops := range part.routes {
		if slices.ContainsFunc(stops, func(stop int) bool { return !l.holds(stop) }) {
			return false
		}
	}
	before := l.start().score
	before.Distance = part.score.Distance
	withinFleet := l.plan.in.Vehicles == 0 || part.score.Vehicles <= l.terms.Vehicles
	return withinFleet && objective.Compare(part.score, before) <= 0
}

// scoreWith returns the score of the plan with part in the place of the leased routes, to within rounding.
func (l *lease) scoreWith(part *solution) vrp.Score {
	whole, before := l.plan.score, l.start().score
	whole.Unserved += part.score.Unserved - before.Unserved
	whole.Vehicles += part.score.Vehicles - before.Vehicles
	whole.Distance += part.score.Distance - before.Distance
	return whole
}
