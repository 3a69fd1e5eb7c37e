package quick

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// insert returns a feasible tour that also has a task, or nil if it finds none that is worth its price.
func (w *weaver) insert(r *tour, k *task) (best *tour) {
	w.work++
	few := w.few
	if w.ties[k.parts[0].stop].Urgent() {
		few = mostPlaces
	}
	for parts := range k.ways {
		if !w.mayServe(r, parts) {
			continue
		}
		checks := 3*few + 2*len(parts)
		if longer := w.insertParts(r, parts, few, &checks); longer != nil && (best == nil || longer.price < best.price) {
			best = longer
		}
	}
	if best != nil && r.feasible && best.price-r.price >= k.worth {
		return nil
	}
	return best
}

// ways yields each list of parts that serves the task.
func (k *task) ways(yield func([]part) bool) {
	if !k.choice {
		yield(k.parts)
		return
	}
	slices.Chunk(k.parts, 1)(yield)
}

// mayServe applies the rules that do not depend on the place.
func (w *weaver) mayServe(r *tour, parts []part) bool {
	v, stops := &w.fleet[r.vehicle], len(r.route)+1-r.trips
	for _, p := range parts {
		for _, stop := range p.appendTo(make([]int, 0, 2)) {
			_, lacks := v.Lacks(&w.in.Stops[stop])
			if stops++; lacks || w.ties[stop].Locked && w.ties[stop].Type != r.vehicle {
				return false
			}
		}
	}
	return v.MaxStops == 0 || stops <= v.MaxStops
}

// insertParts tries a few places for each part in turn, on a new trip if it must, until the checks are used up.
func (w *weaver) insertParts(r *tour, parts []part, few int, checks *int) *tour {
	longer := w.insertWithin(r, parts, few, checks)
	if longer != nil || *checks <= 0 {
		return longer
	}
	for _, reloaded := range w.withNewTrip(r) {
		if longer = w.insertWithin(reloaded, parts, few, checks); longer != nil {
			break
		}
	}
	return longer
}

func (w *weaver) insertWithin(r *tour, parts []part, few int, checks *int) *tour {
	for _, at := range w.places(r, parts[0], few) {
		if *checks--; *checks < 0 {
			break
		}
		longer, timetable := w.check(r.vehicle, at.put(parts[0], r.route))
		if len(parts) > 1 {
			if longer = w.insertParts(w.measure(longer, timetable), parts[1:], few, checks); longer != nil {
				return longer
			}
		} else if longer.feasible {
			return w.measure(longer, timetable)
		}
	}
	return nil
}

// appendAll returns a feasible tour that serves tasks after all its others, or nil.
func (w *weaver) appendAll(r *tour, tasks []*task) *tour {
	route := slices.Clone(r.route)
	for _, k := range tasks {
		for parts := range k.ways {
			for _, p := range parts {
				route = p.appendTo(route)
			}
			break
		}
	}
	if n := len(r.route); w.position(route[n-1]) == vrp.Last {
		route = append(slices.Delete(route, n-1, n), r.route[n-1])
	}
	if longer, timetable := w.check(r.vehicle, route); longer.feasible && longer.price-r.price < worth(tasks) {
		return w.measure(longer, timetable)
	}
	return nil
}
