// Package vrp is the model of a delivery day: an [Instance] to plan, a [Solution] to it, the schedule of a route, and
// the one [Check] that every plan must pass.
//
// Units are the caller's own. All times share one unit, all distances another, and all loads a third.
package vrp

import "math"

// The largest instances that Caravan plans, counted in stops besides the depot.
const (
	MaxStops       = 100_000 // with coordinates alone
	MaxMatrixStops = 10_000  // with a table of distances or durations
)

// An Instance is one depot, its customers, and a fleet of identical vehicles. The zero value of every field but Stops
// is usable. An instance must not change while it is being solved.
type Instance struct {
	// Stops holds the depot, then the customers. Solutions name a stop by its index here.
	Stops []Stop
	// Capacity is the most that a vehicle carries. Zero means no limit.
	Capacity float64
	// Vehicles is the size of the fleet. Zero means no limit.
	Vehicles int
	// Objective says what makes one solution better than another.
	Objective Objective

	// Geometry says what the stops' coordinates mean.
	Geometry Geometry
	// Rounding applies to each distance worked out from coordinates, and never to a matrix.
	Rounding Rounding
	// Speed is the distance covered in one unit of time, where Durations is nil. Zero means 1.
	Speed float64
	// Distances, if set, replaces the distances between coordinates.
	Distances Matrix
	// Durations, if set, replaces distance divided by Speed.
	Durations Matrix
}

// A Stop is the depot or a customer. The depot has neither demand nor service time.
type Stop struct {
	// ID is the user's name for the stop. The search never reads it.
	ID string
	// X and Y place the stop. On a [Sphere] they are longitude and latitude, in degrees.
	X, Y float64
	// Demand is the load delivered here.
	Demand float64
	// Service is the time spent here.
	Service float64
	// Window bounds the start of service; at the depot, the departure and the return. Nil means from 0, for ever.
	Window *Window
}

// A Window is a span of time, both ends included. Close may be +Inf.
type Window struct {
	Open, Close float64
}

// Hours returns the stop's window, with a missing one spelled out.
func (s Stop) Hours() Window {
	if s.Window == nil {
		return Window{Close: math.Inf(1)}
	}
	return *s.Window
}

// Customers returns the number of stops besides the depot.
func (in *Instance) Customers() int { return max(0, len(in.Stops)-1) }

// Subset returns the instance that has only the depot and the given customers: its stop i+1 is customers[i].
func (in *Instance) Subset(customers []int) *Instance {
	kept := append([]int{0}, customers...)
	sub := *in
	sub.Stops = make([]Stop, len(kept))
	for i, stop := range kept {
		sub.Stops[i] = in.Stops[stop]
	}
	sub.Distances, sub.Durations = in.Distances.subset(kept), in.Durations.subset(kept)
	return &sub
}
