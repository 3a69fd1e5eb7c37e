// Package geojson writes a plan as a map.
package geojson

import (
	"io"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

type collection struct {
	Type     string    `json:"type"`
	Version  int       `json:"version"`
	Loads    []string  `json:"loads,omitempty"`
	Features []feature `json:"features"`
}

type feature struct {
	Type       string         `json:"type"`
	Geometry   geometry       `json:"geometry"`
	Properties map[string]any `json:"properties"`
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// Write writes a point for each depot and stop, and a line for each route (RFC 7946).
func Write(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	var features []feature
	for _, depot := range p.Depots() {
		features = append(features, point(p, depot, map[string]any{"kind": "depot"}))
	}
	priced := p.ShowsCost()
	for _, r := range p.Routes(s) {
		features = append(features, routeLine(p, &r, priced))
		for i := range r.Served() {
			features = append(features, visitPoint(p, &r, i+1))
		}
	}
	for _, u := range p.Unserved(s) {
		features = append(features, point(p, u.Stop, map[string]any{"kind": "unserved", "reason": u.Reason}))
	}
	return problem.EncodeJSON(w, collection{"FeatureCollection", source.PlanVersion, p.Instance.Loads, features})
}

func visitPoint(p *problem.Problem, r *problem.Route, i int) feature {
	v := r.Visits[i]
	properties := onRoute(p, r, func(kind int) float64 { return r.Load(kind, i) }, map[string]any{
		"kind": "stop", "order": i, "distance": phrase.Round(v.Distance, 3),
		"arrival": moment(p, v.Arrival), "start": moment(p, v.Start), "departure": moment(p, v.Departure),
	})
	if v.Reload {
		properties["kind"] = problem.ReloadKind
	}
	if s := r.Shipment(i); s != nil {
		properties["shipment"] = p.Consignment(s)
	}
	addSpan(properties, "late", v.Late)
	return point(p, v.Stop, properties)
}

// addSpan adds a length of time, unless it is none.
func addSpan(properties map[string]any, key string, span float64) {
	if span > 0 {
		properties[key] = max(0.01, phrase.Round(span, 2))
	}
}

// pauses lists a route's breaks or rests. They have no place, and so are no features.
func pauses(p *problem.Problem, r *problem.Route) (list []map[string]any) {
	for _, pause := range r.Pauses {
		item := map[string]any{
			"kind": problem.PauseKind(pause), "after": pause.Before - 1,
			"start": moment(p, pause.Start), "departure": moment(p, pause.End),
		}
		if id := r.PauseID(pause); id != "" {
			item["id"] = id
		}
		list = append(list, item)
	}
	return list
}

// onRoute adds what a route and its stops have alike.
func onRoute(p *problem.Problem, r *problem.Route, load func(int) float64, properties map[string]any) map[string]any {
	properties["route"], properties["load"] = problem.NameOrNumber(r.Name), load(0)
	if len(p.Instance.Types) > 0 {
		properties["vehicle"] = r.Vehicle
	}
	if loads := p.IfSeveral(load); loads != nil {
		properties["loads"] = loads
	}
	return properties
}

func point(p *problem.Problem, index int, properties map[string]any) feature {
	stop := &p.Instance.Stops[index]
	properties["id"], properties["demand"] = p.ID(index), stop.Delivery(0)
	if deliveries := p.IfSeveral(stop.Delivery); deliveries != nil {
		properties["deliveries"] = deliveries
	}
	if pickups := p.Pickups(stop); pickups != nil {
		properties["pickups"] = pickups
	}
	if extra := p.ExtraByName(index); len(extra) > 0 {
		properties["extra"] = extra
	}
	return feature{"Feature", geometry{"Point", lonLat(p, index)}, properties}
}

// lineOf follows the roads if they have been drawn, and otherwise goes straight from stop to stop.
func lineOf(p *problem.Problem, r *problem.Route) [][2]float64 {
	line := slices.Compact(slices.Concat(p.Roads.LinesOf(r.Timetable)...))
	if len(line) == 0 {
		for _, visit := range r.Visits {
			if visit.Stop != vrp.Nowhere {
				line = append(line, lonLat(p, visit.Stop))
			}
		}
	}
	if len(line) == 1 { // a line needs two positions
		line = append(line, line[0])
	}
	return line
}

func routeLine(p *problem.Problem, r *problem.Route, priced bool) feature {
	properties := onRoute(p, r, r.Peak, map[string]any{
		"kind": "route", "stops": r.Customers(), "distance": phrase.Round(r.Distance, 3),
		"departure": moment(p, r.Start().Departure), "return": moment(p, r.End().Start),
	})
	if hours, known := p.Hours(r.Duty); known {
		properties["hours"] = phrase.Round(hours, 2)
	}
	if priced {
		properties["cost"] = phrase.Round(r.Paid(), 2)
	}
	if r.Trips > 1 {
		properties["reloads"] = r.Trips - 1
	}
	if len(r.Pauses) > 0 {
		properties["pauses"] = pauses(p, r)
	}
	addSpan(properties, "lateness", r.Lateness)
	addSpan(properties, "overtime", r.Overtime)
	return feature{"Feature", geometry{"LineString", lineOf(p, r)}, properties}
}

func lonLat(p *problem.Problem, stop int) [2]float64 {
	return [2]float64{p.Instance.Stops[stop].X, p.Instance.Stops[stop].Y}
}

func moment(p *problem.Problem, t float64) any {
	if p.Clock.Used {
		return p.FormatTime(t)
	}
	return phrase.Round(t, 2)
}
