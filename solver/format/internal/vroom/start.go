package vroom

import (
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// A call is one of a vehicle's steps, with what it names.
type call struct {
	wire.Call
	stop  int         // of a task or a reload
	pause *wire.Break // nil unless it is a break
}

// findCalls looks up what each vehicle's steps name. Nothing may be named twice.
func (r *Reader) findCalls() {
	r.calls = make([][]call, len(r.request.Vehicles))
	if !slices.ContainsFunc(r.request.Vehicles, func(van wire.Vehicle) bool { return len(van.Steps) > 0 }) {
		return
	}
	stops, lines := r.Problem.StopsByID(), map[any]int{}
	for i := range r.request.Vehicles {
		van := &r.request.Vehicles[i]
		for at, step := range van.Steps {
			c, named := r.lookUp(van, step, stops)
			switch first, again := lines[named]; {
			case step.Type == wire.TypeStart && at > 0, step.Type == wire.TypeEnd && at < len(van.Steps)-1:
				r.Src.Failf(c.Line, `vehicle %s has its %s in the midst of its "steps"`, van.ID, c.Type)
			case step.Type == wire.TypeStart || step.Type == wire.TypeEnd || step.Type == wire.TypeRest:
			case named == nil:
				r.Src.Failf(c.Line, `vehicle %s has %s among its "steps", and there is no such %s`, van.ID, c.Name(), c.Type)
			case again && step.Type != wire.TypeReload:
				r.Src.Failf(c.Line, `vehicle %s has %s %s among its "steps", which is already served on line %d`,
					van.ID, c.Type, c.ID, first)
			}
			lines[named], r.calls[i] = c.Line, append(r.calls[i], c)
		}
	}
}

// lookUp also returns the stop or the break that a step names, or nil.
func (r *Reader) lookUp(van *wire.Vehicle, step wire.Call, stops map[string]int) (c call, named any) {
	switch c.Call = step; step.Type {
	case wire.TypeJob, wire.TypePickup, wire.TypeDelivery:
		if c.stop = stops[problem.TaskID(step.Type, step.ID)]; c.stop > 0 {
			return c, c.stop
		}
	case wire.TypeReload:
		if depot, ok := r.reloadAt(van, step); ok {
			c.stop = depot
			return c, c.stop
		}
	case wire.TypeBreak:
		if k := slices.IndexFunc(van.Breaks, func(b wire.Break) bool { return b.ID == step.ID }); k >= 0 {
			c.pause = &van.Breaks[k]
			return c, c.pause
		}
	}
	return c, nil
}

// findStart makes a plan of the vehicles' steps, which must keep the rules. It is left to place the pauses anew.
func (r *Reader) findStart() {
	if r.opts.PlanMode {
		return
	}
	var vans []*wire.Vehicle
	label := -1 // a vehicle that has no type has none
	for i, calls := range r.calls {
		var route []int
		for _, c := range calls {
			if c.stop > 0 || c.Type == wire.TypeReload {
				route = append(route, c.stop)
			}
		}
		if r.types[i] != vrp.NoType {
			label++
		}
		switch van := &r.request.Vehicles[i]; {
		case route == nil:
		case van.MaxTasks == 0:
			r.Src.Failf(van.Line, `vehicle %s has "steps", but a "max_tasks" of 0`, van.ID)
		default:
			r.Start.Routes, r.Start.Types = append(r.Start.Routes, route), append(r.Start.Types, r.types[i])
			vans, r.echo.Vehicles[label].steps = append(vans, van), slices.Clone(route)
		}
	}
	if len(vans) > 0 && !r.Src.Failed() {
		r.checkStart(vans)
	}
}

// checkStart takes each route's vehicle.
func (r *Reader) checkStart(vans []*wire.Vehicle) {
	in := *r.Problem.Instance
	if in.Distances == nil {
		in.Distances = in.Durations
	}
	if in.Validate() != nil {
		return // the caller will say why
	}
	_, violations := vrp.Check(&in, r.Start)
	for _, v := range violations {
		van := vans[max(0, v.Route)]
		r.Src.Failf(van.Line, `the vehicle's "steps" break a rule: %s`,
			r.Problem.DescribeOn(v, phrase.Quote(van.ID), van.ID))
	}
}
