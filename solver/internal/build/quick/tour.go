package quick

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A tour is a route, with enough of its times and loads to rule out most places without asking the checker. It never
// changes.
type tour struct {
	vehicle  int // its type
	route    []int
	feasible bool
	price    float64 // under the objective
	distance float64
	trips    int

	calls []call   // the start, each stop, and the end; gap i follows call i
	rooms [][]room // by kind of load, then by gap
	gaps  span     // that may be filled

	reloaded []*tour // the same with an empty trip at either end, once they are needed
}

// A call's times know nothing of pauses, and of several windows only the first opening and the last close.
type call struct {
	stop         int
	onward       vrp.Leg
	opens, work  float64
	done, latest float64 // the earliest end of its work, and the latest start
	trip         int     // the call at which its trip begins
}

// A room is what more can be aboard: in a gap, on its trip up to there, and from there on.
type room struct {
	here, before, after float64
}

// A span is the gaps from first to last.
type span struct {
	first, last int
}

// check returns a tour that is not yet measured, and its timetable, which is good until the next call.
func (w *weaver) check(t int, route []int) (*tour, *vrp.Timetable) {
	timetable, feasible := w.checker.Try(t, route)
	if w.work += checkWork * (len(route) + 2); w.fleet[t].Rest != nil {
		w.work += restWork * (len(route) + 2)
	}
	r := &tour{
		vehicle: t, route: route, feasible: feasible, trips: timetable.Trips,
		price: timetable.Distance, distance: timetable.Distance,
	}
	if w.in.Objective == vrp.Cost {
		r.price = timetable.Cost
	}
	return r, timetable
}

// emptyTour returns that of an idle vehicle.
func (w *weaver) emptyTour(t int) *tour {
	if w.empty[t] == nil {
		v := &w.fleet[t]
		w.empty[t] = w.measure(&tour{vehicle: t, trips: 1}, &vrp.Timetable{
			Visits: []vrp.Visit{{Stop: v.Start}, {Stop: v.End}},
			Aboard: slices.Repeat([][]float64{{0, 0}}, w.in.LoadKinds()),
		})
	}
	return w.empty[t]
}

func (w *weaver) measure(r *tour, timetable *vrp.Timetable) *tour {
	r.calls, r.gaps = make([]call, len(timetable.Visits)), span{len(w.heads[r.vehicle]), len(r.route)}
	for i, visit := range timetable.Visits {
		c := &r.calls[i]
		if c.stop, c.trip = visit.Stop, i; visit.Start <= math.MaxFloat64 {
			c.work = visit.Departure - visit.Start
		}
		if i > 0 && !visit.Reload {
			c.trip = r.calls[i-1].trip
		}
		if i > 0 && len(r.route) > 0 {
			r.calls[i-1].onward = w.travels[r.vehicle].Leg(r.calls[i-1].stop, c.stop)
		}
	}
	w.measureTimes(r)
	for kind, capacity := range w.fleet[r.vehicle].Capacities {
		r.rooms = append(r.rooms, r.measureRooms(capacity, timetable.Aboard[kind]))
	}
	return r
}

func (w *weaver) measureTimes(r *tour) {
	calls, last := r.calls, len(r.calls)-1
	departure, end := w.in.Hours(&w.fleet[r.vehicle])
	calls[0].opens, calls[0].latest = departure.Open, departure.Close
	calls[last].opens, calls[last].latest = end.Open, end.Close
	for i := 1; i < last; i++ {
		c, trip := &calls[i], &calls[calls[i].trip]
		c.opens, c.latest = w.hours[c.stop].Open, w.hours[c.stop].Close
		if release := needs(&w.in.Stops[c.stop]).Release; release > 0 {
			trip.opens = max(trip.opens, release)
		}
	}
	calls[0].done = calls[0].opens
	for i := 1; i <= last; i++ {
		calls[i].done = max(calls[i].opens, calls[i-1].done+calls[i-1].onward.Duration) + calls[i].work
	}
	for i := last - 1; i >= 0; i-- {
		if calls[i].onward.Duration <= math.MaxFloat64 {
			calls[i].latest = min(calls[i].latest, calls[i+1].latest-calls[i].onward.Duration-calls[i].work)
		}
	}
}

func (r *tour) measureRooms(capacity float64, aboard []float64) []room {
	rooms := make([]room, len(r.calls)-1)
	for i := range rooms {
		free := capacity + vrp.Tolerance - aboard[i]
		if rooms[i] = (room{free, free, free}); r.calls[i].trip < i {
			rooms[i].before = min(free, rooms[i-1].before)
		}
	}
	for i := len(rooms) - 1; i > 0; i-- {
		if r.calls[i].trip < i {
			rooms[i-1].after = min(rooms[i-1].after, rooms[i].after)
		}
	}
	return rooms
}

// withNewTrip returns the tour with an empty trip after its last, and with one before its first, if it may have those.
func (w *weaver) withNewTrip(r *tour) []*tour {
	v, n := &w.fleet[r.vehicle], len(r.route)
	if r.reloaded != nil || n == 0 || len(v.Reloads) == 0 || r.trips == v.MaxTrips {
		return r.reloaded
	}
	travel := &w.travels[r.vehicle]
	add := func(at, neighbour, gap int) {
		depot := sortedBy(v.Reloads, func(depot int) float64 { return travel.Leg(neighbour, depot).Distance })[0]
		longer := w.measure(w.check(r.vehicle, slices.Concat(r.route[:at], []int{depot}, r.route[at:])))
		longer.gaps, r.reloaded = span{gap, gap}, append(r.reloaded, longer)
	}
	if add(n, r.route[n-1], n+1); r.gaps.first == 0 {
		add(0, r.route[0], 0)
	}
	return r.reloaded
}
