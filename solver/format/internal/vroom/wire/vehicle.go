package wire

import (
	"cmp"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// limits are refused even when zero, which is then the strictest limit.
var limits = map[string]string{
	"max_tasks":       "a limit on a route's stops",
	"max_travel_time": "a limit on a route's travel time",
	"max_distance":    "a limit on a route's length",
}

func (r *Decoder) readVehicle(d source.Document) {
	van := Vehicle{Profile: "car"}
	van.Line = d.Object("a vehicle", func(key string) {
		switch key {
		case "id":
			van.ID = r.id(d)
		case "description":
			van.Description = d.Text(`"description"`)
		default:
			r.readVehicleKey(d, &van, key)
		}
	})
	if d.Err() != nil {
		return
	}
	if van.Line = cmp.Or(van.Line, d.Line()); van.ID == "" {
		r.src.Failf(van.Line, `the vehicle has no "id"`)
	}
	if r.Request.Vehicles = append(r.Request.Vehicles, van); len(r.Request.Vehicles) > vrp.MaxStops {
		r.src.Stopf(van.Line, "there are more vehicles than the limit of %d", vrp.MaxStops)
	}
}

func (r *Decoder) readVehicleKey(d source.Document, van *Vehicle, key string) {
	switch name, line := phrase.Quote(key), d.Line(); key {
	case "start":
		van.Start.readLocation(d, name)
	case "start_index":
		van.Start.readIndex(d, name)
	case "end":
		van.End.readLocation(d, name)
	case "end_index":
		van.End.readIndex(d, name)
	case "profile":
		van.Profile = d.Text(name)
	case "capacity":
		if value, given := r.quantity(d, name); given {
			van.Capacity = r.src.Positive(line, name, value)
		}
	case "time_window":
		van.Window = cmp.Or(r.window(d, name), van.Window)
	case "speed_factor":
		if d.Number(name) != 1 {
			r.src.Refuse(line, name, "scaled travel times")
		}
	case "costs":
		r.readCosts(d)
	default:
		if rule := limits[key]; rule != "" {
			r.src.Refuse(line, name, rule)
			d.Skip()
		} else {
			r.other(d, key)
		}
	}
}

// readCosts accepts VROOM's default costs alone.
func (r *Decoder) readCosts(d source.Document) {
	d.Object(`"costs"`, func(key string) {
		if value := d.Number(phrase.Quote(key)); value != map[string]float64{"per_hour": 3600}[key] {
			r.src.Refuse(d.Line(), `"costs" with `+phrase.Quote(key), "costs apart from vehicles and distance")
		}
	})
}
