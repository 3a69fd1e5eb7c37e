// Package geojson writes a plan as a map.
package geojson

import (
	"io"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

type collection struct {
	Type     string    `json:"type"`
	Version  int       `json:"version"`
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

// Write writes a point for the depot and for each stop, and a line of straight legs for each route (RFC 7946).
func Write(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	features := []feature{point(p, 0, map[string]any{"kind": "depot"})}
	for r, t := range p.Routes(s) {
		features = append(features, routeLine(p, r+1, t))
		for i, v := range t.Served() {
			features = append(features, point(p, v.Stop, map[string]any{
				"kind": "stop", "route": r + 1, "order": i + 1, "load": t.Load(0, i+1), "distance": phrase.Round(v.Distance, 3),
				"arrival": moment(p, v.Arrival), "start": moment(p, v.Start), "departure": moment(p, v.Departure),
			}))
		}
	}
	for _, u := range p.Unserved(s) {
		features = append(features, point(p, u.Stop, map[string]any{"kind": "unserved", "reason": u.Reason}))
	}
	return problem.EncodeJSON(w, collection{"FeatureCollection", source.PlanVersion, features})
}

func point(p *problem.Problem, stop int, properties map[string]any) feature {
	properties["id"], properties["demand"] = p.ID(stop), p.Instance.Stops[stop].Demand
	if extra := p.ExtraByName(stop); len(extra) > 0 {
		properties["extra"] = extra
	}
	return feature{"Feature", geometry{"Point", lonLat(p, stop)}, properties}
}

func routeLine(p *problem.Problem, route int, t problem.Route) feature {
	line := [][2]float64{lonLat(p, 0)}
	for _, visit := range t.Served() {
		line = append(line, lonLat(p, visit.Stop))
	}
	return feature{"Feature", geometry{"LineString", append(line, lonLat(p, 0))}, map[string]any{
		"kind": "route", "route": route, "stops": len(t.Served()), "load": t.Peak(0),
		"distance": phrase.Round(t.Distance, 3), "departure": moment(p, t.Start().Departure), "return": moment(p, t.End().Arrival),
	}}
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
