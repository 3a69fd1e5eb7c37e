package vroom

import (
	"encoding/json"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// Judge returns the answer of plan mode, for a request that was read for it: each vehicle's steps as they are, with
// times and violations. The answer means nothing if the source has failed.
func (r *Reader) Judge() wire.Answer {
	w := newWriter(r.Problem, r.Measured)
	answer, listed := w.blank(), make([]bool, len(r.sites))
	for i, calls := range r.calls {
		for _, c := range calls {
			listed[c.stop] = true
		}
		if len(calls) == 0 {
			continue
		}
		if g := r.givenRoute(i); r.chooseTimes(g) {
			route := w.given(r.echo.Vehicles[i], g)
			r.findViolations(&route, g, w)
			answer.AddRoute(route)
		}
	}
	for stop, s := range r.sites {
		if s.job != nil && !listed[stop] {
			answer.AddUnassigned(w.job(stop))
		}
	}
	return answer
}

// given returns a route without its violations. The vehicle drives on until each break starts.
func (w *writer) given(vehicle Label, g *givenRoute) wire.Route {
	tasks := g.tasks()
	route := w.begin(vehicle, tasks)
	steps, aboard := w.stepper(&route, g.steps[0].start), w.loaded(tasks)
	var covered vrp.Leg
	free, driven := g.steps[0].start, 0.0 // the end of the last step, and the time on this leg
	for i, s := range g.steps {
		for kind := 0; kind < len(aboard) && s.isTask(); kind++ {
			aboard[kind] += w.takes(s.stop, kind) - w.unloads(s.stop, kind)
		}
		step := wire.Step{Task: w.givenTask(g, i), Load: w.echo.loads(w.Instance, func(k int) float64 { return aboard[k] })}
		arrival := min(s.start, free+s.leg.Duration-driven)
		driven, free = driven+arrival-free, s.start+s.Setup+s.Service
		if s.pause != nil {
			steps.addPause(step, s.leg, vrp.Pause{Arrival: arrival, Start: s.start, End: free})
			continue
		}
		driven, covered.Distance, covered.Toll = 0, covered.Distance+s.leg.Distance, covered.Toll+s.leg.Toll
		steps.addVisit(step, vrp.Visit{
			Arrival: arrival, Start: s.start, Setup: s.Setup, Departure: free, Distance: covered.Distance,
		})
	}
	route.Distance, route.Cost = w.metres(covered.Distance), givenCost(g.vehicle.Costs, &route, covered)
	return route
}

// givenCost prices the totals as they are written.
func givenCost(c *vrp.Costs, route *wire.Route, covered vrp.Leg) int64 {
	travel := c.Driving*float64(route.Duration) + c.Distance*covered.Distance + covered.Toll
	return down(c.Fixed+travel+0.5) + down(c.Handling*float64(route.Setup+route.Service))
}

func (s *givenStep) isTask() bool {
	return s.pause == nil && s.Type != wire.TypeStart && s.Type != wire.TypeEnd
}

func (g *givenRoute) tasks() (tasks []vrp.Visit) {
	for _, s := range g.steps {
		if s.isTask() {
			tasks = append(tasks, vrp.Visit{Stop: s.stop})
		}
	}
	return tasks
}

// loaded returns what is aboard at the start, by kind.
func (w *writer) loaded(tasks []vrp.Visit) []float64 {
	aboard := make([]float64, w.Instance.LoadKinds())
	for kind := range aboard {
		for _, task := range tasks {
			aboard[kind] += w.Instance.Stops[task.Stop].Delivery(kind)
		}
	}
	return aboard
}

// givenTask returns what a step is. An open end is at the nearest step that has a place.
func (w *writer) givenTask(g *givenRoute, i int) wire.Task {
	s, along := g.steps[i], slices.All(g.steps)
	switch {
	case s.isTask():
		return w.job(s.stop)
	case s.pause != nil:
		return wire.Task{Type: wire.TypeBreak, ID: json.Number(s.ID), Description: s.pause.Description}
	case i > 0:
		along = slices.Backward(g.steps)
	}
	for _, other := range along {
		if other.pause == nil && other.stop != vrp.Nowhere {
			return w.at(s.Type, other.stop)
		}
	}
	return wire.Task{Type: s.Type}
}

// findViolations gives each step of a route those that VROOM would, and the route all of them.
func (r *Reader) findViolations(route *wire.Route, g *givenRoute, w *writer) {
	v, places, tasks, breaks := g.vehicle, map[int]int{}, 0, 0
	for i, s := range g.steps {
		if s.isTask() {
			places[s.stop] = i
		}
	}
	for i, s := range g.steps {
		step := &route.Steps[i]
		note := func(cause string, broken bool) {
			if broken {
				step.Violations.Add(wire.Violation{Cause: cause})
			}
		}
		step.Violations = missedBy(s.missed)
		note(wire.Load, exceeds(step.Load, g.van.Capacity))
		note(wire.MaxTravelTime, float64(step.Duration) > g.van.MaxTravelTime)
		note(wire.MaxDistance, v.MaxDistance > 0 && step.Distance != nil && float64(*step.Distance) > g.van.MaxDistance)
		if s.pause != nil {
			breaks++
			note(wire.MaxLoad, exceeds(step.Load, s.pause.MaxLoad))
		} else if s.isTask() {
			tasks++
			_, lacks := v.Lacks(&w.Instance.Stops[s.stop])
			note(wire.Skills, lacks)
			note(wire.MaxTasks, float64(tasks) > g.van.MaxTasks)
			note(wire.Precedence, outOfOrder(w.shipment(s.stop), places))
		}
		route.Violations.Add(step.Violations...)
	}
	if breaks < len(g.van.Breaks) {
		route.Violations.Add(wire.Violation{Cause: wire.MissingBreak})
	}
}

// missedBy takes how late a step starts, or as a negative number how early.
func missedBy(seconds float64) wire.Violations {
	whole := up(math.Abs(seconds))
	switch {
	case whole == 0:
		return nil
	case seconds < 0:
		return wire.Violations{{Cause: wire.LeadTime, Duration: whole}}
	}
	return wire.Violations{{Cause: wire.Delay, Duration: whole}}
}

func exceeds(loads, limits []float64) bool {
	for i, most := range limits {
		if loads[i] > most+vrp.Tolerance {
			return true
		}
	}
	return false
}

// outOfOrder reports whether a route lacks an end of a shipment, or has the delivery first. The shipment may be nil.
func outOfOrder(s *vrp.Shipment, places map[int]int) bool {
	return s != nil && (places[s.Pickup] == 0 || places[s.Delivery] < places[s.Pickup])
}
