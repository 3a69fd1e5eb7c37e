// Package native reads problems and writes plans in Caravan's own JSON.
package native

import (
	"encoding"
	"math"
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// version is the latest of the problem's format. The second added all that goes beyond the textbook problem.
const version = 2

// A Reader reads Caravan's own JSON, which solver/format/problem.schema.json describes.
type Reader struct {
	*problem.StopList
	depots, stops []entry
	fleet         []problem.Vehicle
	fleetLine     int
	ties          problem.Ties
	ruleItems     int
	matrices      []matrix
	geometry      map[vrp.Geometry]int // the line on which each is first used
	classes       map[string]int       // likewise, for the names under "by_type"
}

type matrix struct {
	name  string
	line  int
	cells vrp.Matrix
}

// NewReader returns a reader that has seen no key yet.
func NewReader(src *source.Source) *Reader {
	return &Reader{StopList: problem.NewStopList(src), geometry: map[vrp.Geometry]int{}, classes: map[string]int{}}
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
		d.Version(version)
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
		in.Distances = r.matrix(d, key)
	case "durations":
		in.Durations = r.matrix(d, key)
	case "profiles":
		d.Object(name, func(profile string) { r.readProfile(d, profile) })
	case "loads":
		r.readLoads(d, name)
	case "fleet":
		r.fleetLine = d.Line()
		d.Array(name, func() { r.readVehicle(d) })
	case "rules":
		r.readRules(d)
	case "depot":
		r.readDepot(d, 0, "depot")
	case "depots":
		d.Array(name, func() { r.readDepot(d, len(r.depots), "depot "+strconv.Itoa(len(r.depots)+1)) })
	case "stops":
		d.Array(name, func() {
			r.stops = append(r.stops, r.entry(d, strconv.Itoa(len(r.stops)+1)))
			r.Src.TooManyStops(d.Line(), len(r.stops))
		})
	default:
		return false
	}
	return true
}

func (r *Reader) readDepot(d source.Document, at int, defaultID string) {
	e := r.entry(d, defaultID)
	e.Depot = true
	if r.depots = slices.Insert(r.depots, at, e); len(r.depots) > vrp.MaxDepots {
		r.Src.Stopf(d.Line(), "there are more depots than the limit of %d", vrp.MaxDepots)
	}
}

func (r *Reader) readLoads(d source.Document, name string) {
	loads := r.words(d, name, vrp.MaxLoads)
	if distinct := phrase.SetOf(loads...); len(distinct) < len(loads) || distinct[""] {
		r.Src.Failf(d.Line(), "each of %s needs a name of its own", name)
	}
	r.Problem.Instance.Loads = loads
}

func (r *Reader) choice(d source.Document, name string, value encoding.TextUnmarshaler) {
	if err := value.UnmarshalText([]byte(d.Text(name))); err != nil {
		r.Src.Failf(d.Line(), "%.200s", err)
	}
}

func (r *Reader) matrix(d source.Document, key string) vrp.Matrix {
	t := matrix{name: phrase.Quote(key), line: d.Line()}
	t.cells = d.Matrix(t.name)
	r.matrices = append(r.matrices, t)
	return t.cells
}

// Finish puts the parts together, once every key is read.
func (r *Reader) Finish() *problem.Problem {
	in := r.Problem.Instance
	if len(r.depots) == 0 {
		r.Src.Failf(0, `Caravan's JSON needs a "depot" and "stops", and VROOM's needs "vehicles" and "jobs"`)
		return nil
	}
	last := 0
	for geometry, line := range r.geometry {
		in.Geometry, last = geometry, max(last, line)
	}
	if len(r.geometry) > 1 {
		in.Geometry = vrp.Plane
		r.Src.Failf(last, "this stop gives its position in another way than those before it")
	}
	all := slices.Concat(r.depots[:1], r.stops, r.depots[1:])
	entries := make([]problem.Entry, len(all))
	for i, e := range all {
		entries[i] = e.Entry
	}
	r.placeStops(all)
	r.AddEntries(entries)
	r.AddTies(r.ties)
	if r.checkClasses(); r.fleetLine > 0 && !r.Src.Ended {
		r.addFleet()
	}
	return r.Problem
}

// placeStops ties the stops to the rows of the matrices: by their places, or else in the order of the file.
func (r *Reader) placeStops(all []entry) {
	if slices.ContainsFunc(all, func(e entry) bool { return e.place != nil }) {
		r.readPlaces(all)
		return
	}
	for _, m := range r.matrices {
		if len(m.cells) != len(all) {
			r.Src.Failf(m.line, "%s has %s, but there are %d stops, the depot included",
				m.name, phrase.Count(len(m.cells), "row"), len(all))
		} else if !r.Src.Failed() {
			depotsLast(m.cells, len(r.depots))
			for _, row := range m.cells {
				depotsLast(row, len(r.depots))
			}
		}
	}
}

// depotsLast moves all but the first of the depots from the front of a list to its end.
func depotsLast[T any](list []T, depots int) {
	if depots > 1 {
		others := slices.Clone(list[1:depots])
		copy(list[1+copy(list[1:], list[depots:]):], others)
	}
}

func (r *Reader) readPlaces(all []entry) {
	rows := vrp.MaxMatrixStops + vrp.MaxDepots
	for _, m := range r.matrices {
		rows = min(rows, len(m.cells))
	}
	for _, e := range all {
		if e.place == nil || *e.place < 0 || *e.place >= float64(rows) || *e.place != math.Trunc(*e.place) {
			r.Src.Failf(e.Line, `%s needs a "place" from 0 to %d, which is its row in each matrix`, phrase.Quote(e.ID), rows-1)
			continue
		}
		r.Problem.Instance.Places = append(r.Problem.Instance.Places, int(*e.place))
	}
}
