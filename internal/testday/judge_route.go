package testday

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A progress is the beginning of a route. Whatever it finds at fault, no further stop can mend.
type progress struct {
	pending set // who are yet to be served
	last    int
	leg     // summed

	// Bounds on its times, which know nothing of pauses and rides.
	time, lateness float64 // the least, once the last work is done
	leaveBy        float64 // the latest departure
	tripBy         float64 // the latest beginning of the trip
	tripBusy       float64 // the driving and the work before the trip

	trips    int
	delivers bool // whether the trip has had a delivery
	collects bool // likewise, a backhaul
	reloaded bool // since the head

	// Whose goods are on their way to a depot, whose to a customer, and whose have been aboard on this trip.
	returning, shipped, ridden set
}

func (v *vehicle) setOut(served set) progress {
	return progress{
		pending: served, last: v.home, time: v.leave.Open, leaveBy: v.leave.Close, tripBy: v.leave.Close, trips: 1,
	}
}

// mayServeJust applies the rules that do not depend on the order.
func (v *vehicle) mayServeJust(served set) bool {
	if served == 0 || served&^v.allowed != 0 || served.size() > v.MaxStops || v.hasRivals(served) {
		return false
	}
	for stop := range served.all() {
		if b := &v.bonds[stop]; b.with&^served != 0 {
			return false
		}
	}
	return !slices.ContainsFunc(v.head, func(stop int) bool { return v.isCustomer(stop) && !served.has(stop) })
}

// goOn takes a progress to the last stop of a route.
func (v *vehicle) goOn(p *progress, route []int) bool {
	at, stop := len(route)-1, route[len(route)-1]
	if at < len(v.head) && stop != v.head[at] {
		return false
	}
	if !v.isCustomer(stop) {
		p.reloaded = at >= len(v.head)
		return v.reload(p, stop)
	}
	b := &v.bonds[stop]
	p.pending &^= setOf(stop)
	return b.after&p.pending == 0 && (!b.aboard || !p.reloaded) && v.visit(p, stop) &&
		v.keepsBackhauls(p, stop) && v.keepsGoodsApart(p, stop) && v.ridesMayFit(route) && v.carries(p, route)
}

func (v *vehicle) reload(p *progress, depot int) bool {
	if !v.mayEndTrip(p) || p.trips == v.MaxTrips || !v.visit(p, depot) {
		return false
	}
	p.trips, p.tripBy, p.tripBusy = p.trips+1, v.jobs[depot].closes(), p.busy()-v.ReloadTime
	p.delivers, p.collects = false, false
	p.returning, p.ridden = 0, p.shipped
	return true
}

func (v *vehicle) mayEndTrip(p *progress) bool {
	return v.isCustomer(p.last) && (v.in.Backhauls != vrp.NeverAlone || p.delivers || !p.collects)
}

// visit moves the sums and the clock on.
func (v *vehicle) visit(p *progress, stop int) bool {
	l, j := v.legs[p.last][stop], &v.jobs[stop]
	p.leg, p.last = p.plus(l), stop
	elapsed := p.busy() - l.work
	if p.distance > v.MaxDistance+slack || p.driving > v.MaxDriving+slack {
		return false
	}
	p.leaveBy, p.tripBy = min(p.leaveBy, j.closes()-elapsed), min(p.tripBy, j.closes()-(elapsed-p.tripBusy))
	for _, w := range j.windows {
		if start := max(p.time+l.driving, j.release+elapsed-p.tripBusy, w.Open); start <= w.Close+slack {
			p.time, p.lateness = start+l.work, p.lateness+j.rate*max(0, start-j.due)
			return j.release <= p.tripBy+slack
		}
	}
	return false
}

func (v *vehicle) keepsBackhauls(p *progress, stop int) bool {
	j, collected := &v.jobs[stop], p.collects
	p.delivers, p.collects = p.delivers || j.brings, p.collects || j.takes
	return v.in.Backhauls == vrp.MixedIn || !collected || !j.brings
}

