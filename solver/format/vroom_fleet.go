package format

import (
	"cmp"
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// A vroomVehicle is what all the vehicles of a file must have in common.
type vroomVehicle struct {
	start, end vroomPlace
	capacity   float64
	hours      vrp.Window
	profile    string
}

// A vroomFleet is the first vehicle, and its line.
type vroomFleet struct {
	vroomVehicle
	line int
}

// vroomLimits are refused even when zero, which is then the strictest limit.
var vroomLimits = map[string]string{
	"max_tasks":       "a limit on a route's stops",
	"max_travel_time": "a limit on a route's travel time",
	"max_distance":    "a limit on a route's length",
}

func (r *vroomReader) readVehicle(d document) {
	van := vroomVehicle{hours: vrp.Window{Close: math.Inf(1)}, profile: "car"}
	var label vroomLabel
	line := d.object("a vehicle", func(key string) {
		switch key {
		case "id":
			label.ID = r.id(d)
		case "description":
			label.Description = d.text(`"description"`)
		default:
			r.readVehicleKey(d, &van, key)
		}
	})
	if d.Err() != nil {
		return
	}
	if line = cmp.Or(line, d.Line()); label.ID == "" {
		r.src.fail(line, `the vehicle has no "id"`)
	}
	if r.p.vroom.Vehicles = append(r.p.vroom.Vehicles, label); len(r.p.vroom.Vehicles) > vrp.MaxStops {
		r.src.stop(line, "there are more vehicles than the limit of %d", vrp.MaxStops)
	}
	r.joinFleet(line, van)
}

func (r *vroomReader) readVehicleKey(d document, van *vroomVehicle, key string) {
	switch name, line := quote(key), d.Line(); key {
	case "start":
		van.start.readLocation(d, name)
	case "start_index":
		van.start.readIndex(d, name)
	case "end":
		van.end.readLocation(d, name)
	case "end_index":
		van.end.readIndex(d, name)
	case "profile":
		van.profile = d.text(name)
	case "capacity":
		if value, given := r.quantity(d, name); given {
			van.capacity = r.src.positive(line, name, value)
		}
	case "time_window":
		van.hours = *cmp.Or(r.window(d, name), &van.hours)
	case "speed_factor":
		if d.number(name) != 1 {
			r.src.refuse(line, name, "scaled travel times")
		}
	case "costs":
		r.readCosts(d)
	default:
		if rule := vroomLimits[key]; rule != "" {
			r.src.refuse(line, name, rule)
			d.Skip()
		} else {
			r.other(d, key)
		}
	}
}

// readCosts accepts VROOM's default costs alone.
func (r *vroomReader) readCosts(d document) {
	d.object(`"costs"`, func(key string) {
		if value := d.number(quote(key)); value != map[string]float64{"per_hour": 3600}[key] {
			r.src.refuse(d.Line(), `"costs" with `+quote(key), "costs apart from vehicles and distance")
		}
	})
}

func (r *vroomReader) joinFleet(line int, van vroomVehicle) {
	differs := func(key string) {
		r.src.fail(line, "the vehicle's %q is not that of the first; Caravan does not support vehicles that differ", key)
	}
	switch first, nowhere := r.fleet, (vroomPlace{}); {
	case van.start == nowhere:
		r.src.fail(line, `the vehicle has no "start"; Caravan does not support open routes`)
	case van.end == nowhere:
		r.src.fail(line, `the vehicle has no "end"; Caravan does not support open routes`)
	case !van.start.sameAs(van.end):
		r.src.fail(line, `the vehicle's "end" is not its "start"; Caravan does not support several depots`)
	case first.line == 0:
	case !van.start.sameAs(first.start):
		differs("start")
	case van.capacity != first.capacity:
		differs("capacity")
	case van.hours != first.hours:
		differs("time_window")
	case van.profile != first.profile:
		differs("profile")
	}
	if r.fleet.line == 0 {
		r.fleet = vroomFleet{van, line}
	}
}

func (p vroomPlace) sameAs(q vroomPlace) bool {
	if p.Indexed && q.Indexed {
		return p.Index == q.Index
	}
	return p == q
}
