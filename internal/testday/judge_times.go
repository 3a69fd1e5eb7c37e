package testday

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A timing follows every timetable of a route at once.
type timing struct {
	*vehicle
	route []int
	// By place on the route: its moment, if it has a price or is a pickup with a limit on the ride, or else zero.
	priced, boarded []int
	heavy           [][]bool // by break, then by leg: whether too much is aboard
	lastOpening     float64
}

// bestTimes returns the least price of lateness, and at that price the shortest duty. Both are +Inf if there is no
// timetable. Of a route that does not end at home, it returns that much for the beginning.
func (v *vehicle) bestTimes(p *progress, route []int) (lateness, duty float64) {
	t := timing{vehicle: v, route: route}
	t.findHeavyLegs(p)
	zones := t.depart(t.numberMoments())
	for i, from := 0, v.home; i < len(route) && len(zones) > 0; i, from = i+1, route[i] {
		var next []*zone
		for _, z := range zones {
			l := v.legs[from][route[i]]
			if z.assign(there, now, l.driving); v.Rest != nil && v.Rest.AfterDriving > 0 {
				z.driven += l.driving
			}
			z.orLater(now)
			// Each rest but the first buys so much time, and no wait is of use once everything is open.
			next = t.travel(next, z, i, l.work, l.driving+max(0, t.lastOpening-z.earliest(now)))
		}
		zones = next
	}
	lateness, duty = math.Inf(1), math.Inf(1)
	for _, z := range zones {
		if l, d := t.settle(z); l < lateness-noise || l <= lateness+noise && d < duty {
			lateness, duty = l, d
		}
	}
	return lateness, duty
}

func (t *timing) findHeavyLegs(p *progress) {
	stops := t.route
	if p.last == t.home {
		stops = stops[:len(stops)-1]
	}
	for _, b := range t.Breaks {
		heavy := make([]bool, len(stops)+1)
		for kind, most := range b.MaxLoads {
			for i, load := range t.weigh(p, stops, kind) {
				heavy[i] = heavy[i] || load > most+slack
			}
		}
		t.heavy = append(t.heavy, heavy)
	}
}

func (t *timing) numberMoments() (size int) {
	size, t.priced, t.boarded = moments, make([]int, len(t.route)), make([]int, len(t.route))
	t.lastOpening = math.Inf(-1)
	for i, stop := range t.route {
		j := &t.jobs[stop]
		if t.lastOpening = max(t.lastOpening, j.release, j.windows[len(j.windows)-1].Open); j.rate > 0 {
			t.priced[i], size = size, size+1
		}
		if s := t.shipmentAt(i); s != nil && s.Pickup == stop && s.MaxRide > 0 {
			t.boarded[i], size = size, size+1
		}
	}
	return size
}

func (t *timing) shipmentAt(i int) *vrp.Shipment {
	if !t.isCustomer(t.route[i]) {
		return nil
	}
	return t.bonds[t.route[i]].shipment
}

// release returns when the goods are ready for the trip that begins at a place on the route.
func (t *timing) release(i int) float64 {
	ready := math.Inf(-1)
	for ; i < len(t.route) && t.isCustomer(t.route[i]); i++ {
		ready = max(ready, t.jobs[t.route[i]].release)
	}
	return ready
}

func (t *timing) depart(size int) []*zone {
	z := newZone(size)
	if !z.within(now, max(t.leave.Open, t.release(0)), t.leave.Close) {
		return nil
	}
	if z.assign(left, now, 0); t.restsFromDuty() {
		z.assign(rested, now, 0)
	}
	z.orSooner(left)
	z.orSooner(rested)
	return []*zone{z}
}

func (t *timing) restsFromDuty() bool { return t.Rest != nil && t.Rest.AfterDuty > 0 }

