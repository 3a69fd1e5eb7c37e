package format_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

const vrplibFleet = `TYPE: HFVRP
DIMENSION: 5
VEHICLES: 4
EDGE_WEIGHT_TYPE: EUC_2D
VEHICLES_MAX_DURATION: 90
NODE_COORD_SECTION
1 0 0
2 10 0
3 3 4
4 10 5
5 0 7
CAPACITY_SECTION
1 10
2 10
3 20
4 20
VEHICLES_FIXED_COST_SECTION
1 500
2 500
3 900
4 900
VEHICLES_UNIT_DISTANCE_COST: 150
VEHICLES_DEPOT_SECTION
1 1
2 1
3 2
4 2
VEHICLES_ALLOWED_CLIENTS_SECTION
1 3 5
2 5 3
3 4 3
PRIZE_SECTION
1 0
2 0
3 0
4 0
5 700
DEPOT_SECTION
1
2
-1
`

func FuzzVRPLIBFleet(f *testing.F) {
	fuzzRead(f, asIs, vrplibFleet, strings.Replace(vrplib, "CAPACITY", "DISTANCE", 1))
}

func FuzzFleetSol(f *testing.F) {
	f.Add("Route #1: 2\nRoute #2:\nRoute #3: 3 4\nRoute #9: 1\nCost: 3")
	p := read(f, vrplibFleet)
	f.Fuzz(func(t *testing.T, content string) {
		if plan, err := format.ReadPlan(t.Context(), "plan", strings.NewReader(content), p); accepted(t, err) {
			start, _ := plan.Start()
			equal(t, "a type for each route", len(start.Types), len(start.Routes))
			plan.Check()
		}
	})
}

func TestVRPLIBVehiclesThatAreAlikeBecomeOneType(t *testing.T) {
	p := read(t, vrplibFleet)
	small, large := &vrp.Costs{Fixed: 5, Distance: 1.5}, &vrp.Costs{Fixed: 9, Distance: 1.5}
	equal(t, "instance", p.Instance, &vrp.Instance{
		Objective: vrp.Cost, ExtraDepots: 1,
		Stops: []vrp.Stop{
			{ID: "1"},
			{ID: "3", X: 3, Y: 4},
			{ID: "4", X: 10, Y: 5, Needs: &vrp.Needs{Skills: []string{"site1"}}},
			{ID: "5", Y: 7, Prize: 7, Needs: &vrp.Needs{Skills: []string{"site2"}}},
			{ID: "2", X: 10},
		},
		Types: []vrp.VehicleType{
			{ID: "v1-2", Count: 2, Capacities: []float64{10}, MaxDuty: 90, Costs: small, Skills: []string{"site2"}},
			{ID: "v3", Count: 1, Start: 4, End: 4, Capacities: []float64{20}, MaxDuty: 90, Costs: large,
				Skills: []string{"site1"}},
			{ID: "v4", Count: 1, Start: 4, End: 4, Capacities: []float64{20}, MaxDuty: 90, Costs: large,
				Skills: []string{"site1", "site2"}},
		},
	})
	says(t, p.Notes, "read as HFVRP", "divided by 100")
	equal(t, "warnings", p.Warnings, nil)
}

func TestSolGivesEachRouteItsVehicleAndCountsDepotsFirst(t *testing.T) {
	p := read(t, vrplibFleet)
	text := written(t, format.Sol, p, vrp.Solution{Routes: [][]int{{2}, {1}}, Types: []int{2, 0}})
	equal(t, "file", text, "Route #1: 2\nRoute #2:\nRoute #3:\nRoute #4: 3\nCost 51\n")
	start, _ := readPlan(t, text, p).Start()
	equal(t, "read back", start, vrp.Solution{Routes: [][]int{{1}, {2}}, Types: []int{0, 2}})
	for _, wrong := range []string{"Route #2: 2 3", "Route #5: 2 3", "Route #0: 2 3", "Route #4: 1 2 3"} {
		_, faults := readPlan(t, wrong, p).Check()
		equal(t, wrong+" has faults", len(faults) > 0, true)
	}
}

func TestDepotsAnywhereInAMatrixKeepTheirDistances(t *testing.T) {
	p := read(t, explicit("UPPER_ROW", "1 2 3 4 5 6\nDEPOT_SECTION\n3\n1"))
	equal(t, "distances", p.Instance.Distances, vrp.Matrix{{0, 4, 6, 2}, {4, 0, 5, 1}, {6, 5, 0, 3}, {2, 1, 3, 0}})
	says(t, p.Warnings, "every vehicle uses the first")
	start, _ := readPlan(t, written(t, format.Sol, p, routes([]int{2, 1})), p).Start()
	equal(t, "read back", start.Routes, [][]int{{2, 1}})
}

