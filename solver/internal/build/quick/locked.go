package quick

import (
	"math"
	"slices"
)

// mostRetries is how often a vehicle starts again for the sake of the locked tasks that did not fit.
const mostRetries = 6

// serveOwn gives a type its head and its own tasks, and returns those that do not fit.
func (w *weaver) serveOwn(t int, tasks []*task, work int) []*task {
	var begun *tour
	if len(w.slots[t]) > 0 {
		begun = w.tours[w.slots[t][0]]
	} else if begun = w.begin(t, tasks); len(begun.route) > 0 {
		tasks = begun.without(tasks)
		w.take(t)
		w.keep(begun)
	}
	idle := func() []int { return []int{t}[:min(1, w.left[t])] }
	leftOver := w.spread(w.serve(slices.Clone(tasks), slices.Clone(w.slots[t]), idle), w.slots[t], work)
	if w.fleet[t].Count == 1 && len(w.slots[t]) == 1 {
		leftOver = w.retry(w.slots[t][0], begun, tasks, leftOver, work)
	}
	return leftOver
}

// begin returns a type's head, followed by the stops that are locked in an order if that is feasible. A head that
// cannot be driven alone gets all the locked tasks at once, or else stays infeasible.
func (w *weaver) begin(t int, tasks []*task) *tour {
	head, all := w.heads[t], task{worth: math.Inf(1)}
	var ranked []int
	for _, k := range tasks {
		for i := 0; i < len(k.parts) && !k.choice && w.ties[k.parts[0].stop].Urgent(); i++ {
			all.parts, ranked = append(all.parts, k.parts[i]), k.parts[i].appendTo(ranked)
		}
	}
	ranked = slices.DeleteFunc(ranked, func(stop int) bool { return w.ties[stop].Rank == 0 })
	if slices.SortFunc(ranked, func(a, b int) int { return w.ties[a].Rank - w.ties[b].Rank }); len(ranked) > 0 {
		if r, timetable := w.check(t, slices.Concat(head, ranked)); r.feasible {
			return w.measure(r, timetable)
		}
	}
	if len(head) == 0 {
		return w.emptyTour(t)
	}
	r := w.measure(w.check(t, slices.Clone(head)))
	if !r.feasible && len(all.parts) > 0 && len(all.parts) < w.long {
		if longer := w.insert(r, &all); longer != nil {
			return longer
		}
	}
	return r
}

// without returns the tasks that the tour does not serve.
func (r *tour) without(tasks []*task) []*task {
	served := make(map[int]bool, len(r.route))
	for _, stop := range r.route {
		served[stop] = true
	}
	return slices.DeleteFunc(slices.Clone(tasks), func(k *task) bool {
		return slices.ContainsFunc(k.parts, func(p part) bool { return served[p.stop] })
	})
}

// retry fills a slot again from its beginning, each time with the tasks first that were left over, and keeps the best.
func (w *weaver) retry(slot int, begun *tour, tasks, leftOver []*task, work int) []*task {
	failed, end := leftOver, w.work+work
	for i := 0; i < mostRetries && locked(leftOver) > 0 && len(tasks) < w.long && w.work < end; i++ {
		others := slices.DeleteFunc(slices.Clone(tasks), func(k *task) bool { return slices.Contains(failed, k) })
		r := begun
		tasks, failed = slices.Concat(failed, others), nil
		for _, k := range tasks {
			if longer := w.insert(r, k); longer != nil {
				r = longer
			} else {
				failed = append(failed, k)
			}
		}
		if r.feasible && locked(failed) < locked(leftOver) {
			w.tours[slot], leftOver = r, failed
		}
	}
	return leftOver
}

// locked returns how many customers of some tasks are locked to a vehicle.
func locked(tasks []*task) (count int) {
	for _, k := range tasks {
		count += k.locked
	}
	return count
}
