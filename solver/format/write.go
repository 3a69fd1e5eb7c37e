package format

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

// A Kind is a format in which a plan is written. Its value is the extension that asks for it, without the first dot.
type Kind string

// The kinds of plan.
const (
	Sol     Kind = "sol"        // CVRPLIB's solution format
	JSON    Kind = "json"       // Caravan's own, with the timetable
	CSV     Kind = "csv"        // route sheets as one table
	TSV     Kind = "tsv"        // the same, with tabs
	XLSX    Kind = "xlsx"       // route sheets, a summary and the unserved stops
	GeoJSON Kind = "geojson"    // for latitude and longitude only
	VROOM   Kind = "vroom.json" // VROOM's output, for VROOM's input only
)

var writers = map[Kind]func(io.Writer, *Problem, vrp.Solution) error{
	Sol:     writeSol,
	JSON:    writeJSON,
	CSV:     writeCSV,
	TSV:     writeTSV,
	XLSX:    writeXLSX,
	GeoJSON: writeGeoJSON,
	VROOM:   writeVROOM,
}

// KindOf returns the kind that a path's extension asks for, or an [*InputError].
func KindOf(path string) (Kind, error) {
	for _, kind := range []Kind{Sol, VROOM, JSON, CSV, TSV, XLSX, GeoJSON} {
		if strings.HasSuffix(strings.ToLower(path), "."+string(kind)) {
			return kind, nil
		}
	}
	return "", inputErrorf(path,
		"the extension names no format; use .csv, .tsv, .xlsx, .json, .geojson, .sol or .vroom.json")
}

// CanWrite returns an [*InputError] if plans for this problem cannot be written in that kind. Ask before the search.
func (p *Problem) CanWrite(kind Kind) error {
	switch {
	case writers[kind] == nil:
		return inputErrorf("", "%q is not a kind of plan", kind)
	case kind == GeoJSON && p.Instance.Geometry != vrp.Sphere:
		return inputErrorf("", ".geojson needs stops with latitude and longitude")
	case kind == VROOM && p.vroom == nil:
		return inputErrorf("", ".vroom.json answers only a problem in VROOM's JSON")
	}
	return nil
}

// Write writes a plan. It refuses a solution that breaks a rule; one that leaves stops unserved breaks none.
func Write(w io.Writer, kind Kind, p *Problem, s vrp.Solution) error {
	if err := p.CanWrite(kind); err != nil {
		return err
	}
	if _, violations := vrp.Check(p.Instance, s); len(violations) > 0 {
		return fmt.Errorf("the plan breaks a rule: %s", p.Describe(violations[0]))
	}
	var driven vrp.Solution
	for _, route := range s.Routes {
		if len(route) > 0 {
			driven.Routes = append(driven.Routes, route)
		}
	}
	buffer := bufio.NewWriter(w)
	if err := writers[kind](buffer, p, driven); err != nil {
		return err
	}
	return buffer.Flush()
}

// A trip is a route's timetable.
type trip struct {
	leaves float64
	visits []vrp.Visit // the customers
	back   vrp.Visit   // the return, which has the route's load and length
}

func (p *Problem) trip(route []int) trip {
	visits := make([]vrp.Visit, 0, len(route)+1)
	for visit := range p.Instance.Schedule(route) {
		visits = append(visits, visit)
	}
	return trip{leaves: p.Instance.Stops[0].Hours().Open, visits: visits[:len(route)], back: visits[len(route)]}
}

// aboard returns the load that is left after a visit.
func (t trip) aboard(after vrp.Visit) float64 { return round(t.back.Delivered-after.Delivered, 6) }
