package format_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

const solomon = `TINY

VEHICLE
NUMBER     CAPACITY
  2         30

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0      0      0    100      0
    1      3      4.5    7     10     20      2
    2      6      8      9      0     90      3
`

const vrplib = `NAME : tiny
TYPE : CVRP
DIMENSION : 3
CAPACITY : 30
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4.5
3 6 8
DEMAND_SECTION
1 0
2 7
3 9
DEPOT_SECTION
1
-1
EOF
`

func explicit(layout, weights string) string {
	return "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + layout + "\nEDGE_WEIGHT_SECTION\n" + weights
}

func TestSolomonGivesItsFleetAndStops(t *testing.T) {
	p := read(t, solomon)
	equal(t, "name", p.Name, "TINY")
	equal(t, "instance", p.Instance, &vrp.Instance{Capacity: 30, Vehicles: 2, Stops: []vrp.Stop{
		{ID: "0", Window: &vrp.Window{Close: 100}},
		{ID: "1", X: 3, Y: 4.5, Demand: 7, Service: 2, Window: &vrp.Window{Open: 10, Close: 20}},
		{ID: "2", X: 6, Y: 8, Demand: 9, Service: 3, Window: &vrp.Window{Close: 90}},
	}})
}

func TestEveryMatrixLayoutGivesTheSameDistances(t *testing.T) {
	want := vrp.Matrix{{0, 1, 2, 3}, {1, 0, 4, 5}, {2, 4, 0, 6}, {3, 5, 6, 0}}
	for layout, weights := range map[string]string{
		"FULL_MATRIX": "-1 1 2 3 1 9999\n4 5 2 4 0 6 3\n\n5 6 0",
		"UPPER_ROW":   "1 2 3 4 5 6", "LOWER_COL": "1 2 3\n4 5\n6",
		"LOWER_ROW": "1 2 4 3 5 6", "UPPER_COL": "1\n2 4 3 5 6\nEOF",
		"UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0", "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
		"LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0", "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
	} {
		equal(t, layout, read(t, explicit(layout, weights)).Instance.Distances, want)
	}
}

func TestAnyNodeMayBeTheDepotAndKeysMayComeLast(t *testing.T) {
	in := read(t, `EDGE_WEIGHT_SECTION
0 1 2  3 0 4  5 2147483647 0
DEPOT_SECTION
3
TIME_WINDOW_SECTION
3 0 50
1 0 9223372036854775807
2 5 6
SERVICE_TIME = 8
EDGE_WEIGHT_FORMAT: FULL_MATRIX
DIMENSION: 3`).Instance
	equal(t, "stops", in.Stops, []vrp.Stop{
		{ID: "3", Window: &vrp.Window{Close: 50}},
		{ID: "1", Service: 8, Window: &vrp.Window{Close: math.Inf(1)}},
		{ID: "2", Service: 8, Window: &vrp.Window{Open: 5, Close: 6}},
	})
	equal(t, "distances", in.Distances, vrp.Matrix{{0, 5, math.Inf(1)}, {2, 0, 1}, {4, 3, 0}})
}

func TestEdgeWeightTypesFollowTheirFormulas(t *testing.T) {
	const file = "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: %s\nNODE_COORD_SECTION\n1 %s\n2 %s"
	for _, c := range []struct {
		kind, a, b string
		want       float64
	}{
		{"EUC_2D", "0 0", "1.5 2", 3}, {"EXACT_2D", "0 0", "1.5 2", 2.5},
		{"CEIL_2D", "0 0", "1 1", 2}, {"FLOOR_2D", "0 0", "2 2", 2},
		{"MAN_2D", "0 0", "3 -4", 7}, {"MAX_2D", "0 0", "3 -4", 4},
		{"EUC_3D", "0 0 0", "2 3 6", 7}, {"MAN_3D", "0 0 0", "2 3 6", 11},
		{"ATT", "0 0", "30 40", 16},
		{"GEO", "0.00 0.00", "0.00 1.30", 167}, // a degree and a half of the equator, plus one
	} {
		equal(t, c.kind, read(t, fmt.Sprintf(file, c.kind, c.a, c.b)).Instance.Distance(0, 1), c.want)
	}
}

func TestOptionsOverruleTheFile(t *testing.T) {
	equal(t, "the file's rounding", read(t, vrplib).Instance.Rounding, vrp.Nearest)
	in := readWith(t, vrplib, format.Options{
		Rounding: new(vrp.Exact), Objective: new(vrp.Distance), Vehicles: 5, Capacity: 12,
	}).Instance
	in.Stops = nil
	equal(t, "settings", in, &vrp.Instance{Objective: vrp.Distance, Vehicles: 5, Capacity: 12})
}

