package vroom

import (
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// A stepper adds steps to a route. It gives each span as the difference of two whole times, so that the steps add up.
type stepper struct {
	route  *wire.Route
	metres func(distance float64) *int64
	left   int64 // when the last step ended

	// As of the last step that has a place:
	distance float64
	driving  int64
}

func (w *writer) stepper(route *wire.Route, departure float64) *stepper {
	return &stepper{route: route, metres: w.metres, left: down(departure)}
}

func (s *stepper) addVisit(step wire.Step, v vrp.Visit) {
	step.Job, step.Distance = step.ID, s.metres(v.Distance)
	s.route.Steps = append(s.route.Steps, s.timed(step, v))
	s.distance, s.driving = v.Distance, s.route.Duration
}

// addPause gives the step a distance in proportion to the whole seconds driven on its leg.
func (s *stepper) addPause(step wire.Step, leg vrp.Leg, p vrp.Pause) {
	step = s.timed(step, vrp.Visit{Arrival: p.Arrival, Start: p.Start, Departure: p.End})
	share := min(1, float64(step.Duration-s.driving)/float64(max(1, down(leg.Duration))))
	step.Distance = s.metres(s.distance + share*leg.Distance)
	s.route.Steps = append(s.route.Steps, step)
}

// timed gives a step its times, and adds them to the route's.
func (s *stepper) timed(step wire.Step, v vrp.Visit) wire.Step {
	route := s.route
	step.Arrival = down(v.Arrival)
	step.Waiting, step.Setup = down(v.Start)-step.Arrival, down(v.Start+v.Setup)-down(v.Start)
	step.Service = down(v.Departure) - down(v.Start+v.Setup)
	route.Duration, s.left = route.Duration+step.Arrival-s.left, down(v.Departure)
	step.Duration = route.Duration
	route.Setup += step.Setup
	route.Service += step.Service
	route.Waiting += step.Waiting
	return step
}
