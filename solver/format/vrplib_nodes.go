package format

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

var vrplibTypes = setOf("", "CVRP", "ACVRP", "VRP", "VRPTW", "CVRPTW", "TSP", "ATSP", "TSPTW")

// problem puts the file's parts together. A stop's id is its node number.
func (f *vrplibFile) problem() *Problem {
	if f.dimension == 0 {
		if f.entries["DIMENSION"] == nil {
			f.src.fail(0, "DIMENSION is missing")
		}
		return nil
	}
	list := newStopList(f.src)
	in := list.p.Instance
	if name := f.entries["NAME"]; name != nil {
		list.p.Name = name.value
	}
	f.readFleet(in)
	points := f.readTravel(in)
	stops, lines := f.stops(points)
	depot := f.depot()
	if f.src.failed() {
		return nil
	}
	if f.entries["SERVICE_TIME_SECTION"] == nil {
		stops[depot].Service = 0
	}
	toFront(stops, depot)
	toFront(lines, depot)
	matrixToFront(in.Distances, depot)
	for i, stop := range stops {
		list.add(lines[i], stop)
	}
	if depot != 0 {
		list.p.note("the depot is node %d", depot+1)
	}
	return list.p
}

func (f *vrplibFile) readFleet(in *vrp.Instance) {
	kind, line := f.word("TYPE")
	if !vrplibTypes[kind] {
		f.src.fail(line, "TYPE %s is not a problem that Caravan solves; it takes CVRP, ACVRP, VRPTW and TSP", quote(kind))
	}
	if strings.Contains(kind, "TSP") {
		in.Vehicles = 1
	}
	if strings.Contains(kind, "CVRP") && f.entries["DEMAND_SECTION"] == nil {
		f.src.fail(line, "TYPE is %s, but DEMAND_SECTION is missing", kind)
	}
	if strings.HasSuffix(kind, "TW") && f.entries["TIME_WINDOW_SECTION"] == nil {
		f.src.fail(line, "TYPE is %s, but TIME_WINDOW_SECTION is missing", quote(kind))
	}
	if value, line := f.number("VEHICLES"); line > 0 {
		in.Vehicles = f.src.whole(line, "VEHICLES", value)
	}
	if value, line := f.number("CAPACITY"); line > 0 {
		in.Capacity = f.src.positive(line, "CAPACITY", value)
	}
}

// stops returns the nodes in the file's order, each with the line that is likeliest to be at fault.
func (f *vrplibFile) stops(points []vrplibRow) ([]vrp.Stop, []int) {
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
		if stops[i].Window = window(row.values[0], row.values[1]); row.values[1] < row.values[0] {
			lines[i] = row.line
		}
	}
	return stops, lines
}

// nodeRows returns a section's rows in the order of the nodes and without their numbers. It returns nil unless every
// node has exactly one row, of the given width.
func (f *vrplibFile) nodeRows(key string, width int) []vrplibRow {
	section := f.entries[key]
	if section == nil {
		return nil
	}
	if len(section.rows) != f.dimension {
		f.src.fail(section.line, "%s has %s, but DIMENSION is %d", key, count(len(section.rows), "row"), f.dimension)
		return nil
	}
	rows, good := make([]vrplibRow, f.dimension), 0
	for _, row := range section.rows {
		if len(row.values) == 0 { // already reported
			continue
		}
		switch node, ok := f.node(row.line, row.values[0]); {
		case !ok:
		case len(row.values) != width+1:
			f.src.fail(row.line, "a row of %s needs a node and %s, not %d", key, count(width, "number"), len(row.values)-1)
		case rows[node].line > 0:
			f.src.fail(row.line, "node %d is also on line %d", node+1, rows[node].line)
		default:
			rows[node] = vrplibRow{row.line, row.values[1:]}
			good++
		}
	}
	if good < f.dimension {
		return nil
	}
	return rows
}

// node returns the index of a node.
func (f *vrplibFile) node(line int, number float64) (int, bool) {
	if number < 1 || number > float64(f.dimension) || number != math.Trunc(number) {
		f.src.fail(line, "there is no node %g; nodes count from 1 to DIMENSION, which is %d", number, f.dimension)
		return 0, false
	}
	return int(number) - 1, true
}

// depot returns the index of the depot, which is the first node unless the file names another.
func (f *vrplibFile) depot() int {
	depot, found := 0, false
	for _, row := range cmp.Or(f.entries["DEPOT_SECTION"], &vrplibPart{}).rows {
		for _, number := range row.values {
			switch {
			case number == -1:
			case found:
				f.src.refuse(row.line, "DEPOT_SECTION", "several depots")
				return depot
			default:
				depot, found = f.node(row.line, number)
			}
		}
	}
	return depot
}
