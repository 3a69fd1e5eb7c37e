package problem

import (
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// A Route is a timetable under the names that plans give it.
type Route struct {
	vrp.Timetable
	Number  int // from 1
	Vehicle string
}

// Routes returns the routes of a solution that has no empty one.
func (p *Problem) Routes(s vrp.Solution) []Route {
	routes, names := make([]Route, len(s.Routes)), p.VehicleNames(s)
	for r, t := range p.Instance.Timetables(s) {
		routes[r] = Route{t, r + 1, names[r]}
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
