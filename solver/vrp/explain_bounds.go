package vrp

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/schedule"
)

// maxBoundLegs is the work of all the searches for bounds together. It lets those of one depot and one profile run to
// their end up to about 3,000 stops. Their last legs may take as much again.
const maxBoundLegs = 10_000_000

// A measure is what a path sums. Times are those of a vehicle without a speed factor.
type measure int

const (
	elapsed  measure = iota // driving, and service on the way
	driving                 // alone
	distance                // likewise
)

// A way is the paths from a depot or a locked head to every customer, or homeward. Types that travel alike share it.
type way struct {
	profile  string
	depot    int
	homeward bool
	measure  measure
}

// A bound is what no path of a way can beat. It is the greater of two, either of which may be missing.
type bound struct {
	way
	travel   Travel
	searched []float64 // by stop
	// straight is set where the measure follows from coordinates. Rounding lets a path beat the line by at most saving.
	straight bool
	saving   float64
}

// bounds are for the types that were asked for.
type bounds struct {
	*explainer
	ways      [][distance + 1][2]*bound // by type and measure: out and home; nil for none
	unrounded Instance
	through   []float64 // by stop: the least service, as a vehicle without a speed factor counts it; +Inf if none comes
	company   []bool    // by stop: whether another shares its place
	reloads   []int     // the depots at which any type may
	savings   [distance + 1]float64
	delivers  []bool  // by type: whether it can carry any delivery from a depot
	begun     []begun // by type
	scheduler schedule.Scheduler
	rideLegs  int // that one search between the ends of a shipment may measure
}

func (e *explainer) newBounds(targets []int, asked []bool) *bounds {
	b := &bounds{explainer: e, ways: make([][distance + 1][2]*bound, len(e.fleet)), unrounded: *e.in}
	b.unrounded.Rounding, b.company = Exact, e.in.sharedPlaces()
	b.measureService()
	b.measureHeads(asked)
	for t := range b.fleet {
		b.reloads = append(b.reloads, b.fleet[t].Reloads...)
	}
	b.reloads, b.rideLegs = slices.Compact(slices.Sorted(slices.Values(b.reloads))), b.boundLegs/len(targets)
	b.savings = [...]float64{b.roundingSaves(elapsed), b.roundingSaves(driving), b.roundingSaves(distance)}
	var searches []*bound
	for _, w := range b.listWays(asked) {
		if w.needsSearch() {
			searches = append(searches, w)
		}
	}
	for _, w := range searches {
		b.search(w, targets, b.boundLegs/len(searches))
	}
	return b
}

func (b *bounds) newBound(w way) *bound {
	t := b.in.Travel(&VehicleType{Profile: w.profile})
	straight := t.Distances == nil && (w.measure == distance || t.Durations == nil)
	return &bound{way: w, travel: t, straight: straight, saving: b.savings[w.measure]}
}

func (w *bound) needsSearch() bool { return !w.straight || w.saving > 0 }

// listWays gives each type its bounds, still empty, and returns each of them once.
func (b *bounds) listWays(asked []bool) (list []*bound) {
	known := map[way]*bound{}
	add := func(w way) *bound {
		if known[w] == nil && w.depot != Nowhere {
			known[w] = b.newBound(w)
			list = append(list, known[w])
		}
		return known[w]
	}
	for t := range b.fleet {
		v := &b.fleet[t]
		tires := v.Rest != nil && v.Rest.AfterDriving > 0
		for m, needed := range []bool{elapsed: true, driving: v.MaxDriving > 0 || tires, distance: v.MaxDistance > 0} {
			if needed && asked[t] {
				b.ways[t][m][0] = add(way{v.Profile, b.begun[t].Stop, false, measure(m)})
				b.ways[t][m][1] = add(way{v.Profile, v.End, true, measure(m)})
			}
		}
	}
	return list
}

// measureService fills in through. A path's time is later divided by a speed factor, which service must not gain by.
func (b *bounds) measureService() {
	b.through, b.delivers = make([]float64, len(b.in.Stops)), make([]bool, len(b.fleet))
	for stop := 1; stop <= b.in.Customers(); stop++ {
		b.through[stop] = math.Inf(1)
		able, _ := b.carriers(stop)
		brings := b.in.Stops[stop].Brings()
		for _, t := range able {
			v := &b.fleet[t]
			b.delivers[t] = b.delivers[t] || brings
			b.through[stop] = min(b.through[stop], b.in.Stops[stop].handling(v.Class).Service*cmp.Or(v.SpeedFactor, 1))
		}
	}
}