func TestFaultsOfBenchmarkFilesNameTheirLine(t *testing.T) {
	for _, c := range []struct{ file, old, edit, want string }{
		{solomon, "10     20", "30     20", `in:11: "1" closes at 20, before it opens at 30`},
		{solomon, "4.5", "NaN", `in:11: "NaN" is not a number`},
		{solomon, "4.5", "", "in:11: the row has 6 numbers"},
		{solomon, "    2      6", "    1      6", `in:12: the id "1" is also on line 11`},
		{solomon, "2         30", "2 0", "in:5: CAPACITY is 0"},
		{solomon, " 9 ", "-9 ", `in:12: "2" has a demand of -9`},
		{vrplib, "DIMENSION : 3", "DIMENSION : 4", "in:6: NODE_COORD_SECTION has 3 rows, but DIMENSION is 4"},
		{vrplib, "DIMENSION : 3", "DIMENSION : 99999999999", "in:3: DIMENSION is 99999999999, more than the limit"},
		{vrplib, "DIMENSION : 3\n", "", "DIMENSION is missing"},
		{vrplib, "3 6 8", "2 6 8", "in:9: node 2 is also on line 8"},
		{vrplib, "3 9", "4 9", "in:13: there is no node 4"},
		{vrplib, "CAPACITY", "VEHICLES_RELOAD", `in:4: "VEHICLES_RELOAD" is not a key`},
		{vrplib, "EOF", "FIXED_EDGES_SECTION\n1 2", "in:17: FIXED_EDGES_SECTION asks for fixed legs"},
		{vrplib, "-1", "1", "in:16: node 1 is in DEPOT_SECTION twice"},
		{vrplib, "CVRP", "PDPTW", `in:2: TYPE "PDPTW"`},
		{vrplib, "CVRP", "VRPTW", "TIME_WINDOW_SECTION is missing"},
		{vrplib, "EUC_2D", "XRAY1", `in:5: EDGE_WEIGHT_TYPE "XRAY1"`},
		{explicit("LOWER_ROW", "1 2 3 4 5 6"), " 6", "", "in:4: EDGE_WEIGHT_SECTION has 5 numbers"},
		{explicit("LOWER_ROW", "1 2 3\n4 5 6"), " 6", " -6", "in:6: the matrix has -6"},
		{explicit("LOWER_ROW", "1"), ": 4", ": 10002", "limit of 10000 stops"},
	} {
		refused(t, strings.Replace(c.file, c.old, c.edit, 1), c.want)
	}
}

func TestPublishedSolutionsCostWhatTheyClaim(t *testing.T) {
	for _, folder := range []string{"data/vrplib", "data/ortec", "data/large"} {
		plans, _ := filepath.Glob(filepath.Join(shared(t, folder), "*.sol"))
		equal(t, folder+" has plans", len(plans) > 0, true)
		for _, path := range plans {
			var opts format.Options
			if strings.Contains(path, "_10_1") {
				opts.Rounding = new(vrp.DIMACS)
			}
			p, err := format.ReadFile(t.Context(), strings.TrimSuffix(path, "sol")+"vrp", opts)
			must(t, err)
			content, err := os.ReadFile(path)
			must(t, err)
			_, after, _ := strings.Cut(string(content), "Cost")
			claimed, _ := strconv.ParseFloat(strings.Fields(strings.Trim(after, ":"))[0], 64)
			score, faults := readPlan(t, string(content), p).Check()
			if len(faults) > 0 || math.Abs(score.Distance-claimed) > 0.01 {
				t.Errorf("%s costs %v, not %v; faults: %q", path, score.Distance, claimed, faults)
			}
		}
	}
}

func TestSINTEFSolutionsAreFeasible(t *testing.T) {
	plans, _ := filepath.Glob(filepath.Join(shared(t, "data/solutions"), "*.txt"))
	equal(t, "there are plans", len(plans) > 0, true)
	for _, path := range plans {
		instances, _ := filepath.Glob(filepath.Join(shared(t, "data"), "*", filepath.Base(path)))
		instances = slices.DeleteFunc(instances, func(found string) bool { return found == path })
		p, err := format.ReadFile(t.Context(), instances[0], format.Options{})
		must(t, err)
		plan, err := format.ReadPlanFile(t.Context(), path, p)
		must(t, err)
		if _, faults := plan.Check(); len(faults) > 0 {
			t.Errorf("%s: %q", path, faults)
		}
	}
}
