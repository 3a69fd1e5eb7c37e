package vrp

import (
	"math"
	"slices"
)

// maxPrizeWork is how many visits may be drawn to find the cheapest places of all the stops that have to pay their way.
// It is enough to try everything up to about 2,000 stops.
const maxPrizeWork = 10_000_000

// weighPrizes finds the least that each stop that has to pay its way would add, given what it adds alone.
func (e *explainer) weighPrizes(s Solution, omissions []Omission, alone []float64) {
	var optional []int
	for i, o := range omissions {
		if e.in.Stops[o.Stop].mustPay() && !o.Cause.Proved() {
			optional = append(optional, i)
		}
	}
	if len(optional) == 0 {
		return
	}
	ins := inserter{explainer: e, hosts: e.hosts(s)}
	for _, i := range optional {
		stop, prize := omissions[i].Stop, 0.0
		if e.in.Objective == Cost {
			prize = e.in.Stops[stop].Prize
		}
		switch least := ins.cheapest(stop, alone[i], maxPrizeWork/len(optional)); {
		case least < prize-Tolerance:
			omissions[i] = Omission{Stop: stop, Cause: NotPlanned}
		case !math.IsInf(least, 1):
			omissions[i] = Omission{Stop: stop, Cause: Unprofitable, Value: least, Limit: prize}
		}
	}
}

// price is what the route at hand counts for under the objective.
func (c *checker) price() float64 {
	if c.in.Objective == Cost {
		return c.Cost
	}
	return c.Distance
}

// A host is a route of the plan that may take one more stop.
type host struct {
	Timetable
	route  []int
	price  float64
	travel Travel
	rates  Costs // what the objective counts
}

// hosts returns the routes that break no rule.
func (e *explainer) hosts(s Solution) (hosts []host) {
	for r, route := range s.Routes {
		t := s.Type(r)
		strange := slices.ContainsFunc(route, func(stop int) bool { return !e.in.isCustomer(stop) })
		if len(route) == 0 || strange || t < 0 || t >= len(e.fleet) || !e.try(t, route) {
			continue
		}
		h := host{e.Timetable, route, e.price(), e.in.Travel(e.vehicle), *e.vehicle.Costs}
		if e.in.Objective != Cost {
			h.rates, h.travel.Tolls = Costs{Distance: 1}, nil
		}
		hosts, e.Timetable = append(hosts, h), Timetable{ties: e.ties, places: e.places}
	}
	return hosts
}

// An inserter finds the cheapest place for one stop after another.
type inserter struct {
	*explainer
	hosts []host

	stop  int
	least float64
	work  int // that is left

	gaps, floors []float64
	longer       []int
}

// cheapest tries the nearest routes first, and returns the least that the stop adds, on one of them or alone.
func (ins *inserter) cheapest(stop int, alone float64, work int) float64 {
	ins.stop, ins.least, ins.work = stop, alone, work
	ins.gaps = resize(ins.gaps, len(ins.hosts))
	for i := range ins.hosts {
		h := &ins.hosts[i]
		if ins.gaps[i] = math.Inf(1); len(h.route) <= work && ins.skilled(h.Type, &ins.in.Stops[stop]) {
			ins.gaps[i] = min(h.travel.Leg(h.route[len(h.route)/2], stop).Distance, math.MaxFloat64)
		}
	}
	for ins.work > 0 {
		nearest, gap := takeLeast(ins.gaps)
		if math.IsInf(gap, 1) {
			break
		}
		ins.work -= len(ins.gaps) / 16
		ins.tryHost(&ins.hosts[nearest])
	}
	return ins.least
}

// tryHost checks places in the order of their floors, until none can be cheaper.
func (ins *inserter) tryHost(h *host) {
	if !ins.hasRoom(h) {
		return
	}
	ins.floors = resize(ins.floors, len(h.legs))
	for at := range ins.floors {
		ins.floors[at] = ins.floor(h, at)
	}
	for ins.work -= len(h.legs); ; {
		at, floor := takeLeast(ins.floors)
		if floor >= ins.least {
			return
		}
		if ins.longer = slices.Insert(append(ins.longer[:0], h.route...), at, ins.stop); ins.try(h.Type, ins.longer) {
			ins.least = min(ins.least, ins.price()-h.price)
		}
		if ins.work -= len(h.Visits); ins.work <= 0 {
			return
		}
	}
}

func (ins *inserter) hasRoom(h *host) bool {
	v, s := &ins.fleet[h.Type], &ins.in.Stops[ins.stop]
	for kind, aboard := range h.Aboard {
		if max(aboard[0]+s.delivery(kind), aboard[len(aboard)-1]+s.pickup(kind)) > v.Capacity(kind)+2*Tolerance {
			return false
		}
	}
	return len(h.route) != v.MaxStops
}

// floor is no more than the stop adds after the visit at. It is +Inf if the place is plainly infeasible.
func (ins *inserter) floor(h *host, at int) float64 {
	s, old, from, next := &ins.in.Stops[ins.stop], h.legs[at], h.Visits[at].Stop, &h.Visits[at+1]
	there, on := h.travel.Leg(from, ins.stop), h.travel.Leg(ins.stop, next.Stop)
	service, hours := s.handling(ins.fleet[h.Type].Class).Service, s.hours()
	arrival := ins.in.hoursAt(from).Open + there.Duration // the visits themselves may have tarried
	if math.IsInf(there.Distance+there.Duration+on.Distance+on.Duration, 1) || beyond(arrival, hours.Close) ||
		beyond(max(arrival, hours.Open)+service+on.Duration, ins.in.hoursAt(next.Stop).Close) {
		return math.Inf(1)
	}
	driving, handling := there.Duration+on.Duration-old.Duration, service-next.Setup
	floor := h.rates.Distance*(there.Distance+on.Distance-old.Distance) + h.rates.Driving*driving +
		h.rates.Handling*handling + h.rates.Duty*(driving+handling-h.Waiting)
	if h.travel.Tolls != nil {
		floor += there.Toll + on.Toll - old.Toll
	}
	return floor
}

// takeLeast returns the least of a list, and leaves +Inf in its place.
func takeLeast(list []float64) (at int, least float64) {
	least = math.Inf(1)
	for i, x := range list {
		if x < least {
			at, least = i, x
		}
	}
	if len(list) > 0 {
		list[at] = math.Inf(1)
	}
	return at, least
}
