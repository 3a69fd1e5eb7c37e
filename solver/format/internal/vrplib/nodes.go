package vrplib

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

var problemTypes = phrase.SetOf("", "CVRP", "ACVRP", "VRP", "VRPTW", "CVRPTW", "TSP", "ATSP", "TSPTW")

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
	f.readFleet(in)
	points := f.readTravel(in)
	stops, lines := f.stops(points)
	depot := f.depot()
	if f.src.Failed() {
		return nil
	}
	if f.entries["SERVICE_TIME_SECTION"] == nil {
		stops[depot].Service = 0
	}
	problem.ToFront(stops, depot)
	problem.ToFront(lines, depot)
	matrixToFront(in.Distances, depot)
	for i, stop := range stops {
		list.Add(lines[i], stop)
	}
	if depot != 0 {
		list.Problem.Notef("the depot is node %d", depot+1)
	}
	return list.Problem
}

func (f *file) readFleet(in *vrp.Instance) {
	kind, line := f.word("TYPE")
	if !problemTypes[kind] {
		f.src.Failf(line, "TYPE %s is not a problem that Caravan solves; it takes CVRP, ACVRP, VRPTW and TSP",
			phrase.Quote(kind))
	}
	if strings.Contains(kind, "TSP") {
		in.Vehicles = 1
	}
	if strings.Contains(kind, "CVRP") && f.entries["DEMAND_SECTION"] == nil {
		f.src.Failf(line, "TYPE is %s, but DEMAND_SECTION is missing", kind)
	}
	if strings.HasSuffix(kind, "TW") && f.entries["TIME_WINDOW_SECTION"] == nil {
		f.src.Failf(line, "TYPE is %s, but TIME_WINDOW_SECTION is missing", phrase.Quote(kind))
	}
	if value, line := f.number("VEHICLES"); line > 0 {
		in.Vehicles = f.src.Whole(line, "VEHICLES", value)
	}
	if value, line := f.number("CAPACITY"); line > 0 {
		in.Capacity = f.src.Positive(line, "CAPACITY", value)
	}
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
	return stops, lines
}

// nodeRows returns a section's rows in the order of the nodes and without their numbers. It returns nil unless every
// node has exactly one row, of the given width.
func (f *file) nodeRows(key string, width int) []numberRow {
	section := f.entries[key]
	if section == nil {
		return nil
	}
	if len(section.rows) != f.dimension {
		f.src.Failf(section.line, "%s has %s, but DIMENSION is %d", key, phrase.Count(len(section.rows), "row"), f.dimension)
		return nil
	}
	rows, good := make([]numberRow, f.dimension), 0
	for _, row := range section.rows {
		if len(row.values) == 0 { // already reported
			continue
		}
		switch node, ok := f.node(row.line, row.values[0]); {
		case !ok:
		case len(row.values) != width+1:
			f.src.Failf(row.line, "a row of %s needs a node and %s, not %d",
				key, phrase.Count(width, "number"), len(row.values)-1)
		case rows[node].line > 0:
			f.src.Failf(row.line, "node %d is also on line %d", node+1, rows[node].line)
		default:
			rows[node] = numberRow{row.line, row.values[1:]}
			good++
		}
	}
	if good < f.dimension {
		return nil
	}
	return rows
}

// node returns the index of a node.
func (f *file) node(line int, number float64) (int, bool) {
	if number < 1 || number > float64(f.dimension) || number != math.Trunc(number) {
		f.src.Failf(line, "there is no node %g; nodes count from 1 to DIMENSION, which is %d", number, f.dimension)
		return 0, false
	}
	return int(number) - 1, true
}

// depot returns the index of the depot, which is the first node unless the file names another.
func (f *file) depot() int {
	depot, found := 0, false
	for _, row := range cmp.Or(f.entries["DEPOT_SECTION"], &part{}).rows {
		for _, number := range row.values {
			switch {
			case number == -1:
			case found:
				f.src.Refuse(row.line, "DEPOT_SECTION", "several depots")
				return depot
			default:
				depot, found = f.node(row.line, number)
			}
		}
	}
	return depot
}

// matrixToFront makes stop i the first of a matrix.
func matrixToFront(m vrp.Matrix, i int) {
	if m == nil {
		return
	}
	problem.ToFront(m, i)
	for _, row := range m {
		problem.ToFront(row, i)
	}
}
