package format_test

import (
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

const liLim = "2\t90\t1\n0\t5\t5\t0\t0\t900\t0\t0\t0\n1\t6\t7\t-3\t0\t800\t9\t2\t0\n2\t1\t1\t3\t0\t800\t9\t0\t1\n"

// vrplibRules has its depots at nodes 3 and 1, so that every list is renumbered.
const vrplibRules = `TYPE: VRPB
DIMENSION: 6
VEHICLES: 3
EDGE_WEIGHT_TYPE: EUC_2D
VEHICLES_DEPOT: 3
VEHICLES_MAX_RELOADS: 1
NODE_COORD_SECTION
1 0 0
2 10 0
3 3 4
4 10 5
5 0 7
6 2 2
DEMAND_SECTION
1 0
2 4
3 0
4 0
5 2
6 1
BACKHAUL_SECTION
1 0
2 0
3 0
4 7
5 0
6 0
RELEASE_TIME_SECTION
1 0
2 30
3 0
4 0
5 0
6 0
VEHICLES_RELOAD_DEPOT_SECTION
1 1 3
2 3 1
MUTUALLY_EXCLUSIVE_GROUP_SECTION
1 6 2
2 5
DEPOT_SECTION
3
1
`

func FuzzLiLim(f *testing.F)       { fuzzRead(f, asIs, liLim) }
func FuzzVRPLIBRules(f *testing.F) { fuzzRead(f, asIs, vrplibRules) }

func TestLiAndLimsTasksBecomeShipments(t *testing.T) {
	for _, day := range []string{liLim, strings.NewReplacer("\t", "  ", "\n", "\r\n").Replace(liLim)} {
		p := read(t, day)
		in := p.Instance
		equal(t, "shipments", in.Shipments, []vrp.Shipment{{Pickup: 2, Delivery: 1, Amounts: []float64{3}}})
		equal(t, "delivery", in.Stops[1], vrp.Stop{ID: "1", X: 6, Y: 7, Service: 9, Window: &vrp.Window{Close: 800}})
		equal(t, "fleet", []any{in.Vehicles, in.Capacity, in.Objective}, []any{2, 90.0, vrp.Fleet})
		equal(t, "warnings", p.Warnings, nil)
	}
	says(t, read(t, strings.Replace(liLim, "90\t1", "90\t2", 1)).Warnings, "in:1: the speed of 2 is not used")
}

func TestFaultsOfLiAndLimsFilesNameTheirLine(t *testing.T) {
	for _, c := range []struct{ old, edit, want string }{
		{"2\t90", "0\t90", "in:1: the number of vehicles is 0"},
		{"5\t0\t0\t900", "5\t4\t0\t900", "in:2: the first row is the depot"},
		{"9\t2\t0", "9\t2", "in:3: the row has 8 numbers; it needs 9"},
		{"9\t2\t0", "9\t0\t0", "in:3: task 1 must name either"},
		{"9\t2\t0", "9\t7\t0", "in:3: task 1 names task 7, which has no row"},
		{"9\t2\t0", "9\t0\t2", "in:3: task 1 names task 2, which does not name it in turn on line 4"},
		{"-3", "-4", "in:4: task 2 picks up 3, so its delivery on line 3 must have a load of -3, not -4"},
		{"1\t3", "1\t-3", "in:4: task 2 picks up -3"},
	} {
		refused(t, strings.Replace(liLim, c.old, c.edit, 1), c.want)
	}
}

func TestVRPLIBRulesFollowTheirNodes(t *testing.T) {
	p := read(t, vrplibRules)
	equal(t, "instance", p.Instance, &vrp.Instance{
		Objective: vrp.Distance, Rounding: vrp.Nearest, ExtraDepots: 1, Backhauls: vrp.NeverAlone, OneOf: [][]int{{4, 1}},
		Stops: []vrp.Stop{
			{ID: "3", X: 3, Y: 4},
			{ID: "2", X: 10, Demand: 4, Needs: &vrp.Needs{Release: 30}},
			{ID: "4", X: 10, Y: 5, Needs: &vrp.Needs{Pickups: []float64{7}}},
			{ID: "5", Y: 7, Demand: 2},
			{ID: "6", X: 2, Y: 2, Demand: 1},
			{ID: "1"},
		},
		Types: []vrp.VehicleType{{ID: "v1-2", Count: 2, Reloads: []int{0, 5}, MaxTrips: 2}, {ID: "v3", Count: 1}},
	})
	mixed := read(t, strings.Replace(vrplibRules, "VRPB", "VRP", 1))
	equal(t, "backhauls", mixed.Instance.Backhauls, vrp.MixedIn)
	says(t, mixed.Notes, "backhauls may come before deliveries")
}

func TestFaultsOfVRPLIBRulesNameTheirLine(t *testing.T) {
	for _, c := range []struct{ old, edit, want string }{
		{"VRPB", "MTVRPTWR", "in:1: TYPE is MTVRPTWR, but TIME_WINDOW_SECTION is missing"},
		{"RELOADS: 1", "RELOADS: -1", "in:6: VEHICLES_MAX_RELOADS is -1"},
		{"4 0\n5 2", "4 1\n5 2", "in:25: node 4 has both a demand and a backhaul"},
		{"4 7", "4 -7", "in:25: node 4 has a backhaul of -7"},
		{"2 30", "2 -1", "in:30: node 2 has a release time of -1"},
		{"2 3 1", "2 4", "in:37: node 4 is no depot, so no vehicle can reload there"},
		{"2 3 1", "1 3", "in:37: vehicle 1 is also on line 36"},
		{"2 3 1", "4 3", "in:37: there is no vehicle 4"},
		{"\n2 5\n", "\n2 6\n", "in:40: node 6 is already in the group on line 39"},
		{"\n2 5\n", "\n1 5\n", "in:40: group 1 is also on line 39"},
		{"\n2 5\n", "\n2 3\n", "in:40: node 3 is a depot"},
		{"\n2 5\n", "\n2\n", "in:40: a row of MUTUALLY_EXCLUSIVE_GROUP_SECTION needs a group and its nodes"},
		{"\n2 5\n", "\n2" + strings.Repeat(" 5", 101) + "\n", "in:40: the group has more nodes than the limit of 100"},
	} {
		refused(t, strings.Replace(vrplibRules, c.old, c.edit, 1), c.want)
	}
}

func TestSolWritesAReloadAsItsDepot(t *testing.T) {
	p := read(t, vrplibRules)
	for _, depot := range []int{0, 5} {
		s := vrp.Solution{Routes: [][]int{{1, depot, 3, 2}}, Types: []int{0}}
		plan := readPlan(t, written(t, format.Sol, p, s), p)
		start, changes := plan.Start()
		_, faults := plan.Check()
		equal(t, "read back", start, s)
		equal(t, "changes and faults", append(changes, faults...), nil)
	}
}

func TestAStartDropsReloadsThatServeNothing(t *testing.T) {
	p := read(t, vrplibRules)
	plan := readPlan(t, `{"routes": [
		{"vehicle": "v1-2", "stops": [{"id": 3}, {"id": 2}, {"id": 3}, {"id": "gone"}, {"id": 1}, {"id": 4}, {"id": 1}]},
		{"vehicle": "v3", "stops": [{"id": 5}, {"id": 3}]}]}`, p)
	start, _ := plan.Start()
	equal(t, "routes", start.Routes, [][]int{{1, 0, 2}, {3}})
	_, faults := plan.Check()
	says(t, faults, `plan:3: route "v3" visits "3", which is neither a customer nor a depot at which its vehicle reloads`)
}

func TestSolPassesOverAReloadThatGoesNowhere(t *testing.T) {
	plan := readPlan(t, "Route #1: 0 2 0 0 4 3 0", read(t, vrplibRules))
	says(t, plan.Warnings, "plan:1: route 1 has a trip without a client")
	_, faults := plan.Check()
	equal(t, "faults", faults, nil)
}
