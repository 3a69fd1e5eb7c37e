package vrp

import (
	"iter"
	"math"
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
}

// Wait returns the time spent waiting for the stop to open.
func (v Visit) Wait() float64 { return v.Start - v.Arrival }

func (v Visit) stranded() bool { return math.IsInf(v.Arrival, 1) || math.IsInf(v.Distance, 1) }

// A Timetable is a route as it is driven.
type Timetable struct {
	// Type is the vehicle's, by index in [Instance.Fleet].
	Type int
	// Visits holds the start, each customer, and the end. A start or an end that is [Nowhere] is listed all the same.
	Visits []Visit
	// Aboard is by kind of load, then by visit: what the vehicle carries as it leaves.
	Aboard [][]float64

	Distance float64
	// Duty runs from the departure to the end. It is the sum of the three others.
	Duty, Driving, Handling, Waiting float64
	// Cost is the vehicle's costs and tolls.
	Cost float64

	tolls float64
	legs  []Leg // to each visit but the first
}

// Served returns the visits to customers.
func (t *Timetable) Served() []Visit { return t.Visits[1 : len(t.Visits)-1] }

// Timetables returns a timetable for each route of a solution. A route leaves at the first of the times that make its
// duty shortest, and one that is late is no later than it must be. An empty route has no visits. The routes must name
// only stops and types of the instance.
func (in *Instance) Timetables(s Solution) []Timetable {
	fleet, timetables := in.Fleet(), make([]Timetable, len(s.Routes))
	for r, route := range s.Routes {
		t := &timetables[r]
		if t.Type = s.Type(r); len(route) > 0 {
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
		var t Timetable
		t.draw(in, &in.Fleet()[0], route, false)
		for _, visit := range t.Visits[1:] {
			if !yield(visit) {
				return
			}
		}
	}
}

// draw fills in the timetable, in the memory that it has. The route leaves as early as it may, unless it should tarry.
func (t *Timetable) draw(in *Instance, v *VehicleType, route []int, tarry bool) {
	travel, from := in.Travel(v), v.Start
	t.legs = t.legs[:0]
	for _, to := range route {
		t.legs, from = append(t.legs, travel.Leg(from, to)), to
	}
	t.legs = append(t.legs, travel.Leg(from, v.End))

	departure, _ := in.Hours(v)
	t.follow(in, v, route, departure.Open)
	if tarry && t.Waiting > 0 && !t.Visits[len(t.Visits)-1].stranded() {
		t.follow(in, v, route, t.bestDeparture(in, v))
	}
	t.weigh(in, route)
	t.Cost = v.Costs.of(t)
}

// follow drives the route from a departure, and does everything as early as it can be done.
func (t *Timetable) follow(in *Instance, v *VehicleType, route []int, departure float64) {
	t.Visits = append(t.Visits[:0], Visit{Stop: v.Start, Arrival: departure, Start: departure, Departure: departure})
	t.Driving, t.Handling, t.Waiting, t.tolls = 0, 0, 0, 0
	for _, stop := range route {
		t.serve(in, v, t.drive(stop))
	}
	end := t.drive(v.End)
	t.wait(end, in.hoursAt(v.End).Open)
	t.Distance, t.Duty = end.Distance, end.Start-departure
}

// drive adds a visit, as it stands on arrival.
func (t *Timetable) drive(to int) *Visit {
	from, leg := t.Visits[len(t.Visits)-1], t.legs[len(t.Visits)-1]
	t.Driving, t.tolls = t.Driving+leg.Duration, t.tolls+leg.Toll
	t.Visits = append(t.Visits, Visit{
		Stop: to, Arrival: from.Departure + leg.Duration, Delivered: from.Delivered, Distance: from.Distance + leg.Distance,
	})
	return &t.Visits[len(t.Visits)-1]
}

func (t *Timetable) wait(visit *Visit, opening float64) {
	if visit.Start = visit.Arrival; opening > visit.Arrival {
		visit.Start, t.Waiting = opening, t.Waiting+opening-visit.Arrival
	}
	visit.Departure = visit.Start
}

// serve does the work of the last visit.
func (t *Timetable) serve(in *Instance, v *VehicleType, visit *Visit) {
	stop := &in.Stops[visit.Stop]
	t.wait(visit, stop.WindowAt(visit.Arrival).Open)
	work := stop.Handling(v.Class)
	if work.Setup > 0 && !in.SamePlace(t.Visits[len(t.Visits)-2].Stop, visit.Stop) {
		visit.Setup = work.Setup
	}
	visit.Departure += visit.Setup + work.Service
	visit.Delivered += stop.Delivery(0)
	t.Handling += visit.Setup + work.Service
}