// A begun is a vehicle after its locked head, as early as it can be and without pauses. With no head, it is at its
// start.
type begun struct {
	Visit
	busy, driving float64
}

func (b *bounds) measureHeads(asked []bool) {
	b.begun = make([]begun, len(b.fleet))
	for t, head := range b.heads {
		v, at := &b.fleet[t], &b.begun[t]
		departure, _ := b.in.Hours(v)
		if at.Visit = (Visit{Stop: v.Start, Departure: departure.Open}); len(head) == 0 || !asked[t] {
			continue
		}
		b.try(t, head)
		b.follow(b.in, v, head, max(departure.Open, b.in.release(head, 0)))
		for _, leg := range b.legs[:len(head)] {
			at.driving += leg.Duration
		}
		at.Visit, at.busy = b.Visits[len(head)], at.driving+b.Handling
	}
}

// passing returns what it adds to a path to pass through a stop.
func (b *bounds) passing(stop int, m measure) float64 {
	if m == elapsed || math.IsInf(b.through[stop], 1) {
		return b.through[stop]
	}
	return 0
}

// roundingSaves returns the most by which any path beats the unrounded line: less than a step of rounding on each leg.
func (b *bounds) roundingSaves(m measure) float64 {
	step := b.in.Rounding.step()
	if m != distance {
		step = b.in.timeFor(step)
	}
	saving := step
	for stop := 1; stop <= b.in.Customers() && step > 0; stop++ {
		saving += max(0, step-b.passing(stop, m))
	}
	if len(b.reloads) > 0 { // there may be one after each customer
		saving += step * float64(b.in.Customers())
	}
	return saving
}

func (b *bounds) search(w *bound, targets []int, legs int) {
	n := b.in.Customers()
	if legs < 4*n { // it would get nowhere, and its result takes memory
		return
	}
	p := paths{in: b.in, leg: w.leg, reloads: b.reloads, leave: func(stop int, arrival float64) float64 {
		if stop == w.depot {
			return arrival
		}
		return arrival + b.passing(stop, w.measure)
	}}
	arrivals, open := p.shortest(w.depot, 0, targets, legs)
	unsettled, passable := make([]bool, len(arrivals)), p.passable(w.depot)
	for _, stop := range open {
		unsettled[stop] = true
	}
	for _, stop := range targets {
		if unsettled[stop] && legs > 0 {
			p.lastLeg(w.depot, stop, passable, arrivals)
			legs -= n
		}
	}
	w.searched = arrivals
}

func (w *bound) leg(from, to int) float64 {
	if w.homeward {
		from, to = to, from
	}
	switch leg := w.travel.Leg(from, to); {
	case math.IsInf(leg.Distance+leg.Duration, 1):
		return math.Inf(1)
	case w.measure == distance:
		return leg.Distance
	default:
		return leg.Duration
	}
}

// least returns the bound between a way's depot and a stop. A route without that depot has none.
func (b *bounds) least(w *bound, stop int) (least float64) {
	if w == nil {
		return 0
	}
	if w.searched != nil {
		least = w.searched[stop]
	}
	if w.straight {
		line := b.unrounded.distance(nil, w.depot, stop)
		if w.measure != distance {
			line = b.in.timeFor(line)
		}
		least = max(least, line-w.saving)
	}
	return least
}

func (b *bounds) bestCase(t, stop int) (c bestCase) {
	v, s, ways := &b.fleet[t], &b.in.Stops[stop], &b.ways[t]
	speed, work := cmp.Or(v.SpeedFactor, 1), s.handling(v.Class)
	if c.work = work.Service; !b.company[stop] {
		c.work += work.Setup
	}
	c.departure, c.end = b.in.Hours(v)
	head, onward := &b.begun[t], b.least(ways[elapsed][0], stop)/speed
	c.out, c.direct, c.back = head.busy+onward, onward, b.least(ways[elapsed][1], stop)/speed
	c.arriveAt(s, head.Departure+onward)
	c.distance = head.Distance + b.least(ways[distance][0], stop) + b.least(ways[distance][1], stop)
	c.drivingOut = head.driving + b.least(ways[driving][0], stop)/speed
	c.driving = c.drivingOut + b.least(ways[driving][1], stop)/speed
	return c
}
