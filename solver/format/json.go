package format

import (
	"cmp"
	"encoding"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/vrp"
)

// maxExtras bounds the names that the stops of a JSON file may have under "extra", all together.
const maxExtras = 40

// A jsonReader reads Caravan's own JSON, which problem.schema.json describes.
type jsonReader struct {
	*stopList
	entries  []entry // the first is kept for the depot
	geometry map[vrp.Geometry]int
	tables   map[string]int // the line of each matrix
}

// readJSON reads Caravan's JSON or VROOM's. Which of them it is shows only in the keys, and those come in any order.
func readJSON(src *source) *Problem {
	ours := jsonReader{newStopList(src), make([]entry, 1), map[vrp.Geometry]int{}, map[string]int{}}
	vroom := newVROOMReader(src)
	var own, unknown []Fault
	readDocument(src, func(d document, key string) {
		switch found := (Fault{d.Line(), quote(key)}); {
		case key == "routes" || key == "features":
			src.faults = nil
			src.stop(0, "this is a plan or a map, not a list of stops")
			d.Stop(errEnded)
		case vroom.member(d, key):
		case ours.member(d, key):
			own = append(own, found)
		default:
			unknown = append(unknown, found)
			d.Skip()
		}
	})
	switch {
	case src.ended:
		return nil
	case vroom.seen:
		return vroom.problem(own, unknown)
	}
	for _, key := range unknown {
		ours.unknown(key.Line, key.Cause)
	}
	return ours.problem()
}

func (r *jsonReader) unknown(line int, name string) {
	r.src.fail(line, `%s is not a key that Caravan supports, and may ask for a rule that it lacks; `+
		`a stop's own data goes under "extra"`, name)
}

// member reads a key of the top object, and reports whether it is one of ours.
func (r *jsonReader) member(d document, key string) bool {
	switch in, name := r.p.Instance, quote(key); key {
	case "$schema":
		d.text(name)
	case "version":
		d.version()
	case "name":
		r.p.Name = d.text(name)
	case "objective":
		r.choice(d, name, &in.Objective)
	case "rounding":
		r.choice(d, name, &in.Rounding)
	case "capacity":
		in.Capacity = r.src.positive(d.Line(), name, d.number(name))
	case "vehicles":
		in.Vehicles = r.src.whole(d.Line(), name, d.number(name))
	case "speed":
		in.Speed = r.src.positive(d.Line(), name, d.number(name)) / 60
	case "distances":
		r.tables[key], in.Distances = d.Line(), d.matrix(name)
	case "durations":
		r.tables[key], in.Durations = d.Line(), d.matrix(name)
	case "depot":
		r.entries[0] = r.entry(d, "depot")
	case "stops":
		d.array(name, func() {
			r.entries = append(r.entries, r.entry(d, strconv.Itoa(len(r.entries))))
			r.src.tooManyStops(d.Line(), len(r.entries)-1)
		})
	default:
		return false
	}
	return true
}

func (r *jsonReader) choice(d document, name string, value encoding.TextUnmarshaler) {
	if err := value.UnmarshalText([]byte(d.text(name))); err != nil {
		r.src.fail(d.Line(), "%.200s", err)
	}
}

func (r *jsonReader) entry(d document, defaultID string) (e entry) {
	var position string // the keys that gave it
	e.line = d.object("a stop", func(key string) {
		switch name := `"` + key + `"`; key {
		case "id":
			e.ID = strings.TrimSpace(d.text(name))
		case "x", "lon":
			e.X, position = d.number(name), key+position
		case "y", "lat":
			e.Y, position = d.number(name), position+key
		case "demand":
			e.Demand = d.number(name)
		case "service":
			e.Service = d.number(name)
		case "open":
			e.opens = r.time(d, name)
		case "close":
			e.closes = r.time(d, name)
		case "extra":
			d.object(name, func(column string) { r.extra(d, &e, column) })
		default:
			r.unknown(d.Line(), quote(key))
			d.Skip()
		}
	})
	e.ID = cmp.Or(e.ID, defaultID)
	if geometry, ok := geometryOfKeys[position]; ok {
		r.geometry[geometry] = cmp.Or(r.geometry[geometry], e.line, d.Line())
	} else if d.Err() == nil {
		r.src.fail(e.line, `%s needs either "x" and "y", or "lat" and "lon"`, quote(e.ID))
	}
	return e
}

var geometryOfKeys = map[string]vrp.Geometry{"xy": vrp.Plane, "lonlat": vrp.Sphere, "": vrp.NoCoordinates}

func (r *jsonReader) time(d document, name string) *cell.Time {
	if d.Next() != jsonwalk.String {
		return &cell.Time{Value: d.number(name)}
	}
	content := d.Text()
	moment, err := cell.ParseTime(content, cell.Point)
	if err != nil {
		r.src.fail(d.Line(), "%s under %s %v", quote(content), name, err)
		return nil
	}
	return &moment
}

func (r *jsonReader) extra(d document, e *entry, name string) {
	column := slices.Index(r.p.Columns, name)
	if column < 0 {
		column, r.p.Columns = len(r.p.Columns), append(r.p.Columns, name)
	}
	if column >= maxExtras {
		r.src.stop(d.Line(), `there are more names under "extra" than the limit of %d`, maxExtras)
	}
	e.extra = append(e.extra, make([]string, max(0, column+1-len(e.extra)))...)
	e.extra[column] = d.text(quote(name))
}

func (r *jsonReader) problem() *Problem {
	in := r.p.Instance
	if r.entries[0].line == 0 {
		r.src.fail(0, `Caravan's JSON needs a "depot" and "stops", and VROOM's needs "vehicles" and "jobs"`)
		return nil
	}
	for key, m := range map[string]vrp.Matrix{"distances": in.Distances, "durations": in.Durations} {
		if line := r.tables[key]; line > 0 && len(m) != len(r.entries) {
			r.src.fail(line, "%q has %s, but there are %d stops, the depot included", key, count(len(m), "row"), len(r.entries))
		}
	}
	last := 0
	for geometry, line := range r.geometry {
		in.Geometry, last = geometry, max(last, line)
	}
	if len(r.geometry) > 1 {
		in.Geometry = vrp.Plane
		r.src.fail(last, "this stop gives its position in another way than those before it")
	}
	r.addEntries(r.entries)
	return r.p
}
