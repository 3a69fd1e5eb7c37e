// Package schedule finds the best times for a route whose stops are in a given order, where doing everything as early
// as it can be done is not enough: with breaks, rests, limits on rides, or prices for lateness.
//
// The best timetable is one with the least price of lateness, and of those the shortest duty. Once each pause has its
// leg, every rule bounds a time or the difference of two, and such a system has a least solution. The package chooses
// the legs in one sweep along the route, and then solves that system. It has no units: the checker gives it an
// instance's, and a plan its ticks.
package schedule

import "math"

// A Window is a span of time, both ends included.
type Window struct {
	Open, Close float64
}

// A Call is a place at which the vehicle works. A route's first is its departure, and its last is its end.
type Call struct {
	Travel, Work float64 // the time on the way here, and the time here
	Window               // bounds the start of work
	// Windows, if there are any, are in order, and the work must also start in one of them.
	Windows []Window
	// Each unit of time by which the work starts after Due costs Rate.
	Due, Rate float64
	// Barred has a bit for each break that may not be taken on the way here.
	Barred uint32
}

// A Ride limits the time from the start of one call to the start of a later one.
type Ride struct {
	From, To int
	Longest  float64
}

// A Break must be taken once, between two calls, and start in one of its windows, if it has any.
type Break struct {
	Duration float64
	Windows  []Window
}

// A Rest must be taken before there is more than After of driving, or else of duty, since the last. Its zero value
// asks for nothing.
type Rest struct {
	Duration, After float64
	Driving         bool
}

// A Route is what to schedule. It has breaks, which are taken in order, or a rest, but not both.
type Route struct {
	Calls   []Call
	Rides   []Ride
	Breaks  []Break
	Rest    Rest
	MaxDuty float64 // zero means no limit
	// Slack is how far a time may pass its limit, and Grain a span by which two times can be told apart.
	Slack, Grain float64
}

// A Pause is a break or a rest, as it is taken.
type Pause struct {
	Before int // the call to which the vehicle is on its way
	Start  float64
}

// A Scheduler holds the memory that routes reuse, and the last timetable. Its zero value is ready.
type Scheduler struct {
	// Lateness is the price of it. Duty is the shortest only if that was asked for.
	Lateness, Duty float64

	*Route
	shortest bool
	found    bool
	system   system
	survey   survey
	guess    guess
	sweep    sweep
	best     choice
}

// A choice is all that it takes to draw a timetable again.
type choice struct {
	legs      []int // by pause, the call that follows it
	departure float64
}

// Solve reports whether the route has any timetable, and finds its lateness and, if asked, its shortest duty.
func (s *Scheduler) Solve(r *Route, shortest bool) bool {
	s.Route, s.shortest, s.found = r, shortest, false
	s.Lateness, s.Duty = math.Inf(1), math.Inf(1)
	if s.survey.take(r); s.ridesFit() {
		s.placePauses()
	}
	return s.found
}

// Times appends the start of each call, and each pause, in the timetable that Solve has just found.
func (s *Scheduler) Times(starts []float64, pauses []Pause) ([]float64, []Pause) {
	s.system.build(s.Route, s.best.legs)
	s.system.rise(s.best.departure)
	for _, at := range s.system.calls {
		starts = append(starts, s.system.events[at].time)
	}
	if s.Rest.Driving {
		return starts, s.restsOnTheRoad(starts[len(starts)-len(s.Calls):], pauses)
	}
	for k, at := range s.system.pauses {
		pauses = append(pauses, Pause{s.best.legs[k], s.system.events[at].time})
	}
	return starts, pauses
}

// restsOnTheRoad puts each rest from driving as far along its leg as it may be.
func (s *Scheduler) restsOnTheRoad(starts []float64, pauses []Pause) []Pause {
	legs, driven := s.best.legs, 0.0
	for i := 1; i < len(s.Calls); i++ {
		clock, left := starts[i-1]+s.Calls[i-1].Work, s.Calls[i].Travel
		for ; len(legs) > 0 && legs[0] == i; legs = legs[1:] {
			before := min(left, max(0, s.Rest.After-driven))
			pauses = append(pauses, Pause{i, clock + before})
			clock, left, driven = clock+before+s.Rest.Duration, left-before, 0
		}
		driven += left
	}
	return pauses
}

// ridesFit reports whether each ride is short enough when the vehicle neither waits nor pauses.
func (s *Scheduler) ridesFit() bool {
	busy := s.survey.busy
	for _, r := range s.Rides {
		if busy[r.To]-busy[r.From] > r.Longest+s.Slack {
			return false
		}
	}
	return s.MaxDuty == 0 || s.survey.allBusy() <= s.MaxDuty+s.Slack
}

// earliest returns the first start from a time on, or +Inf if there is none, and the close of the window that it is in.
func earliest(time float64, hours Window, windows []Window, slack float64) (start, closes float64) {
	if start, closes = time, hours.Close; hours.Open > time {
		start = hours.Open
	}
	for i, w := range windows {
		if start <= w.Close+slack || i == len(windows)-1 {
			start, closes = max(start, w.Open), min(closes, w.Close)
			break
		}
	}
	if start > closes+slack {
		return math.Inf(1), closes
	}
	return start, closes
}

var always = Window{math.Inf(-1), math.Inf(1)}
