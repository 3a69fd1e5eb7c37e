package schedule_test

import (
	"fmt"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/schedule"
)

// lastTick is later than any small route needs to end.
const lastTick = 90

// A moment is a vehicle on its way to a call, on a route whose numbers are all whole.
type moment struct {
	time, left, strain int8 // left is of the leg
	call, breaks       int8
	boarded            [2]int8 // by ride, while it lasts
}

// An outcome is the price of lateness from some moment on, and then the end.
type outcome struct {
	lateness, end float64
}

var never = outcome{math.Inf(1), math.Inf(1)}

func (a outcome) or(b outcome) outcome {
	if b.lateness < a.lateness || b.lateness == a.lateness && b.end < a.end {
		return b
	}
	return a
}

// A brute tries everything that a driver can do at each tick.
type brute struct {
	*schedule.Route
	endBy int8
	known map[moment]outcome
}

// bruteForce returns the least lateness, and at that the shortest duty.
func bruteForce(r *schedule.Route) (lateness, duty float64) {
	best, b := never, brute{r, lastTick, map[moment]outcome{}}
	for departure := int8(r.Calls[0].Open); float64(departure) <= min(r.Calls[0].Close, lastTick/2); departure++ {
		if r.MaxDuty > 0 {
			b.endBy = departure + int8(r.MaxDuty)
			clear(b.known)
		}
		o := b.from(moment{time: departure, left: int8(r.Calls[1].Travel), call: 1})
		best = best.or(outcome{o.lateness, o.end - float64(departure)})
	}
	return best.lateness, best.end
}

func (b *brute) from(m moment) outcome {
	if m.time > b.endBy || m.strain > int8(b.Rest.After) {
		return never
	}
	best, known := b.known[m]
	if known {
		return best
	}
	best = b.from(b.pass(m, 1, false))
	if m.left > 0 {
		best = best.or(b.from(b.pass(m, 1, true)))
	} else {
		best = best.or(b.work(m))
	}
	if rested := b.pass(m, int8(b.Rest.Duration), false); b.Rest.After > 0 {
		rested.strain = 0
		best = best.or(b.from(rested))
	}
	if k := int(m.breaks); k < len(b.Breaks) && b.Calls[m.call].Barred>>k&1 == 0 &&
		within(float64(m.time), b.Breaks[k].Windows...) {
		m := b.pass(m, int8(b.Breaks[k].Duration), false)
		m.breaks++
		best = best.or(b.from(m))
	}
	b.known[m] = best
	return best
}

func (b *brute) pass(m moment, ticks int8, driving bool) moment {
	if m.time += ticks; driving {
		m.left -= ticks
	}
	if b.Rest.After > 0 && (driving || !b.Rest.Driving) {
		m.strain += ticks
	}
	return m
}

func (b *brute) work(m moment) outcome {
	c, start := &b.Calls[m.call], float64(m.time)
	if !within(start, c.Window) || !within(start, c.Windows...) {
		return never
	}
	for i, ride := range b.Rides {
		switch int(m.call) {
		case ride.From:
			m.boarded[i] = m.time
		case ride.To:
			if float64(m.time-m.boarded[i]) > ride.Longest {
				return never
			}
			m.boarded[i] = 0
		}
	}
	o := outcome{0, start}
	if m.call++; int(m.call) < len(b.Calls) {
		m.left = int8(b.Calls[m.call].Travel)
		o = b.from(b.pass(m, int8(c.Work), false))
	} else if int(m.breaks) < len(b.Breaks) {
		return never
	}
	o.lateness += c.Rate * max(0, start-c.Due)
	return o
}

const crumb = 1e-5

func within(time float64, windows ...schedule.Window) bool {
	return len(windows) == 0 ||
		slices.ContainsFunc(windows, func(w schedule.Window) bool { return w.Open-crumb <= time && time <= w.Close+crumb })
}

// audit returns the lateness of a timetable, or what it breaks.
func audit(r *schedule.Route, starts []float64, pauses []schedule.Pause) (lateness float64, err error) {
	for i, c := range r.Calls {
		if lateness += c.Rate * max(0, starts[i]-c.Due); !within(starts[i], c.Window) || !within(starts[i], c.Windows...) {
			return 0, fmt.Errorf("call %d is outside its windows", i)
		}
	}
	for _, ride := range r.Rides {
		if starts[ride.To]-starts[ride.From] > ride.Longest+crumb {
			return 0, fmt.Errorf("the ride %v is too long", ride)
		}
	}
	if r.MaxDuty > 0 && starts[len(starts)-1]-starts[0] > r.MaxDuty+crumb {
		return 0, fmt.Errorf("the duty is longer than %g", r.MaxDuty)
	}
	if r.Rest.After == 0 && len(pauses) != len(r.Breaks) {
		return 0, fmt.Errorf("%d breaks are taken", len(pauses))
	}
	return lateness, auditLegs(r, starts, pauses)
}

// auditLegs drives whenever it may.
func auditLegs(r *schedule.Route, starts []float64, pauses []schedule.Pause) error {
	k, rested, driven := 0, starts[0], 0.0
	tired := func(time float64) bool {
		return r.Rest.After > 0 && !r.Rest.Driving && time-rested > r.Rest.After+crumb
	}
	for i := 1; i < len(r.Calls); i++ {
		clock, left := starts[i-1]+r.Calls[i-1].Work, r.Calls[i].Travel
		drive := func(until float64) bool {
			stretch := min(left, until-clock)
			if r.Rest.Driving {
				stretch = min(stretch, r.Rest.After-driven)
			}
			left, driven = left-stretch, driven+stretch
			return until >= clock-crumb && !tired(until)
		}
		for ; k < len(pauses) && pauses[k].Before == i; k++ {
			b := schedule.Break{Duration: r.Rest.Duration}
			if len(r.Breaks) > 0 {
				b = r.Breaks[k]
			}
			if !drive(pauses[k].Start) || !within(pauses[k].Start, b.Windows...) || r.Calls[i].Barred>>k&1 != 0 {
				return fmt.Errorf("pause %d cannot start then", k)
			}
			clock = pauses[k].Start + b.Duration
			rested, driven = clock, 0
		}
		if !drive(starts[i]) || left > crumb {
			return fmt.Errorf("call %d cannot start then", i)
		}
	}
	if k < len(pauses) {
		return fmt.Errorf("pause %d is on no leg", k)
	}
	return nil
}
