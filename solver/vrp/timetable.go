package vrp

import (
	"iter"
	"math"
	"slices"
)

// A Visit is one line of a route's timetable.
type Visit struct {
	Stop      int     // index in [Instance.Stops], or [Nowhere]
	Arrival   float64 // when the vehicle gets there
	Start     float64 // when work starts: the arrival, or the opening if that is later
	Departure float64 // when service ends
	Delivered float64 // the first kind of load delivered so far, this stop's included
	Distance  float64 // the distance driven so far
	Setup     float64 // the first part of the work, before the service
	Late      float64 // how long after it is due the work starts, where that has a price
	Reload    bool    // whether it is to a depot, between two trips
}

// Wait returns the time spent waiting for the stop to open.
func (v Visit) Wait() float64 { return v.Start - v.Arrival }

func (v *Visit) stranded() bool { return v.Arrival > math.MaxFloat64 || v.Distance > math.MaxFloat64 }

// A Timetable is a route as it is driven.
type Timetable struct {
	// Type is the vehicle's, by index in [Instance.Fleet].
	Type int
	// Visits holds the start, each customer and reload, and the end. A start or an end that is [Nowhere] is listed all
	// the same.
	Visits []Visit
	// Pauses holds the breaks or the rests, in order. A visit's arrival follows those on the way to it.
	Pauses []Pause
	// Trips is one more than the reloads.
	Trips int
	// Aboard is by kind of load, then by visit: what the vehicle carries as it leaves.
	Aboard [][]float64

	Distance float64
	// Duty runs from the departure to the end. It is the sum of the four others. Reloading is handling.
	Duty, Driving, Handling, Waiting, Resting float64
	// Lateness is summed over the visits, and Overtime is the time that is paid as such.
	Lateness, Overtime float64
	// Cost is the vehicle's costs and tolls, and the Charges.
	Cost    float64
	Charges Charges

	tolls        float64
	legs         []Leg  // to each visit but the first
	lanes, spare []lane // memory for tarry
	arranger     *arranger
	restless     bool // whether its pauses could not be fitted in

	ties   []Tie
	places []int // by stop: its visit on the last route that had it
	rides  []ride
}

// Served returns the visits between the start and the end: to customers, and to reload.
func (t *Timetable) Served() []Visit { return t.Visits[1 : len(t.Visits)-1] }

// Customers returns how many the route serves.
func (t *Timetable) Customers() int { return len(t.Visits) - 1 - t.Trips }

// Timetables returns a timetable for each route of a solution. A route is no later than it must be, and pays as
// little for lateness as it can. Given that, it leaves at the first of the times that make its duty shortest. An empty
// route has no visits. The routes must name only stops and types of the instance.
func (in *Instance) Timetables(s Solution) []Timetable {
	fleet, timetables := in.Fleet(), make([]Timetable, len(s.Routes))
	var shared Timetable
	shared.bind(in)
	for r, route := range s.Routes {
		t := &timetables[r]
		if t.Type = s.Type(r); len(route) > 0 {
			t.ties, t.places = shared.ties, shared.places
			t.draw(in, &fleet[t.Type], route, true)
		}
	}
	return timetables
}

// Schedule yields the visits of a route that leaves as early as it may, on a vehicle of the first type: one for each
// customer, then one for the end. It yields nothing for an empty route. The route must name only stops of the instance.
func (in *Instance) Schedule(route []int) iter.Seq[Visit] {
	return func(yield func(Visit) bool) {
		if len(route) == 0 {
			return
		}
		v := &VehicleType{}
		if len(in.Types) > 0 {
			v = &in.Types[0]
		}
		departure, _ := in.Hours(v)
		travel, last := in.Travel(v), Visit{Stop: v.Start, Departure: departure.Open}
		for _, stop := range route {
			if in.serve(v, &last, stop, travel.Leg(last.Stop, stop)); !yield(last) {
				return
			}
		}
		last.reach(v.End, travel.Leg(last.Stop, v.End))
		last.waitFor(in.hoursAt(v.End).Open)
		yield(last)
	}
}

// draw fills in the timetable, in the memory that it has. The route leaves as early as it may, unless it should tarry.
func (t *Timetable) draw(in *Instance, v *VehicleType, route []int, tarry bool) {
	t.legs, t.Visits = resize(t.legs, len(route)+1), resize(t.Visits, len(route)+2)
	travel, from := in.Travel(v), v.Start
	for i, to := range route {
		t.legs[i], from = travel.Leg(from, to), to
	}
	t.legs[len(route)] = travel.Leg(from, v.End)

	departure, _ := in.Hours(v)
	t.follow(in, v, route, max(departure.Open, in.release(route, 0)))
	t.findRides(route)
	t.weigh(in, route)
	t.Pauses, t.Resting, t.restless = t.Pauses[:0], 0, false
	switch {
	case t.end().stranded():
	case t.needsArranging(in, v, route):
		t.arrange(in, v, route, tarry)
	case tarry && t.Waiting > 0:
		t.tarry(in, v, route)
	}
	t.Lateness, t.Overtime = 0, 0
	t.Charges = Charges{Handovers: t.handovers(route), Unevenness: t.unevenness(in, route)}
	t.chargeLateness(in, v, route)
	t.Cost = v.Costs.of(t)
}

func resize[T any](list []T, n int) []T { return slices.Grow(list[:0], n)[:n] }

func (t *Timetable) end() *Visit { return &t.Visits[len(t.Visits)-1] }

// follow drives the route from a departure, and does everything as early as it can be done.
func (t *Timetable) follow(in *Instance, v *VehicleType, route []int, departure float64) {
	t.Visits[0] = Visit{Stop: v.Start, Arrival: departure, Start: departure, Departure: departure}
	t.Driving, t.Handling, t.Waiting, t.tolls, t.Trips = 0, 0, 0, 0, 1
	for i, leg := range t.legs {
		visit := &t.Visits[i+1]
		switch *visit = t.Visits[i]; {
		case i == len(route):
			visit.reach(v.End, leg)
			visit.waitFor(in.hoursAt(v.End).Open)
		case len(v.Reloads) == 0 || in.isCustomer(route[i]):
			t.Handling += in.serve(v, visit, route[i], leg)
		default:
			t.Handling, t.Trips = t.Handling+in.reload(v, visit, route[i], leg, in.release(route, i+1)), t.Trips+1
		}
		if t.Driving, t.tolls = t.Driving+leg.Duration, t.tolls+leg.Toll; visit.Start > visit.Arrival {
			t.Waiting += visit.Wait()
		}
	}
	t.Distance, t.Duty = t.end().Distance, t.end().Start-departure
}

// serve turns a visit into the next, which is to a customer, and returns the time spent working there.
func (in *Instance) serve(v *VehicleType, visit *Visit, to int, leg Leg) float64 {
	stop, from := &in.Stops[to], visit.Stop
	visit.reach(to, leg)
	visit.waitFor(stop.windowAt(visit.Arrival).Open)
	work := stop.handling(v.Class)
	if work.Setup > 0 && !in.SamePlace(from, to) {
		visit.Setup = work.Setup
	}
	visit.Departure += visit.Setup + work.Service
	visit.Delivered += stop.delivery(0)
	return visit.Setup + work.Service
}

func (v *Visit) reach(stop int, leg Leg) {
	v.Stop, v.Arrival, v.Distance, v.Setup = stop, v.Departure+leg.Duration, v.Distance+leg.Distance, 0
	v.Reload = false
}

func (v *Visit) waitFor(opening float64) {
	if v.Start = v.Arrival; opening > v.Arrival {
		v.Start = opening
	}
	v.Departure = v.Start
}
