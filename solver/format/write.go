package format

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/geojson"
	"github.com/caravan/caravan/solver/format/internal/native"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/sheet/routesheet"
	"github.com/caravan/caravan/solver/format/internal/vroom"
	"github.com/caravan/caravan/solver/format/internal/vrplib"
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

var writers = map[Kind]func(io.Writer, *problem.Problem, vrp.Solution) error{
	Sol:     vrplib.WriteSol,
	JSON:    native.Write,
	CSV:     routesheet.WriteCSV,
	TSV:     routesheet.WriteTSV,
	XLSX:    routesheet.WriteXLSX,
	GeoJSON: geojson.Write,
	VROOM:   vroom.Write,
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
	case kind == VROOM && vroom.EchoOf(p.inner()) == nil:
		return inputErrorf("", ".vroom.json answers only a problem in VROOM's JSON")
	}
	return nil
}

// Write writes a plan. It refuses a solution that breaks a rule; one that leaves stops unserved breaks none.
// The exception is a plan from [Plan.AsItIs].
func Write(w io.Writer, kind Kind, p *Problem, s vrp.Solution) error {
	if err := p.CanWrite(kind); err != nil {
		return err
	}
	if _, violations := p.Check(s); len(violations) > 0 && p.origin.Checked.Faults == nil {
		return fmt.Errorf("the plan breaks a rule: %s", p.Describe(violations[0]))
	}
	buffer := bufio.NewWriter(w)
	if err := writers[kind](buffer, p.inner(), s.Compact()); err != nil {
		return err
	}
	return buffer.Flush()
}