func TestDISTANCELimitsDutyUnlessItIsZero(t *testing.T) {
	in := read(t, "DISTANCE: 50\n"+vrplib).Instance
	in.Stops = nil
	equal(t, "limited", in, &vrp.Instance{Objective: vrp.Distance, Types: []vrp.VehicleType{
		{ID: "vehicle", Count: vrp.Unlimited, Capacities: []float64{30}, MaxDuty: 50},
	}})
	equal(t, "zero", read(t, "DISTANCE: 0\n"+vrplib).Instance, read(t, vrplib).Instance)
}

func TestFaultsOfVRPLIBFleetsNameTheirLine(t *testing.T) {
	for _, c := range []struct{ old, edit, want string }{
		{"VEHICLES: 4\n", "", "in:11: CAPACITY_SECTION has a row for each vehicle, but VEHICLES is missing"},
		{"VEHICLES: 4", "VEHICLES: 5", "in:12: CAPACITY_SECTION has 4 rows, but VEHICLES is 5"},
		{"VEHICLES: 4", "VEHICLES: 2000000000", "in:3: VEHICLES is 2000000000, more than the limit of 100000"},
		{"DURATION: 90", "DURATION: 0", "in:5: VEHICLES_MAX_DURATION is 0"},
		{"VEHICLES_MAX_DURATION: 90", "DISTANCE: -1", "in:5: DISTANCE is -1"},
		{"4 20", "4 0", "in:16: CAPACITY is 0"},
		{"4 20", "3 20", "in:16: vehicle 3 is also on line 15"},
		{"4 20", "7 20", "in:16: there is no vehicle 7; vehicles count from 1 to VEHICLES, which is 4"},
		{"4 900", "4 -900", "in:21: VEHICLES_FIXED_COST is -900"},
		{"4 2\n", "4 3\n", "in:27: node 3 is no depot"},
		{"3 4 3", "3 4 6", "in:31: there is no node 6"},
		{"3 4 3", "2 4 3", "in:31: vehicle 2 is also on line 30"},
		{"5 700", "5 -1", "in:37: the prize is -1"},
		{"HFVRP", "SDVRP", `in:1: TYPE "SDVRP"`},
	} {
		refused(t, strings.Replace(vrplibFleet, c.old, c.edit, 1), c.want)
	}
	many := "VEHICLES: 2001\n" + strings.Replace(vrplib, "EOF\n", "VEHICLES_FIXED_COST_SECTION\n", 1)
	for v := range 2001 {
		many += strconv.Itoa(v+1) + " " + strconv.Itoa(v) + "\n"
	}
	refused(t, many, "in:1: the vehicles are of 2001 types, more than the limit of 2000")
}

func TestRichBenchmarksReproduceTheirBestKnownCosts(t *testing.T) {
	scales := map[string]float64{"none": 1, "round": 1, "dimacs": 10, "exact": 1000}
	folder := shared(t, "data/rich")
	list, err := os.ReadFile(filepath.Join(folder, "best-known.csv"))
	must(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(list))).ReadAll()
	must(t, err)
	for _, row := range rows[1:] {
		path, rounding := filepath.Join(folder, row[2]), row[6]
		p, err := format.ReadFile(t.Context(), path, format.Options{})
		must(t, err)
		equal(t, path+": warnings", p.Warnings, nil)
		plan, err := format.ReadPlanFile(t.Context(), strings.TrimSuffix(path, filepath.Ext(path))+".sol", p)
		must(t, err)
		s, _ := plan.Start()
		score, violations := plan.Check()
		cost := score.Distance
		if p.Instance.Objective == vrp.Cost {
			cost = score.Cost
		}
		if vehicles := row[4]; vehicles != "" || p.Instance.Objective == vrp.Fleet {
			equal(t, path+": objective", p.Instance.Objective, vrp.Fleet)
			equal(t, path+": vehicles", strconv.Itoa(score.Vehicles), vehicles)
		}
		best, err := strconv.ParseFloat(row[5], 64)
		must(t, err)
		if len(violations) > 0 || score.Unserved > 0 || math.Abs(cost*scales[rounding]-best) > 0.05 {
			t.Errorf("%s scores %+v, not %v; violations: %v", path, score, best, violations)
		}
		again, _ := readPlan(t, written(t, format.Sol, p, s), p).Start()
		equal(t, path+": written and read back", again, s)
	}
}
