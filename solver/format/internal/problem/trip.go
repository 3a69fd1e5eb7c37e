package problem

import (
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// A Trip is a route's timetable.
type Trip struct {
	Leaves float64
	Visits []vrp.Visit // the customers
	Back   vrp.Visit   // the return, which has the route's load and length
}

// Trip returns a route's timetable.
func (p *Problem) Trip(route []int) Trip {
	visits := make([]vrp.Visit, 0, len(route)+1)
	for visit := range p.Instance.Schedule(route) {
		visits = append(visits, visit)
	}
	return Trip{Leaves: p.Instance.Stops[0].Hours().Open, Visits: visits[:len(route)], Back: visits[len(route)]}
}

// Aboard returns the load that is left after a visit.
func (t Trip) Aboard(after vrp.Visit) float64 {
	return phrase.Round(t.Back.Delivered-after.Delivered, 6)
}