// travel adds the zones in which the work at a place is done, after any further pauses on the way to it. Rests from
// duty may yet have to span so much time.
func (t *timing) travel(zones []*zone, z *zone, i int, work, span float64) []*zone {
	zones = t.arrive(zones, z, i, work)
	switch {
	case z.breaks < len(t.Breaks) && !t.heavy[z.breaks][i]:
		b := &t.Breaks[z.breaks]
		for _, w := range orAlways(b.Windows) {
			if after := z.clone(); after.within(now, w.Open, w.Close) {
				after.breaks++
				zones = t.travel(zones, pause(after, b.Duration, false), i, work, span)
			}
		}
	case z.driven > 0:
		z.driven = max(0, z.driven-t.Rest.AfterDriving)
		zones = t.travel(zones, pause(z, t.Rest.Duration, false), i, work, span)
	case t.restsFromDuty() && span > -t.Rest.AfterDuty && z.limit(now, rested, t.Rest.AfterDuty):
		zones = t.travel(zones, pause(z, t.Rest.Duration, true), i, work, span-t.Rest.AfterDuty)
	}
	return zones
}

func orAlways(windows []vrp.Window) []vrp.Window {
	if len(windows) == 0 {
		return []vrp.Window{{Open: math.Inf(-1), Close: math.Inf(1)}}
	}
	return windows
}

func pause(z *zone, duration float64, fromDuty bool) *zone {
	z.assign(there, there, duration)
	if z.assign(now, now, duration); fromDuty {
		z.assign(rested, now, 0)
		z.orSooner(rested)
	}
	z.orLater(now)
	return z
}

func (t *timing) arrive(zones []*zone, onTheWay *zone, i int, work float64) []*zone {
	stop, ready := t.route[i], math.Inf(-1)
	if onTheWay.driven > 0 && onTheWay.driven > t.Rest.AfterDriving+slack ||
		stop == t.home && onTheWay.breaks < len(t.Breaks) {
		return zones
	}
	if !t.isCustomer(stop) {
		ready = t.release(i + 1)
	}
	for _, w := range t.jobs[stop].windows {
		z := onTheWay.clone()
		if z.limit(there, now, 0) && z.within(now, max(w.Open, ready), w.Close) && t.serve(z, i, work) {
			z.assign(there, midnight, 0)
			z.orLater(now)
			zones = unite(zones, z)
		}
	}
	return zones
}

// serve takes a zone from the start of the work at a place to its end.
func (t *timing) serve(z *zone, i int, work float64) bool {
	if s := t.shipmentAt(i); s != nil && s.Delivery == t.route[i] && s.MaxRide > 0 {
		boarded := t.boarded[slices.Index(t.route, s.Pickup)]
		if !z.limit(now, boarded, s.MaxRide) {
			return false
		}
		z.assign(boarded, midnight, 0)
	}
	if t.priced[i] != 0 {
		z.assign(t.priced[i], now, 0)
		z.orLater(t.priced[i])
	}
	if z.assign(now, now, work); t.boarded[i] != 0 {
		z.assign(t.boarded[i], now, 0)
		z.orSooner(t.boarded[i])
	}
	return (t.MaxDuty == math.MaxFloat64 || z.limit(now, left, t.MaxDuty)) &&
		(!t.restsFromDuty() || z.limit(now, rested, t.Rest.AfterDuty)) && t.mayTakeBreaks(z.breaks, z.earliest(now))
}

// mayTakeBreaks reports whether those that are left fit after a time, with no work between them.
func (v *vehicle) mayTakeBreaks(taken int, time float64) bool {
	for _, b := range v.Breaks[taken:] {
		windows := orAlways(b.Windows)
		i := slices.IndexFunc(windows, func(w vrp.Window) bool { return time <= w.Close+slack })
		if i < 0 {
			return false
		}
		time = max(time, windows[i].Open) + b.Duration
	}
	return true
}

// settle prices a zone. One of its timetables has every moment at its earliest.
func (t *timing) settle(z *zone) (lateness, duty float64) {
	for i, moment := range t.priced {
		if j := &t.jobs[t.route[i]]; moment != 0 {
			lateness += j.rate * max(0, z.earliest(moment)-j.due)
			z.limit(moment, midnight, max(j.due, z.earliest(moment)))
		}
	}
	return lateness, -*z.gap(left, now)
}
