package schedule

import (
	"math"
	"slices"
)

// mostWork bounds the search for the legs of one route's pauses, in calls looked at. Breaks alone, and rests from
// driving alone, are fitted long before. Beyond it, the best timetable so far stands.
const mostWork = 200_000

// A search is the state of the choice of legs.
type search struct {
	busy   []float64 // by call: the travel and the work before it
	strain []float64 // by call: what counts towards a rest from its start on
	priced bool      // whether any lateness has a price
	linked bool      // whether doing something earlier can make anything else worse

	legs    []int
	pausing float64 // the length of all the pauses
	// The first pass looks only for a timetable, and skips a state that is no better than one that failed.
	first, reached bool
	failed         []state // by call, then by pauses taken
	work           int
	// No timetable is better than the one without pauses.
	leastLateness, leastDuty float64
}

// A state is a vehicle on its way to a call, as early as it can be.
type state struct {
	free   float64 // the end of its last work or pause
	there  float64 // its arrival, if it did not have to wait for a pause
	left   float64 // of the leg, after the last rest
	strain float64 // since the last rest
}

func (r *Route) pause(k int) Break {
	if k < len(r.Breaks) {
		return r.Breaks[k]
	}
	return Break{Duration: r.Rest.Duration}
}

func (s *Scheduler) survey() {
	q := &s.search
	q.busy, q.priced, q.work = append(q.busy[:0], 0), false, 0
	for i := 1; i < len(s.Calls); i++ {
		c := &s.Calls[i]
		q.busy, q.priced = append(q.busy, q.busy[i-1]+s.Calls[i-1].Work+c.Travel), q.priced || c.Rate > 0
	}
	q.linked = len(s.Rides) > 0 || s.MaxDuty > 0 || s.Rest.After > 0 && !s.Rest.Driving
	if s.Rest.After == 0 {
		return
	}
	last := len(s.Calls) - 1
	q.strain = slices.Grow(q.strain[:0], last+1)[:last+1]
	q.strain[last] = 0
	for i := last - 1; i >= 0; i-- {
		q.strain[i] = q.strain[i+1] + s.Calls[i+1].Travel + s.toil(i)
	}
}

// toil is what the work at a call counts towards a rest.
func (s *Scheduler) toil(i int) float64 {
	if s.Rest.Driving {
		return 0
	}
	return s.Calls[i].Work
}

func (s *Scheduler) placePauses() {
	q := &s.search
	q.leastLateness, q.leastDuty = 0, 0
	switch {
	case len(s.Breaks) > 0:
		s.place(len(s.Breaks))
	case s.Rest.After > 0:
		s.placeRests()
	default:
		q.legs, q.pausing = q.legs[:0], 0
		s.settle()
	}
}

// placeRests tries ever more rests. Where none is needless, any two stretches in a row are longer than one may be.
func (s *Scheduler) placeRests() {
	q, span := &s.search, s.search.strain[0]
	if !s.Rest.Driving {
		span += max(0, s.lastOpening()-s.Calls[0].Open)
	}
	fewest := max(0, math.Ceil((q.strain[0]-s.Slack)/s.Rest.After)-1)
	for count := fewest; count <= max(fewest, 2*span/s.Rest.After) && count < mostWork && q.work < mostWork; count++ {
		if q.pausing = count * s.Rest.Duration; s.done() {
			return
		}
		s.place(int(count))
	}
}

func (s *Scheduler) lastOpening() (last float64) {
	last = math.Inf(-1)
	for i := range s.Calls {
		c := &s.Calls[i]
		if last = max(last, c.Open); len(c.Windows) > 0 {
			last = max(last, c.Windows[len(c.Windows)-1].Open)
		}
	}
	return last
}

// place tries the legs for so many pauses.
func (s *Scheduler) place(count int) {
	q := &s.search
	if q.work += count * len(s.Calls); q.work > 10*mostWork {
		return
	}
	q.legs, q.pausing = slices.Grow(q.legs[:0], count)[:count], 0
	for k := range count {
		q.pausing += s.pause(k).Duration
	}
	q.failed = slices.Grow(q.failed[:0], (count+1)*len(s.Calls))[:(count+1)*len(s.Calls)]
	for i := range q.failed {
		q.failed[i].free = math.Inf(1)
	}
	q.first, q.reached = true, false
	s.arrive(0, 0, s.Calls[0].Open, 0)
	if q.first = false; q.reached && count > 0 && !s.done() && s.bound() && !s.done() {
		s.arrive(0, 0, s.Calls[0].Open, 0)
	}
}

