package report

import (
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// An Editable is a plan with the vehicles that could take a new route.
type Editable struct {
	Plan
	Idle []idleVehicle `json:"idle"`
}

type idleVehicle struct {
	Vehicle string `json:"vehicle"`
	Name    string `json:"name"`
	Type    int    `json:"type"`
}

// NewEditable is [NewPlan] for the planning page.
func NewEditable(p *format.Problem, s vrp.Solution) Editable {
	return Editable{NewPlan(p, s), convert(p.IdleVehicles(s.Compact()), func(_ int, v format.Vehicle) idleVehicle {
		return idleVehicle{v.Name, RouteName(p, v.Name), v.Type}
	})}
}

// IDs returns those of stops, as the pages have them.
func IDs(p *format.Problem, stops []int) []string {
	return convert(stops, func(_, stop int) string { return idOf(p.Instance, stop) })
}
