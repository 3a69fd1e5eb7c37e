package schedule

import (
	"cmp"
	"math"
	"slices"
)

// A sweep chooses the legs of the pauses. It follows every timetable along the route at once, as labels, and drops
// each label that another beats.
type sweep struct {
	*Route
	// The columns, each zero if it is not needed. From forced on, a rule may force them to be later.
	left, rested, resting, forced, width int
	boarded                              []int // by ride

	starting, ending []int     // the rides, by their first call and by their last
	free             []int     // columns
	closes           []float64 // by call: the latest start that can meet the windows after it
	lastOpening      float64
	ahead            float64 // the driving after the present leg
	priced           []*Call // that have rows

	front, arrived, paused, spare []*label
	trails                        []trail
	endings                       []ending
	legs                          []int
}

// A trail is a pause on the way to a call, after another.
type trail struct {
	call, before int
}

func (w *sweep) run(s *Scheduler) {
	w.Route, w.ahead, w.priced, w.trails = s.Route, s.survey.driving, w.priced[:0], append(w.trails[:0], trail{})
	w.numberColumns(s.shortest)
	w.findCloses()
	w.depart()
	starting, ending, riding := w.starting, w.ending, 0
	for i := 1; i < len(w.Calls) && len(w.front) > 0; i++ {
		v := visit{Call: &w.Calls[i], index: i, busy: s.survey.allBusy() - s.survey.busy[i]}
		v.starting, starting = w.cut(starting, func(r *Ride) bool { return r.From == i })
		v.ending, ending = w.cut(ending, func(r *Ride) bool { return r.To == i })
		riding += len(v.starting) - len(v.ending)
		v.hasRow = v.Rate > 0 && (riding > 0 || w.MaxDuty > 0 || w.rested != zero)
		w.ahead -= v.Travel
		w.advance(&v)
	}
	w.finish(s)
}

// cut takes the rides that pass a test off the head of a list.
func (w *sweep) cut(rides []int, passes func(*Ride) bool) (head, rest []int) {
	n := 0
	for n < len(rides) && passes(&w.Rides[rides[n]]) {
		n++
	}
	return rides[:n], rides[n:]
}

func (w *sweep) numberColumns(shortest bool) {
	w.left, w.rested, w.resting, w.forced, w.width = zero, zero, zero, 1, 1
	if shortest || w.MaxDuty > 0 {
		if w.left, w.width = 1, 2; w.MaxDuty == 0 {
			w.forced = 2
		}
	}
	if w.restsFromDuty() {
		w.rested, w.resting, w.width = w.width, w.width+1, w.width+2
	}
	w.starting, w.boarded, w.free = w.starting[:0], resize(w.boarded, len(w.Rides)), w.free[:0]
	for i := range w.Rides {
		w.starting = append(w.starting, i)
	}
	w.ending = append(w.ending[:0], w.starting...)
	slices.SortFunc(w.starting, func(a, b int) int { return w.Rides[a].From - w.Rides[b].From })
	slices.SortFunc(w.ending, func(a, b int) int { return w.Rides[a].To - w.Rides[b].To })
	ending := w.ending
	for _, ride := range w.starting {
		for ; w.Rides[ending[0]].To < w.Rides[ride].From; ending = ending[1:] {
			w.free = append(w.free, w.boarded[ending[0]])
		}
		if len(w.free) == 0 {
			w.free, w.width = append(w.free, w.width), w.width+1
		}
		w.boarded[ride], w.free = w.free[len(w.free)-1], w.free[:len(w.free)-1]
	}
}

func (w *sweep) findCloses() {
	w.closes, w.lastOpening = resize(w.closes, len(w.Calls)), math.Inf(-1)
	closes := math.Inf(1)
	for i := len(w.Calls) - 1; i >= 0; i-- {
		c := &w.Calls[i]
		closes, w.lastOpening = min(c.Close, closes-c.Work), max(w.lastOpening, c.Open)
		if n := len(c.Windows); n > 0 {
			closes, w.lastOpening = min(closes, c.Windows[n-1].Close), max(w.lastOpening, c.Windows[n-1].Open)
		}
		w.closes[i], closes = min(c.Close, closes+w.Slack), closes-c.Travel
	}
}

func (w *sweep) depart() {
	l := w.newLabel()
	*l = label{cells: resize(l.cells, fixedRows*w.width), width: w.width}
	for column := range w.width {
		l.forget(column)
	}
	l.mark(w.left)
	l.mark(w.rested)
	l.cells[zero], l.row(now)[zero] = 0, w.Calls[0].Open
	if w.front = w.front[:0]; l.limit(zero, w.closes[0], w.Slack) {
		l.pass(now, w.Calls[0].Work)
		w.front = append(w.front, l)
	}
}

// An ending is what a label comes to.
type ending struct {
	*label
	lateness, duty float64
}

// finish gives the scheduler the legs of the best label. It takes the next only if rounding spoils those.
func (w *sweep) finish(s *Scheduler) {
	w.endings = w.endings[:0]
	for _, l := range w.front {
		e := ending{label: l, lateness: w.price(l)}
		if s.shortest {
			e.duty = max(l.gap(now, w.left), l.earliest()-w.latest(l, w.left))
		}
		w.endings = append(w.endings, e)
	}
	slices.SortStableFunc(w.endings, w.compare)
	for _, e := range w.endings {
		w.legs = resize(w.legs, e.pauses)
		for k, at := e.pauses-1, e.trail; k >= 0; k, at = k-1, w.trails[at].before {
			w.legs[k] = w.trails[at].call
		}
		if s.settle(w.legs, e.duty) {
			break
		}
	}
	w.spare = append(w.spare, w.front...)
}

func (w *sweep) compare(a, b ending) int {
	switch {
	case cheaper(a.lateness, b.lateness) || cheaper(b.lateness, a.lateness):
		return cmp.Compare(a.lateness, b.lateness)
	case math.Abs(a.duty-b.duty) > w.Grain:
		return cmp.Compare(a.duty, b.duty)
	default:
		return cmp.Or(a.pauses-b.pauses, cmp.Compare(a.earliest(), b.earliest()))
	}
}
