package native

import "github.com/caravan/caravan/solver/format/internal/problem"

// penalties steer the search, and nobody is paid them.
type penalties struct {
	Total      float64 `json:"total"`
	Lateness   float64 `json:"lateness,omitempty"`
	Handovers  float64 `json:"handovers,omitempty"`
	Unevenness float64 `json:"unevenness,omitempty"`
	Idle       float64 `json:"idle_vehicles,omitempty"`
}

func newPenalties(b problem.Bill) penalties {
	c := b.Charges
	return penalties{exact(b.Penalties()), exact(c.Lateness), exact(c.Handovers), exact(c.Unevenness), exact(b.Idle)}
}

type pause struct {
	Kind      string  `json:"kind"`
	ID        string  `json:"id,omitempty"`
	After     int     `json:"after"` // so many of the route's stops
	Arrival   float64 `json:"arrival"`
	Start     float64 `json:"start"`
	Departure float64 `json:"departure"`
}

func newPauses(r *problem.Route) (pauses []pause) {
	for _, p := range r.Pauses {
		pauses = append(pauses,
			pause{problem.PauseKind(p), r.PauseID(p), p.Before - 1, exact(p.Arrival), exact(p.Start), exact(p.End)})
	}
	return pauses
}
