package native

import (
	"io"
	"math"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

type plan struct {
	Version      int           `json:"version"`
	Name         string        `json:"name,omitempty"`
	Objective    vrp.Objective `json:"objective"`
	Rounding     vrp.Rounding  `json:"rounding"`
	Clock        bool          `json:"clock"`
	DistanceUnit string        `json:"distance_unit,omitempty"`
	Depot        string        `json:"depot"`
	Vehicles     int           `json:"vehicles"`
	Distance     float64       `json:"distance"`
	Routes       []route       `json:"routes"`
	Unserved     []unserved    `json:"unserved"`
}

type route struct {
	Vehicle   int     `json:"vehicle"`
	Load      float64 `json:"load"`
	Distance  float64 `json:"distance"`
	Departure float64 `json:"departure"`
	Return    float64 `json:"return"`
	Stops     []visit `json:"stops"`
}

type visit struct {
	ID        string            `json:"id"`
	Arrival   float64           `json:"arrival"`
	Wait      float64           `json:"wait"`
	Start     float64           `json:"start"`
	Departure float64           `json:"departure"`
	Load      float64           `json:"load"`
	Distance  float64           `json:"distance"`
	X         *float64          `json:"x,omitempty"`
	Y         *float64          `json:"y,omitempty"`
	Lat       *float64          `json:"lat,omitempty"`
	Lon       *float64          `json:"lon,omitempty"`
	Demand    float64           `json:"demand"`
	Service   float64           `json:"service"`
	Open      float64           `json:"open"`
	Close     *float64          `json:"close"`
	Extra     map[string]string `json:"extra,omitempty"`
}

type unserved struct {
	ID     string    `json:"id"`
	Cause  vrp.Cause `json:"cause"`
	Proved bool      `json:"proved"`
	Reason string    `json:"reason"`
}

// Write writes a plan with its timetable.
func Write(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	score, _ := vrp.Check(p.Instance, s)
	plan := plan{
		Version: source.PlanVersion, Name: p.Name, Objective: p.Instance.Objective, Rounding: p.Instance.Rounding,
		Clock: p.Clock.Used, DistanceUnit: p.DistanceUnit, Depot: p.ID(0),
		Vehicles: score.Vehicles, Distance: phrase.Round(score.Distance, 6),
		Routes: []route{}, Unserved: []unserved{},
	}
	for r, route := range p.Routes(s) {
		plan.Routes = append(plan.Routes, newRoute(p, r+1, route))
	}
	for _, u := range p.Unserved(s) {
		plan.Unserved = append(plan.Unserved, unserved{u.ID, u.Cause, u.Cause.Proved(), u.Reason})
	}
	return problem.EncodeJSON(w, plan)
}

func newRoute(p *problem.Problem, vehicle int, t problem.Route) route {
	route := route{
		Vehicle: vehicle, Load: t.Peak(0), Distance: phrase.Round(t.Distance, 6),
		Departure: phrase.Round(t.Start().Departure, 6), Return: phrase.Round(t.End().Arrival, 6),
	}
	for i, visit := range t.Served() {
		route.Stops = append(route.Stops, newVisit(p, visit, t.Load(0, i+1)))
	}
	return route
}

func newVisit(p *problem.Problem, v vrp.Visit, load float64) visit {
	stop := &p.Instance.Stops[v.Stop]
	visit := visit{
		ID: p.ID(v.Stop), Arrival: phrase.Round(v.Arrival, 6), Wait: phrase.Round(v.Wait(), 6),
		Start: phrase.Round(v.Start, 6), Departure: phrase.Round(v.Departure, 6),
		Load: load, Distance: phrase.Round(v.Distance, 6),
		Demand: stop.Demand, Service: stop.Service, Open: stop.Hours().Open, Extra: p.ExtraByName(v.Stop),
	}
	if closes := stop.Hours().Close; !math.IsInf(closes, 1) {
		visit.Close = &closes
	}
	switch p.Instance.Geometry {
	case vrp.Plane:
		visit.X, visit.Y = &stop.X, &stop.Y
	case vrp.Sphere:
		visit.Lon, visit.Lat = &stop.X, &stop.Y
	case vrp.NoCoordinates:
	}
	return visit
}
