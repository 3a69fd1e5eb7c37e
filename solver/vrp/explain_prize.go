package vrp

import (
	"math"
	"slices"
)

// maxPrizeWork is how many visits may be drawn to find the cheapest places of all the stops that have to pay their way.
// It is enough to try everything up to about 2,000 stops.
const maxPrizeWork = 10_000_000

// weighPrizes finds the least that each party that has to pay its way would add, given what it adds alone.
func (e *explainer) weighPrizes(s Solution, omissions []Omission, alone []float64) {
	var optional []int
	for i, o := range omissions {
		if !o.Cause.Proved() && e.mustPay(e.party(o.Stop)) {
			optional = append(optional, i)
		}
	}
	if len(optional) == 0 {
		return
	}
	ins, added := inserter{explainer: e, hosts: e.hosts(s)}, map[int]float64{}
	for _, i := range optional {
		o := &omissions[i]
		party := e.party(o.Stop)
		least, known := added[party[0]]
		if !known {
			least = ins.cheapest(e.inOrder(party), alone[i], maxPrizeWork/len(optional))
			added[party[0]] = least
		}
		switch prize := e.prize(party); {
		case least < prize-Tolerance:
			*o = Omission{Stop: o.Stop, Cause: NotPlanned, With: len(party) - 1}
		case !math.IsInf(least, 1):
			*o = Omission{Stop: o.Stop, Cause: Unprofitable, With: len(party) - 1, Value: least, Limit: prize}
		}
	}
}

// mustPay reports whether a party is worth serving only for its prizes.
func (e *explainer) mustPay(party []int) bool {
	return !slices.ContainsFunc(party, func(stop int) bool { return e.tie(stop).Urgent() || !e.in.Stops[stop].mustPay() })
}

func (e *explainer) prize(party []int) (prize float64) {
	for i := 0; i < len(party) && e.in.Objective == Cost; i++ {
		prize += e.in.Stops[party[i]].Prize
	}
	return prize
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
		strange := func(stop int) bool { return !e.in.isCustomer(stop) && !slices.Contains(e.fleet[t].Reloads, stop) }
		if len(route) == 0 || t < 0 || t >= len(e.fleet) || slices.ContainsFunc(route, strange) || !e.try(t, route) {
			continue
		}
		h := host{e.Timetable, route, e.price(), e.in.Travel(e.vehicle), *e.vehicle.Costs}
		if e.in.Objective != Cost {
			h.rates, h.travel.Tolls, h.Charges = Costs{Distance: 1}, nil, Charges{}
		}
		hosts, e.Timetable = append(hosts, h), Timetable{ties: e.ties, places: e.places}
	}
	return hosts
}

// An inserter finds the cheapest place for one party after another.
type inserter struct {
	*explainer
	hosts []host

	stop  int
	least float64
	work  int // that is left

	gaps, floors []float64
	longer       []int
}

// cheapest tries the nearest routes first, and returns the least that a party adds, on one of them or alone.
func (ins *inserter) cheapest(party []int, alone float64, work int) float64 {
	stop := party[0]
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
		h := &ins.hosts[nearest]
		if ins.tryNewTrip(h, party); len(party) == 1 {
			ins.tryHost(h)
		} else {
			ins.tryEverywhere(h, append(make([]int, 0, len(h.route)+len(party)), h.route...), party)
		}
	}
	return ins.least
}

func (ins *inserter) tryRoute(h *host, route []int) {
	if ins.work -= len(route) + 2; ins.try(h.Type, route) {
		ins.least = min(ins.least, ins.price()-h.price)
	}
}

// tryNewTrip gives a party a trip of its own, after a route's others or before them.
func (ins *inserter) tryNewTrip(h *host, party []int) {
	for _, depot := range ins.fleet[h.Type].Reloads {
		if ins.work > 0 {
			ins.tryRoute(h, slices.Concat(h.route, []int{depot}, party))
			ins.tryRoute(h, slices.Concat(party, []int{depot}, h.route))
		}
	}
}

// tryEverywhere tries each place for each stop, in a route that has the capacity for them. Pickups must come first.
func (ins *inserter) tryEverywhere(h *host, route, stops []int) {
	if len(stops) == 0 {
		ins.tryRoute(h, route)
		return
	}
	first := len(ins.heads[h.Type])
	if s := ins.ties[stops[0]].Shipment; s != nil && s.Delivery == stops[0] {
		first = slices.Index(route, s.Pickup) + 1
	}
	for at := first; at <= len(route) && ins.work > 0; at++ {
		longer := slices.Insert(route, at, stops[0])
		ins.tryEverywhere(h, longer, stops[1:])
		route = slices.Delete(longer, at, at+1)
	}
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
		ins.longer = slices.Insert(append(ins.longer[:0], h.route...), at, ins.stop)
		if ins.tryRoute(h, ins.longer); ins.work <= 0 {
			return
		}
	}
}

func (ins *inserter) hasRoom(h *host) bool {
	v, s := &ins.fleet[h.Type], &ins.in.Stops[ins.stop]
	for kind, aboard := range h.Aboard {
		if h.Trips == 1 && beyond(max(aboard[0]+s.delivery(kind), aboard[len(aboard)-1]+s.pickup(kind)), v.Capacity(kind)) {
			return false
		}
	}
	return h.Customers() != v.MaxStops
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
		h.rates.Handling*handling + h.rates.Duty*(driving+handling-h.Waiting-h.Resting) -
		h.Charges.Overtime - h.Charges.Lateness - h.Charges.Unevenness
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
