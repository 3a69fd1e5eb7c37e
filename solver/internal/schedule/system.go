package schedule

import (
	"math"
	"slices"
)

// A system is the rules of a route whose pauses have their legs, as bounds on times and on their differences.
type system struct {
	events        []event
	calls, pauses []int // their events
	spans         []Ride
	slack         float64
	rounds        int  // of raising or lowering, after which the spans are known to contradict each other
	choices       bool // whether any event has several windows
}

// An event is a call or a pause.
type event struct {
	hours     Window
	windows   []Window
	work      float64
	due, rate float64
	// A call starts at least lead after the call before it, whose event is origin. A pause has its own for both.
	origin int
	lead   float64

	floor, time float64 // what the spans have raised it to, and its start
	closes      float64 // of the window that it is in
	deadline    float64 // after which it would be later than it must be
}

func (y *system) build(r *Route, legs []int) {
	y.events = slices.Grow(y.events[:0], len(r.Calls)+len(legs))
	y.calls, y.pauses, y.spans, y.slack = y.calls[:0], y.pauses[:0], y.spans[:0], r.Slack
	for i, k := 0, 0; i < len(r.Calls); i++ {
		c, origin, lead := &r.Calls[i], 0, 0.0
		if i > 0 {
			origin, lead = y.calls[i-1], r.Calls[i-1].Work+c.Travel
		}
		for ; k < len(legs) && legs[k] == i; k++ {
			lead += y.addPause(r, k)
		}
		y.calls = append(y.calls, len(y.events))
		e := y.add(c.Window, c.Windows, c.Work)
		e.due, e.rate, e.origin, e.lead = c.Due, c.Rate, origin, lead
	}
	y.addSpans(r)
}

func (y *system) add(hours Window, windows []Window, work float64) *event {
	y.events = y.events[:len(y.events)+1]
	e := &y.events[len(y.events)-1]
	e.hours, e.windows, e.work, e.rate, e.deadline = hours, windows, work, 0, math.Inf(1)
	return e
}

// addPause returns the pause's duration. A rest from driving only makes its leg longer.
func (y *system) addPause(r *Route, k int) float64 {
	pause := r.pause(k)
	if !r.Rest.Driving {
		before := len(y.events) - 1
		y.pauses = append(y.pauses, before+1)
		e := y.add(always, pause.Windows, pause.Duration)
		e.origin, e.lead = before, y.events[before].work
	}
	return pause.Duration
}

func (y *system) addSpans(r *Route) {
	end := len(y.events) - 1
	for _, ride := range r.Rides {
		y.spans = append(y.spans, Ride{y.calls[ride.From], y.calls[ride.To], ride.Longest})
	}
	if r.MaxDuty > 0 {
		y.spans = append(y.spans, Ride{0, end, r.MaxDuty})
	}
	if r.Rest.After > 0 && !r.Rest.Driving {
		from, longest := 0, r.Rest.After
		for _, at := range y.pauses {
			y.spans = append(y.spans, Ride{from, at, longest})
			from, longest = at, r.Rest.Duration+r.Rest.After
		}
		y.spans = append(y.spans, Ride{from, end, longest})
	}
	regimes := 1
	for i := range y.events {
		regimes += max(0, len(y.events[i].windows)-1)
	}
	y.rounds, y.choices = regimes*(len(y.spans)+1), regimes > 1
}

// rise finds the earliest times that leave no sooner than the departure, and reports whether there are any.
func (y *system) rise(departure float64) bool {
	for i := range y.events {
		y.events[i].floor = departure
	}
	for round, from := 0, 0; round < y.rounds && y.forward(from); round++ {
		from = len(y.events)
		for _, span := range y.spans {
			if least := y.events[span.To].time - span.Longest; least > y.events[span.From].time+y.slack {
				y.events[span.From].floor, from = max(least, y.events[span.From].floor), min(from, span.From)
			}
		}
		if from == len(y.events) {
			return true
		}
	}
	return false
}

func (y *system) forward(from int) bool {
	events := y.events
	for i := from; i < len(events); i++ {
		e := &events[i]
		time := e.floor
		if i > 0 {
			time = max(time, events[i-1].time+events[i-1].work, events[e.origin].time+e.lead)
		}
		if e.time, e.closes = earliest(time, e.hours, e.windows, y.slack); e.time > min(e.deadline+y.slack, math.MaxFloat64) {
			return false
		}
	}
	return true
}

// lateness prices the earliest times, and holds each event that has a price to being no later.
func (y *system) lateness() (price float64) {
	for i := range y.events {
		if e := &y.events[i]; e.rate > 0 {
			price, e.deadline = price+float64(e.rate*max(0, e.time-e.due)), max(e.due, e.time)
		}
	}
	return price
}

func (y *system) departure() float64 { return y.events[0].time }
func (y *system) end() float64       { return y.events[len(y.events)-1].time }

// latestDeparture returns the last that keeps every event in the window that it is in. It uses up the floors.
func (y *system) latestDeparture() float64 {
	events := y.events
	for i := range events {
		e := &events[i]
		e.floor = max(e.time, min(e.closes, e.deadline))
	}
	for lowered, round := true, 0; lowered && round < y.rounds; round++ {
		for i := len(events) - 1; i > 0; i-- {
			e, before := &events[i], &events[i-1]
			before.floor = min(before.floor, e.floor-before.work)
			events[e.origin].floor = min(events[e.origin].floor, e.floor-e.lead)
		}
		lowered = false
		for _, span := range y.spans {
			if most := events[span.From].floor + span.Longest; most < events[span.To].floor {
				events[span.To].floor, lowered = most, true
			}
		}
	}
	return max(events[0].floor, y.departure())
}

// shortestDuty starts from the earliest times, and returns the first departure that gives the shortest duty. It stops
// at one that needs no more than the least. Within one choice of windows the latest departure is as good as any.
func (y *system) shortestDuty(least, grain float64) (departure, duty float64) {
	departure, duty = y.departure(), y.end()-y.departure()
	for duty > least+grain {
		first, end := y.departure(), y.end()
		latest := min(y.latestDeparture(), end)
		if latest > first && !y.rise(latest) {
			break
		}
		if shorter := y.end() - y.departure(); shorter < duty-grain {
			departure, duty = min(latest, max(first, end-shorter)), shorter
		}
		if !y.choices || latest == end || !y.rise(math.Nextafter(latest+2*y.slack+grain, math.Inf(1))) {
			break
		}
	}
	return departure, duty
}
