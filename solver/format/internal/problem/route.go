package problem

import (
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// A Route is a timetable under the names that plans give it.
type Route struct {
	vrp.Timetable
	Name    string // its number, unless a person has named it
	Vehicle string
	vehicle *vrp.VehicleType
	ties    []vrp.Tie
}

// AsChecked is what a plan keeps of its own file when it is written again as it is.
type AsChecked struct {
	Names, Vehicles []string // by route
	Edited          bool     // the plan comes from a file, and not from a search
	Faults          []string
}

// Routes returns the routes of a solution that has no empty one.
func (p *Problem) Routes(s vrp.Solution) []Route {
	routes, names, fleet := make([]Route, len(s.Routes)), p.VehicleNames(s), p.Instance.Fleet()
	ties := p.Instance.Ties()
	for r, t := range p.Timetables(s) {
		routes[r] = Route{t, strconv.Itoa(r + 1), names[r], &fleet[t.Type], ties}
		if len(p.Checked.Names) == len(routes) {
			routes[r].Name = p.Checked.Names[r]
		}
	}
	return routes
}

// Start returns the visit from which the vehicle leaves, which may be [vrp.Nowhere].
func (r *Route) Start() vrp.Visit { return r.Visits[0] }

// End returns the last visit, which may be [vrp.Nowhere].
func (r *Route) End() vrp.Visit { return r.Visits[len(r.Visits)-1] }

// Load returns what the vehicle carries of a kind of load as it leaves a visit.
func (r *Route) Load(kind, visit int) float64 { return phrase.Round(r.Aboard[kind][visit], 6) }

// Peak returns the most that the vehicle carries of a kind of load.
func (r *Route) Peak(kind int) float64 { return phrase.Round(slices.Max(r.Aboard[kind]), 6) }

// Service returns the time that a route's vehicle takes at a visit, besides the setup, or to reload.
func (p *Problem) Service(r *Route, v vrp.Visit) float64 {
	if v.Reload {
		return r.vehicle.ReloadTime
	}
	return p.Instance.Stops[v.Stop].Handling(r.vehicle.Class).Service
}

// ShowsCost reports whether cost means more on this day than distance does.
func (p *Problem) ShowsCost() bool { return p.Instance.Objective == vrp.Cost || p.Instance.Priced() }

// Hours returns a length of time in hours, if the day's unit of time is known.
func (p *Problem) Hours(span float64) (hours float64, known bool) {
	return span / (Hour * p.Minute()), p.Clock.Used || p.InSeconds || p.InMinutes
}

// DepotID returns the id of a route's start or end, or "" if that is nowhere.
func (p *Problem) DepotID(end vrp.Visit) string {
	if end.Stop == vrp.Nowhere {
		return ""
	}
	return p.ID(end.Stop)
}

// NameOrNumber returns a route's name as a float64 if it is a number, and otherwise as it is.
func NameOrNumber(name string) any {
	if number, err := strconv.Atoi(name); err == nil && strconv.Itoa(number) == name {
		return float64(number)
	}
	return name
}
