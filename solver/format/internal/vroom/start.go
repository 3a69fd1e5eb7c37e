package vroom

import "github.com/caravan/caravan/solver/vrp"

// findStart makes a plan of the vehicles' steps, which must keep the rules.
func (r *Reader) findStart() {
	var stops map[string]int
	var lines []int
	labels := r.echo.Vehicles
	for _, van := range r.request.Vehicles {
		if van.MaxTasks == 0 {
			if len(van.Steps) > 0 {
				r.Src.Failf(van.Line, `vehicle %s has "steps", but a "max_tasks" of 0`, van.ID)
			}
			continue
		}
		label := labels[0]
		if labels = labels[1:]; len(van.Steps) == 0 {
			continue
		}
		if stops == nil {
			stops = r.Problem.StopsByID()
		}
		route := make([]int, len(van.Steps))
		for i, id := range van.Steps {
			if route[i] = stops[id]; route[i] == 0 {
				r.Src.Failf(van.Line, `vehicle %s has job %s among its "steps", and there is no such job`, van.ID, id)
			}
		}
		r.Start.Routes, r.Start.Types = append(r.Start.Routes, route), append(r.Start.Types, label.Type)
		lines = append(lines, van.Line)
	}
	if len(lines) > 0 && !r.Src.Failed() {
		r.checkStart(lines)
	}
}

// checkStart takes the line of each route's vehicle.
func (r *Reader) checkStart(lines []int) {
	in := *r.Problem.Instance
	if in.Distances == nil {
		in.Distances = in.Durations
	}
	_, violations := vrp.Check(&in, r.Start)
	for _, v := range violations {
		r.Src.Failf(lines[max(0, v.Route)], `the vehicle's "steps" break a rule: %s`, r.Problem.Describe(v))
	}
}
