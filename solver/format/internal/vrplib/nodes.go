package vrplib

import (
	"cmp"
	"math"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// huge bounds every amount and cost.
const huge = 1e15

// problem puts the file's parts together. A stop's id is its node number.
func (f *file) problem() *problem.Problem {
	if f.dimension == 0 {
		if f.entries["DIMENSION"] == nil {
			f.src.Failf(0, "DIMENSION is missing")
		}
		return nil
	}
	list := problem.NewStopList(f.src)
	in := list.Problem.Instance
	if name := f.entries["NAME"]; name != nil {
		list.Problem.Name = name.value
	}
	f.readFamily()
	points := f.readTravel(in)
	stops, lines := f.stops(points)
	f.readDepots()
	f.readFleet(in, stops)
	f.readReleases(stops)
	f.readBackhauls(list.Problem, stops)
	f.readGroups(in)
	if f.src.Failed() {
		return nil
	}
	f.addStops(list, stops, lines)
	f.family.chooseObjective(list.Problem)
	return list.Problem
}

// stops returns the nodes in the file's order, each with the line that is likeliest to be at fault.
func (f *file) stops(points []numberRow) ([]vrp.Stop, []int) {
	stops, lines := make([]vrp.Stop, f.dimension), make([]int, f.dimension)
	service, serviceLine := f.number("SERVICE_TIME")
	for i := range stops {
		stops[i] = vrp.Stop{ID: strconv.Itoa(i + 1), Service: service}
		lines[i] = serviceLine
	}
	for i, row := range points {
		stops[i].X, stops[i].Y, lines[i] = row.values[0], row.values[1], row.line
	}
	for i, row := range f.nodeRows("DEMAND_SECTION", 1) {
		if stops[i].Demand = row.values[0]; stops[i].Demand != 0 {
			lines[i] = row.line
		}
	}
	for i, row := range f.nodeRows("SERVICE_TIME_SECTION", 1) {
		if stops[i].Service = row.values[0]; stops[i].Service < 0 {
			lines[i] = row.line
		}
	}
	for i, row := range f.nodeRows("TIME_WINDOW_SECTION", 2) {
		if stops[i].Window = problem.Window(row.values[0], row.values[1]); row.values[1] < row.values[0] {
			lines[i] = row.line
		}
	}
	for i, row := range f.nodeRows("PRIZE_SECTION", 1) {
		stops[i].Prize = f.cost(row.line, "the prize", row.values[0])
	}
	return stops, lines
}

// clientHas reports whether a node's row has an amount above zero that can be used.
func (f *file) clientHas(node int, row numberRow, name string) bool {
	switch value := row.values[0]; {
	case value < 0 || value > huge:
		f.src.Failf(row.line, "node %d has a %s of %g; it must be from 0 to %g", node+1, name, value, huge)
	case value > 0 && f.isDepot(node):
		f.src.Warnf(row.line, "node %d is a depot, so its %s is not used", node+1, name)
	default:
		return value > 0
	}
	return false
}

// ownNeeds returns needs that the stop shares with no other.
func ownNeeds(stop *vrp.Stop) *vrp.Needs {
	stop.Needs = new(*cmp.Or(stop.Needs, &vrp.Needs{}))
	return stop.Needs
}

// A numbered is a kind of thing that the file counts from 1 to the value of a key.
type numbered struct {
	noun, key string
	count     int
}

func (f *file) nodeRange() numbered { return numbered{"node", "DIMENSION", f.dimension} }

func (f *file) nodeRows(key string, width int) []numberRow { return f.rows(key, width, f.nodeRange()) }

func (f *file) node(line int, number float64) (int, bool) {
	return f.index(line, number, f.nodeRange())
}

// rows returns a section's rows in the order of their numbers, and without those. It returns nil unless every number
// has exactly one row, of the given width.
func (f *file) rows(key string, width int, of numbered) []numberRow {
	section := f.entries[key]
	if section == nil {
		return nil
	}
	if len(section.rows) != of.count {
		f.src.Failf(section.line, "%s has %s, but %s is %d", key, phrase.Count(len(section.rows), "row"), of.key, of.count)
		return nil
	}
	rows, good := make([]numberRow, of.count), 0
	for _, row := range section.rows {
		if len(row.values) == 0 { // already reported
			continue
		}
		switch i, ok := f.index(row.line, row.values[0], of); {
		case !ok:
		case len(row.values) != width+1:
			f.src.Failf(row.line, "a row of %s needs a %s and %s, not %d",
				key, of.noun, phrase.Count(width, "number"), len(row.values)-1)
		case rows[i].line > 0:
			f.src.Failf(row.line, "%s %d is also on line %d", of.noun, i+1, rows[i].line)
		default:
			rows[i] = numberRow{row.line, row.values[1:]}
			good++
		}
	}
	if good < of.count {
		return nil
	}
	return rows
}

// index returns the place, from 0, of a node or a vehicle.
func (f *file) index(line int, number float64, of numbered) (int, bool) {
	if number < 1 || number > float64(of.count) || number != math.Trunc(number) {
		f.src.Failf(line, "there is no %s %g; %[1]ss count from 1 to %[3]s, which is %d", of.noun, number, of.key, of.count)
		return 0, false
	}
	return int(number) - 1, true
}
