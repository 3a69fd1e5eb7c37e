// Package native reads problems and writes plans in Caravan's own JSON.
package native

import (
	"cmp"
	"encoding"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// maxExtras bounds the names that the stops of a JSON file may have under "extra", all together.
const maxExtras = 40

// A Reader reads Caravan's own JSON, which solver/format/problem.schema.json describes.
type Reader struct {
	*problem.StopList
	entries  []problem.Entry // the first is kept for the depot
	geometry map[vrp.Geometry]int
	tables   map[string]int // the line of each matrix
}

// NewReader returns a reader that has seen no key yet.
func NewReader(src *source.Source) *Reader {
	return &Reader{problem.NewStopList(src), make([]problem.Entry, 1), map[vrp.Geometry]int{}, map[string]int{}}
}

// Unknown refuses a key.
func (r *Reader) Unknown(line int, name string) {
	r.Src.Failf(line, `%s is not a key that Caravan supports, and may ask for a rule that it lacks; `+
		`a stop's own data goes under "extra"`, name)
}

// Member reads a key of the top object, and reports whether it is one of ours.
func (r *Reader) Member(d source.Document, key string) bool {
	switch in, name := r.Problem.Instance, phrase.Quote(key); key {
	case "$schema":
		d.Text(name)
	case "version":
		d.Version()
	case "name":
		r.Problem.Name = d.Text(name)
	case "objective":
		r.choice(d, name, &in.Objective)
		r.Problem.ObjectiveGiven = true
	case "rounding":
		r.choice(d, name, &in.Rounding)
	case "capacity":
		in.Capacity = r.Src.Positive(d.Line(), name, d.Number(name))
	case "vehicles":
		in.Vehicles = r.Src.Whole(d.Line(), name, d.Number(name))
	case "speed":
		in.Speed = r.Src.Positive(d.Line(), name, d.Number(name)) / 60
	case "distances":
		r.tables[key], in.Distances = d.Line(), d.Matrix(name)
	case "durations":
		r.tables[key], in.Durations = d.Line(), d.Matrix(name)
	case "depot":
		r.entries[0] = r.entry(d, "depot")
	case "stops":
		d.Array(name, func() {
			r.entries = append(r.entries, r.entry(d, strconv.Itoa(len(r.entries))))
			r.Src.TooManyStops(d.Line(), len(r.entries)-1)
		})
	default:
		return false
	}
	return true
}

func (r *Reader) choice(d source.Document, name string, value encoding.TextUnmarshaler) {
	if err := value.UnmarshalText([]byte(d.Text(name))); err != nil {
		r.Src.Failf(d.Line(), "%.200s", err)
	}
}

func (r *Reader) entry(d source.Document, defaultID string) (e problem.Entry) {
	var position string // the keys that gave it
	e.Line = d.Object("a stop", func(key string) {
		switch name := `"` + key + `"`; key {
		case "id":
			e.ID = strings.TrimSpace(d.Text(name))
		case "x", "lon":
			e.X, position = d.Number(name), key+position
		case "y", "lat":
			e.Y, position = d.Number(name), position+key
		case "demand":
			e.Demand = d.Number(name)
		case "service":
			e.Service = d.Number(name)
		case "open":
			e.Opens = r.time(d, name)
		case "close":
			e.Closes = r.time(d, name)
		case "extra":
			d.Object(name, func(column string) { r.extra(d, &e, column) })
		default:
			r.Unknown(d.Line(), phrase.Quote(key))
			d.Skip()
		}
	})
	e.ID = cmp.Or(e.ID, defaultID)
	if geometry, ok := geometryOfKeys[position]; ok {
		r.geometry[geometry] = cmp.Or(r.geometry[geometry], e.Line, d.Line())
	} else if d.Err() == nil {
		r.Src.Failf(e.Line, `%s needs either "x" and "y", or "lat" and "lon"`, phrase.Quote(e.ID))
	}
	return e
}

var geometryOfKeys = map[string]vrp.Geometry{"xy": vrp.Plane, "lonlat": vrp.Sphere, "": vrp.NoCoordinates}

func (r *Reader) time(d source.Document, name string) *cell.Time {
	if d.Next() != jsonwalk.String {
		return &cell.Time{Value: d.Number(name)}
	}
	content := d.Walker.Text()
	moment, err := cell.ParseTime(content, cell.Point)
	if err != nil {
		r.Src.Failf(d.Line(), "%s under %s %v", phrase.Quote(content), name, err)
		return nil
	}
	return &moment
}

func (r *Reader) extra(d source.Document, e *problem.Entry, name string) {
	column := slices.Index(r.Problem.Columns, name)
	if column < 0 {
		column, r.Problem.Columns = len(r.Problem.Columns), append(r.Problem.Columns, name)
	}
	if column >= maxExtras {
		r.Src.Stopf(d.Line(), `there are more names under "extra" than the limit of %d`, maxExtras)
	}
	e.Extra = append(e.Extra, make([]string, max(0, column+1-len(e.Extra)))...)
	e.Extra[column] = d.Text(phrase.Quote(name))
}

// Finish puts the parts together, once every key is read.
func (r *Reader) Finish() *problem.Problem {
	in := r.Problem.Instance
	if r.entries[0].Line == 0 {
		r.Src.Failf(0, `Caravan's JSON needs a "depot" and "stops", and VROOM's needs "vehicles" and "jobs"`)
		return nil
	}
	for key, m := range map[string]vrp.Matrix{"distances": in.Distances, "durations": in.Durations} {
		if line := r.tables[key]; line > 0 && len(m) != len(r.entries) {
			r.Src.Failf(line, "%q has %s, but there are %d stops, the depot included",
				key, phrase.Count(len(m), "row"), len(r.entries))
		}
	}
	last := 0
	for geometry, line := range r.geometry {
		in.Geometry, last = geometry, max(last, line)
	}
	if len(r.geometry) > 1 {
		in.Geometry = vrp.Plane
		r.Src.Failf(last, "this stop gives its position in another way than those before it")
	}
	r.AddEntries(r.entries)
	return r.Problem
}
