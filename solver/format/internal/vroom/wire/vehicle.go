package wire

import (
	"cmp"
	"math"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/vrp"
)

// The range of a speed factor.
const slowest, fastest = 0.001, 5

var vehicleKeys = keys[Vehicle]{
	"id":              func(v value, van *Vehicle) { van.ID = v.id() },
	"description":     func(v value, van *Vehicle) { van.Description = v.Text(v.name()) },
	"start":           func(v value, van *Vehicle) { v.location(&van.Start) },
	"start_index":     func(v value, van *Vehicle) { v.index(&van.Start) },
	"end":             func(v value, van *Vehicle) { v.location(&van.End) },
	"end_index":       func(v value, van *Vehicle) { v.index(&van.End) },
	"profile":         func(v value, van *Vehicle) { van.Profile = cmp.Or(v.Text(v.name()), DefaultProfile) },
	"type":            func(v value, van *Vehicle) { van.Type = v.class() },
	"capacity":        func(v value, van *Vehicle) { van.Capacity = v.loads() },
	"skills":          func(v value, van *Vehicle) { van.Skills = v.skills() },
	"time_window":     func(v value, van *Vehicle) { van.Window = v.shift() },
	"speed_factor":    func(v value, van *Vehicle) { van.SpeedFactor = v.speedFactor() },
	"max_tasks":       func(v value, van *Vehicle) { van.MaxTasks = math.Floor(v.amount()) },
	"max_travel_time": func(v value, van *Vehicle) { van.MaxTravelTime = v.amount() },
	"max_distance":    func(v value, van *Vehicle) { van.MaxDistance = v.amount() },
	"costs":           func(v value, van *Vehicle) { costKeys.read(v, v.name(), &van.Costs); van.StatesCosts = true },
	"steps":           func(v value, van *Vehicle) { van.Steps = v.steps() },
	"breaks":          func(v value, van *Vehicle) { van.Breaks = v.breaks() },
	ownKey:            func(v value, van *Vehicle) { vehicleRuleKeys.further(v, &van.Rules) },
}

var costKeys = keys[Costs]{
	"fixed":         func(v value, c *Costs) { c.Fixed = v.price() },
	"per_hour":      func(v value, c *Costs) { c.PerHour = v.price() },
	"per_task_hour": func(v value, c *Costs) { c.PerTaskHour = v.price() },
	"per_km":        func(v value, c *Costs) { c.PerKm = v.price() },
}

func (v value) vehicle() {
	none := math.Inf(1)
	van := Vehicle{
		Profile: DefaultProfile, SpeedFactor: 1, Costs: DefaultCosts, MaxTasks: none, MaxTravelTime: none, MaxDistance: none,
	}
	if van.Line = vehicleKeys.read(v, "a vehicle", &van); v.Err() != nil {
		return
	}
	if van.ID == "" {
		v.Src.Failf(van.Line, `the vehicle has no "id"`)
	}
	fleet := &v.decoder.Request.Vehicles
	if *fleet = append(*fleet, van); len(*fleet) > vrp.MaxStops {
		v.Src.StopAtLimit(van.Line, "there are more vehicles than the limit of %d", vrp.MaxStops)
	}
}

func (v value) class() string {
	if kind := v.Next(); kind == jsonwalk.String || kind == jsonwalk.Number {
		return v.Text(v.name())
	}
	if v.Skip(); v.decoder.first("type") {
		v.Src.Warnf(v.Line(), `"type" is not used, since it is no string`)
	}
	return ""
}

func (v value) shift() *Window {
	w, ok := v.window()
	if !ok {
		v.failf("must be one window, as [start, end]")
	}
	return &w
}

func (v value) speedFactor() float64 {
	factor := v.Number(v.name())
	if factor < slowest || factor > fastest {
		v.failf("is %g; it must be from %g to %d", factor, slowest, fastest)
		return 1
	}
	return factor
}
