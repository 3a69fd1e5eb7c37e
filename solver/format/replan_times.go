package format

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// A written is the start of a visit as a plan's file has it: the moments that round to that.
type written struct {
	vrp.Window
	step float64 // zero if the file does not say
}

// timetables returns the old plan as its file has it. Fresh times would do for a plan that was made in the morning, but
// not for one that was itself planned again, nor for one in which somebody has noted a delay.
func (r *Replan) timetables() []vrp.Timetable {
	in, starts := r.plan.problem.Instance, r.writtenStarts()
	driven := in.Timetables(r.old)
	day := r.heldTo(starts)
	held := day.Timetables(r.old)
	r.roundUp(day, starts, held)
	rounded, checker := day.Timetables(r.old), vrp.NewRouteChecker(day)
	drivable := func(i int) bool { _, ok := checker.Try(r.old.Type(i), r.old.Routes[i]); return ok }
	for i := range driven {
		switch {
		case len(starts[i]) == 0 || agrees(driven[i], starts[i]):
		case drivable(i) && agrees(rounded[i], starts[i]):
			driven[i] = rounded[i]
		default:
			if driven[i] = held[i]; !agrees(held[i], starts[i]) {
				r.warnOfRoute(i, "cannot keep all the times that it is written with, and is taken to be as little later as it can")
			}
		}
	}
	return driven
}

// writtenStarts returns one for each visit of each route, or none for a route whose times are of no use.
func (r *Replan) writtenStarts() [][]written {
	dawn, starts := r.plan.problem.inner().WorkingHours().Open, make([][]written, len(r.old.Routes))
	timeless := 0
	for i, route := range r.old.Routes {
		for _, entry := range r.plan.draft.Routes[i].Stops {
			if at := len(starts[i]); at == len(route) || !entry.Known() || entry.Stop != route[at] {
				continue
			} else if entry.Facts == nil || entry.Facts.Start == nil {
				starts[i] = append(starts[i], written{})
			} else {
				starts[i] = append(starts[i], written{entry.Facts.Start.Span(dawn), entry.Facts.Start.Step})
			}
		}
		timed := slices.DeleteFunc(slices.Clone(starts[i]), func(w written) bool { return w.step == 0 })
		if len(timed) == 0 && len(route) > 0 {
			starts[i], timeless = nil, timeless+1
		} else if falls(timed) {
			starts[i] = nil
			r.warnOfRoute(i, "has times that are out of order, so they are worked out afresh, as for the start of the day")
		}
	}
	if timeless > 0 {
		r.warn(0, "there are no times for "+phrase.Count(timeless, "route")+
			", so they are worked out afresh; that is wrong for a plan that was made during the day")
	}
	return starts
}

// falls reports whether the times fall anywhere, as they do when a stop has been moved by hand.
func falls(timed []written) bool {
	for i := 1; i < len(timed); i++ {
		if timed[i].Close < timed[i-1].Open {
			return true
		}
	}
	return false
}

// heldTo returns the day with each stop open only when it is written to start, and each reload no sooner.
func (r *Replan) heldTo(starts [][]written) *vrp.Instance {
	in := r.copyOfDay()
	for i, route := range r.old.Routes {
		for at, start := range starts[i] {
			switch stop := route[at]; {
			case start.step == 0:
			case in.IsDepot(stop):
				release(in, route[at+1], start.Open)
			default:
				hours := narrowed(start.Window, in.Stops[stop].WindowAt(start.Open))
				in.Stops[stop].Window, in.Stops[stop].Needs.Windows = &hours, nil
			}
		}
	}
	return in
}

// narrowed returns the part of a span that is in a window, or all of it if none is.
func narrowed(span, window vrp.Window) vrp.Window {
	both := vrp.Window{Open: max(span.Open, window.Open), Close: min(span.Close, window.Close)}
	if both.Open <= both.Close {
		return both
	}
	return span
}

// roundUp makes each trip of a day from heldTo begin at a round time. That undoes the rounding for one that waited for
// the time at which the day was last planned.
func (r *Replan) roundUp(in *vrp.Instance, starts [][]written, held []vrp.Timetable) {
	for i, route := range r.old.Routes {
		for at, start := range starts[i] {
			if start.step > 0 && !in.IsDepot(route[at]) { // rounding must not use up the tolerance, of which a search has less
				in.Stops[route[at]].Window.Close -= 0.9 * vrp.Tolerance
			}
			if before := held[i].Visits[at]; start.step > 0 && (at == 0 || before.Reload) {
				release(in, route[at], start.step*math.Ceil(before.Start/start.step-1e-6))
			}
		}
	}
}

// copyOfDay returns the instance with customers that may be changed, each of which has needs.
func (r *Replan) copyOfDay() *vrp.Instance {
	in := *r.plan.problem.Instance
	in.Stops = slices.Clone(in.Stops)
	for stop := 1; stop <= in.Customers(); stop++ {
		if s := &in.Stops[stop]; s.Needs == nil {
			s.Needs = &vrp.Needs{}
		} else {
			s.Needs = new(*s.Needs)
		}
	}
	return &in
}

func release(in *vrp.Instance, stop int, time float64) {
	in.Stops[stop].Needs.Release = max(in.Stops[stop].Needs.Release, time)
}

func agrees(t vrp.Timetable, starts []written) bool {
	for at, visit := range t.Served() {
		if w := starts[at]; w.step > 0 && !within(visit.Start, w.Window) {
			return false
		}
	}
	return true
}

func within(time float64, w vrp.Window) bool {
	return time >= w.Open-vrp.Tolerance && time <= w.Close+vrp.Tolerance
}
