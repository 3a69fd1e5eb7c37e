package vroom

import (
	"cmp"
	"math"

	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// joinFleet adds a vehicle, which must be like the first.
func (r *Reader) joinFleet(van wire.Vehicle) {
	r.echo.Vehicles = append(r.echo.Vehicles, Label{van.ID, van.Description})
	differs := func(key string) {
		r.Src.Failf(van.Line, "the vehicle's %q is not that of the first; Caravan does not support vehicles that differ", key)
	}
	switch first, nowhere := r.request.Vehicles[0], (wire.Place{}); {
	case van.Start == nowhere:
		r.Src.Failf(van.Line, `the vehicle has no "start"; Caravan does not support open routes`)
	case van.End == nowhere:
		r.Src.Failf(van.Line, `the vehicle has no "end"; Caravan does not support open routes`)
	case !samePlace(van.Start, van.End):
		r.Src.Failf(van.Line, `the vehicle's "end" is not its "start"; Caravan does not support several depots`)
	case len(r.echo.Vehicles) == 1:
	case !samePlace(van.Start, first.Start):
		differs("start")
	case van.Capacity != first.Capacity:
		differs("capacity")
	case shift(van) != shift(first):
		differs("time_window")
	case van.Profile != first.Profile:
		differs("profile")
	}
}

func shift(van wire.Vehicle) vrp.Window {
	return *cmp.Or(hours(van.Window), &vrp.Window{Close: math.Inf(1)})
}

func samePlace(p, q wire.Place) bool {
	if p.Indexed && q.Indexed {
		return p.Index == q.Index
	}
	return p == q
}
