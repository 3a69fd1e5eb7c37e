package format

import (
	"io"

	"github.com/caravan/caravan/solver/vrp"
)

type geoCollection struct {
	Type     string       `json:"type"`
	Version  int          `json:"version"`
	Features []geoFeature `json:"features"`
}

type geoFeature struct {
	Type       string         `json:"type"`
	Geometry   geoGeometry    `json:"geometry"`
	Properties map[string]any `json:"properties"`
}

type geoGeometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// writeGeoJSON writes a point for the depot and for each stop, and a line of straight legs for each route (RFC 7946).
func writeGeoJSON(w io.Writer, p *Problem, s vrp.Solution) error {
	features := []geoFeature{p.geoPoint(0, map[string]any{"kind": "depot"})}
	for r, route := range s.Routes {
		t := p.trip(route)
		features = append(features, p.geoLine(r+1, t))
		for i, v := range t.visits {
			features = append(features, p.geoPoint(v.Stop, map[string]any{
				"kind": "stop", "route": r + 1, "order": i + 1, "load": t.aboard(v), "distance": round(v.Distance, 3),
				"arrival": p.geoTime(v.Arrival), "start": p.geoTime(v.Start), "departure": p.geoTime(v.Departure),
			}))
		}
	}
	for _, u := range p.Unserved(s) {
		features = append(features, p.geoPoint(u.Stop, map[string]any{"kind": "unserved", "reason": u.Reason}))
	}
	return encodeJSON(w, geoCollection{"FeatureCollection", jsonVersion, features})
}

func (p *Problem) geoPoint(stop int, properties map[string]any) geoFeature {
	properties["id"], properties["demand"] = p.id(stop), p.Instance.Stops[stop].Demand
	if extra := p.extraByName(stop); len(extra) > 0 {
		properties["extra"] = extra
	}
	return geoFeature{"Feature", geoGeometry{"Point", p.lonLat(stop)}, properties}
}

func (p *Problem) geoLine(route int, t trip) geoFeature {
	line := [][2]float64{p.lonLat(0)}
	for _, visit := range t.visits {
		line = append(line, p.lonLat(visit.Stop))
	}
	return geoFeature{"Feature", geoGeometry{"LineString", append(line, p.lonLat(0))}, map[string]any{
		"kind": "route", "route": route, "stops": len(t.visits), "load": round(t.back.Delivered, 6),
		"distance": round(t.back.Distance, 3), "departure": p.geoTime(t.leaves), "return": p.geoTime(t.back.Arrival),
	}}
}

func (p *Problem) lonLat(stop int) [2]float64 {
	return [2]float64{p.Instance.Stops[stop].X, p.Instance.Stops[stop].Y}
}

func (p *Problem) geoTime(t float64) any {
	if p.clock.used {
		return p.FormatTime(t)
	}
	return round(t, 2)
}
