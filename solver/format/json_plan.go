package format

import (
	"encoding/json"
	"io"
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// jsonVersion is the version of Caravan's JSON, for problems and plans alike. It rises only with a change that an
// older reader would get wrong.
const jsonVersion = 1

type jsonPlan struct {
	Version      int            `json:"version"`
	Name         string         `json:"name,omitempty"`
	Objective    vrp.Objective  `json:"objective"`
	Rounding     vrp.Rounding   `json:"rounding"`
	Clock        bool           `json:"clock"`
	DistanceUnit string         `json:"distance_unit,omitempty"`
	Depot        string         `json:"depot"`
	Vehicles     int            `json:"vehicles"`
	Distance     float64        `json:"distance"`
	Routes       []jsonRoute    `json:"routes"`
	Unserved     []jsonUnserved `json:"unserved"`
}

type jsonRoute struct {
	Vehicle   int         `json:"vehicle"`
	Load      float64     `json:"load"`
	Distance  float64     `json:"distance"`
	Departure float64     `json:"departure"`
	Return    float64     `json:"return"`
	Stops     []jsonVisit `json:"stops"`
}

type jsonVisit struct {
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

type jsonUnserved struct {
	ID     string    `json:"id"`
	Cause  vrp.Cause `json:"cause"`
	Proved bool      `json:"proved"`
	Reason string    `json:"reason"`
}

func writeJSON(w io.Writer, p *Problem, s vrp.Solution) error {
	score, _ := vrp.Check(p.Instance, s)
	plan := jsonPlan{
		Version: jsonVersion, Name: p.Name, Objective: p.Instance.Objective, Rounding: p.Instance.Rounding,
		Clock: p.clock.used, DistanceUnit: p.DistanceUnit, Depot: p.id(0),
		Vehicles: score.Vehicles, Distance: round(score.Distance, 6),
		Routes: []jsonRoute{}, Unserved: []jsonUnserved{},
	}
	for r, route := range s.Routes {
		plan.Routes = append(plan.Routes, p.jsonRoute(r+1, p.trip(route)))
	}
	for _, u := range p.Unserved(s) {
		plan.Unserved = append(plan.Unserved, jsonUnserved{u.ID, u.Cause, u.Cause.Proved(), u.Reason})
	}
	return encodeJSON(w, plan)
}

func (p *Problem) jsonRoute(vehicle int, t trip) jsonRoute {
	route := jsonRoute{
		Vehicle: vehicle, Load: round(t.back.Delivered, 6), Distance: round(t.back.Distance, 6),
		Departure: t.leaves, Return: round(t.back.Arrival, 6),
	}
	for _, visit := range t.visits {
		route.Stops = append(route.Stops, p.jsonVisit(t, visit))
	}
	return route
}

func (p *Problem) jsonVisit(t trip, v vrp.Visit) jsonVisit {
	stop := &p.Instance.Stops[v.Stop]
	visit := jsonVisit{
		ID: p.id(v.Stop), Arrival: round(v.Arrival, 6), Wait: round(v.Wait(), 6), Start: round(v.Start, 6),
		Departure: round(v.Departure, 6), Load: t.aboard(v), Distance: round(v.Distance, 6),
		Demand: stop.Demand, Service: stop.Service, Open: stop.Hours().Open, Extra: p.extraByName(v.Stop),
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

// extraByName returns a stop's extra values that are not empty.
func (p *Problem) extraByName(stop int) map[string]string {
	extra := map[string]string{}
	for i, value := range p.Extra(stop) {
		if value != "" {
			extra[p.Columns[i]] = value
		}
	}
	return extra
}

func encodeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
