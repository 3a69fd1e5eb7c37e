package quick

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// Work is counted in gaps that are looked at.
const (
	checkWork, restWork = 8, 64 // of the checker for each visit, and more where the driver must rest
	// Each customer that a route takes earns it a share of missWork, but at most mostCredit, to spend on tasks that do
	// not fit. The time then hardly grows with the day.
	missWork, mostCredit = 20_000_000, 20_000
	// longWork, over the number of customers, is the length from which a route takes tasks in batches.
	longWork = 2_000_000
	// spreadWork is shared among the tasks that are left over.
	spreadWork = 5_000_000
	// The checker is asked about so many places for a task: the most on a small day, or if it is locked.
	fewestPlaces, mostPlaces = 2, 12
)

// A weaver inserts tasks into one route after another.
type weaver struct {
	*yard
	ties    []vrp.Tie
	hours   []vrp.Window // by stop
	heads   [][]int      // by type, like the next two
	travels []vrp.Travel
	empty   []*tour

	few, credit, long int
	work              int

	tours []*tour
	slots [][]int // by type: its tours
}

// weave completes a solution. Tasks that belong to a type come first, and those that fit nowhere get a second chance.
func weave(in *vrp.Instance, ties []vrp.Tie, s vrp.Solution) (woven vrp.Solution) {
	w := newWeaver(in, ties, s)
	own, waiting := w.sortOwn(w.listTasks(s))
	var open []int
	for t, tasks := range own {
		if len(tasks)+len(w.heads[t]) > 0 {
			waiting = append(waiting, w.serveOwn(t, tasks, spreadWork*len(tasks)/in.Customers())...)
			open = append(open, w.slots[t][max(0, len(w.slots[t])-1):]...)
		}
	}
	sortByImportance(waiting)
	waiting = w.serve(waiting, open, func() []int { return w.idle })
	w.spread(waiting, slices.Concat(w.slots...), spreadWork)
	for _, r := range w.tours {
		if r.feasible {
			w.addRoute(&woven, r.vehicle, r.route)
		}
	}
	return woven
}

func newWeaver(in *vrp.Instance, ties []vrp.Tie, s vrp.Solution) *weaver {
	n := max(1, in.Customers())
	w := &weaver{yard: newYard(in, s), ties: ties, credit: min(missWork/n, mostCredit), long: longWork / n}
	w.few = min(max(w.misses/8, fewestPlaces), mostPlaces)
	w.empty, w.slots = make([]*tour, len(w.fleet)), make([][]int, len(w.fleet))
	for i := range in.Stops {
		w.hours = append(w.hours, in.Stops[i].Hours())
	}
	for t := range w.fleet {
		w.heads, w.travels = append(w.heads, in.Head(t)), append(w.travels, in.Travel(&w.fleet[t]))
	}
	for r, route := range s.Routes {
		w.keep(w.measure(w.check(s.Type(r), route)))
	}
	return w
}

func (w *weaver) keep(r *tour) {
	w.slots[r.vehicle], w.tours = append(w.slots[r.vehicle], len(w.tours)), append(w.tours, r)
}

// serve fills a route for the first task that waits, again and again, and returns those that are left over. It uses
// the tours in the open slots before any idle vehicle.
func (w *weaver) serve(waiting []*task, open []int, idle func() []int) (leftOver []*task) {
	for len(waiting) > 0 {
		k := waiting[0]
		waiting = waiting[1:]
		if r, i := w.audition(k, len(open), func(i int) *tour { return w.tours[open[i]] }); r != nil {
			w.tours[open[i]], _, waiting = w.fill(r, waiting)
			open = slices.Delete(open, i, i+1)
			continue
		}
		types, taken := idle(), []*task(nil)
		r, _ := w.audition(k, len(types), func(i int) *tour { return w.emptyTour(types[i]) })
		if r != nil {
			r, taken, waiting = w.fill(r, waiting)
		}
		if taken = append(taken, k); r != nil && r.price < worth(taken)+w.in.Fairness.Idle {
			w.take(r.vehicle)
			w.keep(r)
		} else {
			leftOver = append(leftOver, taken...)
		}
	}
	return leftOver
}

func worth(tasks []*task) (sum float64) {
	for _, k := range tasks {
		sum += k.worth
	}
	return sum
}

// audition inserts a task into some of so many tours, and returns the one to which it adds least, or nil.
func (w *weaver) audition(k *task, tours int, host func(int) *tour) (best *tour, which int) {
	least := math.Inf(1)
	for n := range min(auditions+w.misses, tours) {
		i := (k.parts[0].stop + n) % tours
		if longer := w.insert(host(i), k); longer != nil && added(host(i), longer) < least {
			best, which, least = longer, i, added(host(i), longer)
		}
	}
	return best, which
}

// added returns the price of a longer tour over a shorter. Nothing is better than to make a locked head feasible.
func added(r, longer *tour) float64 {
	if len(r.route) > 0 && !r.feasible {
		return math.Inf(-1)
	}
	return longer.price - r.price
}

// fill gives a tour the waiting tasks that fit, while it has credit. Whoever is passed by stays first in the queue.
func (w *weaver) fill(r *tour, waiting []*task) (full *tour, taken, rest []*task) {
	var passed []*task
	rest = waiting
	for credit, batch := w.credit*len(r.route), 1; len(rest) > 0 && credit > 0; {
		var longer *tour
		before, long := w.work, len(r.route) >= w.long
		if batch = min(batch, len(rest)); batch > 1 {
			longer = w.appendAll(r, rest[:batch])
		} else {
			longer = w.insert(r, rest[0])
		}
		if longer == nil || long {
			credit -= w.work - before
		}
		switch {
		case longer != nil:
			credit += w.credit * (len(longer.route) - len(r.route))
			if r, taken, rest = longer, append(taken, rest[:batch]...), rest[batch:]; long {
				batch *= 4
			}
		case batch > 1:
			batch = max(1, batch/8)
		default:
			passed, rest = append(passed, rest[0]), rest[1:]
		}
	}
	rest = waiting[len(taken):]
	copy(rest, passed)
	return r, taken, rest
}

// spread gives each task to the tour to which it adds least, of as many as its share of the work allows. It returns
// those that fit none.
func (w *weaver) spread(tasks []*task, slots []int, work int) (leftOver []*task) {
	end, from := w.work+work, 0
	for n, k := range tasks {
		var best *tour
		least, until, first := math.Inf(1), w.work+(end-w.work)/(len(tasks)-n), from
		for i := 0; i < len(slots) && w.work <= until; i++ {
			at := (first + i) % len(slots)
			r := w.tours[slots[at]]
			if longer := w.insert(r, k); longer != nil && added(r, longer) < least {
				best, least, from = longer, added(r, longer), at
			} else if best == nil {
				from = at + 1
			}
		}
		if best != nil {
			w.tours[slots[from]] = best
		} else {
			leftOver = append(leftOver, k)
		}
	}
	return leftOver
}