func (v *vehicle) keepsGoodsApart(p *progress, stop int) bool {
	if len(v.in.Apart) == 0 {
		return true
	}
	j, b := &v.jobs[stop], &v.bonds[stop]
	if j.brings || !j.takes && b.shipment == nil {
		if b.foes&p.ridden != 0 {
			return false
		}
		p.ridden |= setOf(stop)
	}
	if j.takes {
		p.returning |= setOf(stop)
	}
	if s := b.shipment; s != nil {
		p.shipped ^= setOf(s.Pickup)
	}
	riding := p.returning | p.shipped
	p.ridden |= riding
	return !riding.has(stop) || b.foes&riding == 0
}

// ridesMayFit looks at the driving and the work since each pickup whose delivery is the last stop.
func (v *vehicle) ridesMayFit(route []int) bool {
	s := v.bonds[route[len(route)-1]].shipment
	if s == nil || s.MaxRide == 0 || s.Pickup == route[len(route)-1] {
		return true
	}
	aboard := -v.legs[route[len(route)-2]][s.Delivery].work
	for i := len(route) - 1; route[i] != s.Pickup; i-- {
		aboard += v.legs[route[i-1]][route[i]].busy()
	}
	return aboard <= s.MaxRide+slack
}

func (v *vehicle) carries(p *progress, route []int) bool {
	for kind, capacity := range v.Capacities {
		if slices.Max(v.weigh(p, route, kind)) > capacity+slack {
			return false
		}
	}
	return true
}

// weigh returns the least of a load that is aboard at the start, and after each stop. It is good until the next call.
func (v *vehicle) weigh(p *progress, route []int, kind int) []float64 {
	v.aboard = slices.Grow(v.aboard[:0], len(route)+1)[:len(route)+1]
	var brought, taken, shipped float64
	for stop := range p.pending.all() {
		if p.trips == v.MaxTrips {
			brought += v.jobs[stop].deliver[kind]
		}
	}
	for i, stop := range slices.Backward(route) {
		if v.aboard[i+1], brought = brought, brought+v.jobs[stop].deliver[kind]; !v.isCustomer(stop) {
			brought = 0
		}
	}
	v.aboard[0] = brought
	for i, stop := range route {
		if taken, shipped = taken+v.jobs[stop].pickUp[kind], shipped+v.jobs[stop].ship[kind]; !v.isCustomer(stop) {
			taken = 0
		}
		v.aboard[i+1] += taken + shipped
	}
	return v.aboard
}

// finish ends a route that has served all its customers.
func (v *vehicle) finish(p progress, route []int) (Verdict, bool) {
	if !v.mayEndTrip(&p) || !v.visit(&p, v.home) {
		return Verdict{}, false
	}
	lateness, duty := v.bestTimes(&p, append(slices.Clip(route), v.home))
	if math.IsInf(duty, 1) {
		return Verdict{}, false
	}
	cost := v.priceOfSet(v.servedBy(route)) + v.priceOfLeg(p.leg) + v.priceOfDuty(duty) + lateness
	return Verdict{Distance: p.distance, Cost: cost, Duty: duty, Lateness: lateness}, true
}

func (v *vehicle) priceOfSet(served set) float64 {
	price, stops, load := v.costs.Fixed, float64(served.size()), 0.0
	for stop := range served.all() {
		j := &v.jobs[stop]
		price, load = price+j.charge, load+j.deliver[0]+j.pickUp[0]+max(0, j.ship[0])
	}
	return price + v.in.Fairness.Stops*stops*stops + v.in.Fairness.Load*load*load
}

func (v *vehicle) priceOfLeg(l leg) float64 {
	return l.toll + v.costs.Distance*l.distance + v.costs.Driving*l.driving + v.costs.Handling*l.work
}

func (v *vehicle) priceOfDuty(duty float64) float64 {
	price := v.costs.Duty*duty + v.in.Fairness.Duty*duty*duty
	if o := v.Overtime; o != nil && o.AfterTime == 0 {
		price += o.Price * max(0, duty-o.AfterDuty)
	}
	return price
}