// bound works out the timetable without pauses, and reports whether there is one.
func (s *Scheduler) bound() bool {
	q, y, rest := &s.search, &s.system, s.Rest
	s.Rest = Rest{}
	y.build(s.Route, nil)
	if s.Rest = rest; !y.rise(s.Calls[0].Open) {
		q.work = mostWork
		return false
	}
	if q.leastLateness = y.lateness(); s.shortest {
		_, q.leastDuty = y.shortestDuty(q.busy[len(q.busy)-1], s.Grain)
	}
	return true
}

// done reports whether no other legs for this many pauses can give a better timetable.
func (s *Scheduler) done() bool {
	q := &s.search
	return s.found && s.Lateness <= q.leastLateness &&
		(!s.shortest || s.Duty <= max(q.leastDuty, q.busy[len(q.busy)-1]+q.pausing)+s.Grain)
}

// arrive goes on from a call, with k pauses taken. Like those below, it reports whether the search is over.
func (s *Scheduler) arrive(i, k int, time, strain float64) (over bool) {
	q, c := &s.search, &s.Calls[i]
	start, _ := earliest(time, c.Window, c.Windows, s.Slack)
	switch {
	case start > math.MaxFloat64 || s.Rest.After > 0 && s.overstrained(i, k, strain):
		return false
	case i == len(s.Calls)-1:
		return k == len(q.legs) && s.finish(start)
	}
	free, travel := start+c.Work, s.Calls[i+1].Travel
	now := state{free: free, there: free + travel, left: travel, strain: strain + s.toil(i)}
	if !q.first {
		q.work++
		return q.work > mostWork || s.drive(i+1, k, now)
	}
	if s.Rest.After == 0 {
		now.strain = 0
	}
	failed := &q.failed[i*(len(q.legs)+1)+k]
	if now.free >= failed.free && now.strain >= failed.strain {
		return false
	}
	*failed = now
	return s.drive(i+1, k, now)
}

// overstrained reports whether a rest is overdue at a call, or those that are left are too few.
func (s *Scheduler) overstrained(i, k int, strain float64) bool {
	q := &s.search
	return strain+s.toil(i) > s.Rest.After+s.Slack ||
		strain+q.strain[i] > float64(len(q.legs)-k+1)*(s.Rest.After+s.Slack)
}

// drive takes the next pause on the way to a call, or leaves it for later: first whichever looks to lose less time.
func (s *Scheduler) drive(i, k int, now state) (over bool) {
	arrival, strain := max(now.free, now.there), now.strain+now.left
	if k == len(s.search.legs) {
		return s.arrive(i, k, arrival, strain)
	}
	pause, opens := s.pause(k), s.Calls[i].Open
	start, _ := earliest(now.free, always, pause.Windows, s.Slack)
	switch {
	case start > math.MaxFloat64:
		return false
	case k < len(s.Breaks) && s.Calls[i].Barred>>k&1 != 0:
		return s.arrive(i, k, arrival, strain)
	case k < len(s.Breaks) && start <= max(arrival, opens) || arrival+pause.Duration <= opens:
		return s.take(i, k, now, start) || s.arrive(i, k, arrival, strain)
	default:
		return s.arrive(i, k, arrival, strain) || s.take(i, k, now, start)
	}
}

func (s *Scheduler) take(i, k int, now state, start float64) (over bool) {
	duration := s.pause(k).Duration
	s.search.legs[k] = i
	left := max(0, now.left-max(0, s.Rest.After-now.strain))
	return s.drive(i, k+1, state{free: start + duration, there: now.there + duration, left: left})
}

// finish judges a choice of legs whose earliest times meet every window.
func (s *Scheduler) finish(end float64) (over bool) {
	q := &s.search
	if q.reached = true; !q.linked && !q.priced && !s.shortest {
		s.keep(0, end-s.Calls[0].Open, s.Calls[0].Open)
		return true
	}
	q.work += len(s.Calls)
	s.settle()
	return q.first || s.done()
}

// settle finds the best times for the legs at hand.
func (s *Scheduler) settle() {
	q, y := &s.search, &s.system
	if y.build(s.Route, q.legs); !y.rise(s.Calls[0].Open) {
		return
	}
	const crumb = 1e-12
	lateness, departure, duty := y.lateness(), y.departure(), y.end()-y.departure()
	if lateness > s.Lateness*(1+crumb) {
		return
	}
	if s.shortest {
		departure, duty = y.shortestDuty(max(q.leastDuty, q.busy[len(q.busy)-1]+q.pausing), s.Grain)
	}
	if lateness < s.Lateness*(1-crumb) || duty < s.Duty-s.Grain {
		s.keep(lateness, duty, departure)
	}
}

func (s *Scheduler) keep(lateness, duty, departure float64) {
	s.found, s.Lateness, s.Duty = true, lateness, duty
	s.best = choice{append(s.best.legs[:0], s.search.legs...), departure}
}
