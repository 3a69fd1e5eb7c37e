package format_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// richPlan is the plan of testdata/day-v2.json that the fleet-v1 samples hold.
var richPlan = vrp.Solution{Routes: [][]int{{1, 2}, {3}, {4}}, Types: []int{0, 1, 0}}

func TestAFleetsPlanComesBackWithItsVehicles(t *testing.T) {
	p := read(t, sample(t, "day-v2.json"))
	restored, err := format.Restore(p.Instance, p.Details())
	must(t, err)
	for _, kind := range allKinds {
		stored := sample(t, "fleet-v1."+string(kind))
		plan := readPlan(t, stored, p)
		start, changes := plan.Start()
		score, faults := plan.Check()
		want, _ := vrp.Check(p.Instance, richPlan)
		equal(t, string(kind)+" costs the same", math.Abs(score.Cost-want.Cost) < 1e-9, true)
		equal(t, string(kind)+" faults and warnings", append(faults, plan.Warnings...), nil)
		equal(t, string(kind)+" changes", len(changes), 1) // the stop that is left out
		if kind != format.Sol {                            // which has the routes in the order of the fleet
			equal(t, string(kind), start, richPlan)
		}
		if kind != format.XLSX {
			equal(t, string(kind)+" as written today", written(t, kind, restored, richPlan), stored)
		}
	}
}

func TestTheJSONPlanGivesEachVehiclesCostAndHours(t *testing.T) {
	p := readFleet(t, "id,x,y,open,service\nD,0,0,,\nA,15,0,10:00,30", "id,open,fixed cost,hour cost\nVan,6:00,7,20")
	type route struct {
		Vehicle                string
		Departure, Hours, Cost float64
	}
	var plan struct {
		Cost   float64
		Routes []route
	}
	must(t, json.Unmarshal([]byte(written(t, format.JSON, p, routes([]int{1}))), &plan))
	equal(t, "routes", plan.Routes, []route{{"Van", 9.5 * 60, 1.5, 37}})
	equal(t, "cost", plan.Cost, 37)
}

func TestAPlainRouteLeavesWhenItsDutyIsShortest(t *testing.T) {
	sheet := written(t, format.CSV, read(t, sample(t, "day-v1.json")), dayPlan)
	header, _, _ := strings.Cut(sample(t, "plan-v1.csv"), "\n")
	says(t, []string{sheet}, header+"\n", "2,0,Yard,,,,12:53,", "2,1,'=1+1,13:00,0,13:00,")
}

func TestVehiclesAreNamedByTypeAndNumber(t *testing.T) {
	p := readFleet(t, stops, "id,count\nVan,3\nVan 2,1\n=Bike,1")
	s := vrp.Solution{Routes: [][]int{{1}, {}, {2}, {3}}, Types: []int{0, 0, 0, 1}}
	equal(t, "names", p.VehicleNames(s), []string{"Van 1", "", "Van 3", "Van 2"})
	s = vrp.Solution{Routes: [][]int{{1}, {2}, {3}}, Types: []int{2, 0, 1}}
	for _, kind := range []format.Kind{format.CSV, format.XLSX, format.JSON, format.GeoJSON} {
		start, _ := readPlan(t, written(t, kind, p, s), p).Start()
		equal(t, string(kind), start, s)
	}
	says(t, []string{written(t, format.CSV, p, s)}, ",'=Bike,")
}

func TestAnEditedSheetKeepsItsVehicles(t *testing.T) {
	p := read(t, sample(t, "day-v2.json"))
	want := vrp.Solution{Routes: [][]int{{1}, {3, 4}}, Types: []int{0, 1}}
	for _, c := range []struct{ sheet, warning string }{
		{"vehicle,id\nvan 2,Mill\nFridge,Dairy\n,School", ""},
		{"route,id\nVan,Mill\nFRIDGE,Dairy\nFRIDGE,School", ""},
		{"route,vehicle,id\n1,Van 1,Mill\n2,Fridge,Dairy\n2,Van 1,School", `plan:4: the row names "Van 1", but "School" is`},
		{"route,vehicle,id\n1,Van,Quay\n1,,Mill\n2,Fridge,Dairy\n2,,School", `plan:2: the vehicle of route 1 neither starts`},
	} {
		plan := readPlan(t, c.sheet, p)
		start, _ := plan.Start()
		equal(t, c.sheet, start, want)
		equal(t, c.sheet+" warns", len(plan.Warnings) > 0, c.warning != "")
		says(t, plan.Warnings, c.warning)
	}
}

func TestARouteWithoutAKnownVehicleIsAFaultAndIsGivenOneToStartFrom(t *testing.T) {
	plan := readPlan(t, "route,vehicle,id\n1,Truck,Dairy\n2,,School", read(t, sample(t, "day-v2.json")))
	_, faults := plan.Check()
	says(t, faults, `plan:2: route 1 has the vehicle "Truck", which is not in the fleet`,
		"plan:3: route 2 names no vehicle")
	start, changes := plan.Start()
	equal(t, "start", start, vrp.Solution{Routes: [][]int{{3}, {4}}, Types: []int{1, 0}})
	says(t, changes, `it is given to "Fridge"`)
	if _, _, err := plan.AsItIs(); err == nil {
		t.Error("a route without a vehicle was given times")
	}
}

func TestStartNoticesAChangedLoadOrPickup(t *testing.T) {
	changed := strings.NewReplacer("[300, 2]", "[300, 3]", "[400, 1]", "[400, 2]")
	after := read(t, changed.Replace(sample(t, "day-v2.json")))
	for _, kind := range []string{"csv", "json", "geojson"} {
		_, changes := readPlan(t, sample(t, "fleet-v1."+kind), after).Start()
		says(t, changes, `2 stops changed since the plan was made: "Mill", "Forge"`)
	}
}

func TestCheckWordsEveryRuleOfAFleet(t *testing.T) {
	p := readFleet(t, "id,x,y,kg,litres,pickup kg,skills\nD,0,0,,,,\nA,30,0,1,1,9,cold\nB,30,40,1,1,,\nC,1,0,,,,",
		"id,kg,litres,open,close,max stops,max distance,max driving,max hours\nVan,5,9,8:00,11:00,1,100,3.5,3")
	_, faults := readPlan(t, "route,vehicle,id\n1,Van,A\n1,Van,B\n2,Van,C", p).Check()
	equal(t, "faults", faults, []string{
		`plan:3: route 1 ("Van") ends at 12:00, after its shift does at 11:00`,
		`plan:2: route 1 ("Van") is overloaded: it carries 10 of "kg" after "A", more than the capacity of 5`,
		`plan:2: route 1 ("Van") lacks the skill "cold" that "A" needs`,
		`plan:3: route 1 ("Van") has 2 stops, more than its limit of 1`,
		`plan:3: route 1 ("Van") covers a distance of 120, more than its limit of 100`,
		`plan:3: route 1 ("Van") drives for 4 h, more than its limit of 3 h 30 min`,
		`plan:3: route 1 ("Van") is on duty for 4 h, more than its limit of 3 h`,
		`plan: there are 2 routes for "Van", but only 1 vehicle`,
	})
}

func TestReasonsOfAFleetCarryTheirNumbers(t *testing.T) {
	p := readFleet(t, `id,x,y,kg,litres,skills,prize
D,0,0,,,,
served,1,0,,,cold,
unskilled,1,0,,,crane,
both,1,0,,,cold lift,
heavy,1,0,11,,,
awkward,1,0,9,9,,
far,100,0,,,,
cheap,10,0,,,,3
crowded,1,0,1,,cold,`,
		"id,kg,litres,skills,max hours,max stops,distance cost\nVan,10,5,cold,2,1,1\nLorry,5,10,lift,3,,1")
	reasons := map[string]string{}
	for _, u := range p.Unserved(routes([]int{1})) {
		reasons[u.ID] = u.Reason
	}
	equal(t, "reasons", reasons, map[string]string{
		"unskilled": `no vehicle has the skill "crane"`,
		"both":      `no one vehicle has all the skills "cold", "lift"`,
		"heavy":     "too heavy: its kg of 11 is more than the 10 of the largest vehicle",
		"awkward": "too heavy: its litres of 9 is more than the 5 of the largest vehicle " +
			"that has room for its other loads",
		"far": `out of reach of every vehicle that could take it: even at best, "Lorry" is on duty for 6 h 40 min, ` +
			"more than its limit of 3 h",
		"cheap": "its prize of 3 does not pay: it would add at least 20 to the cost of this plan",
		"crowded": "no vehicle left: the only one that could serve it is in use, " +
			"and the search found no room for its kg of 1",
	})
}

func TestAPlanIsWrittenAgainAsItIs(t *testing.T) {
	plan := readPlan(t, "route,vehicle,id\n7,Van 2,Dairy", read(t, sample(t, "day-v2.json")))
	p, s, err := plan.AsItIs()
	must(t, err)
	says(t, []string{written(t, format.CSV, p, s)}, "\n7,Van 2,0,Yard,,,,07:00,", "\n7,Van 2,1,Dairy,07:07,")
	says(t, []string{written(t, format.JSON, p, s)}, `"faults"`, "lacks the skill")
}

func TestABreachNamesItsVehicleAsTheSheetDoes(t *testing.T) {
	p := read(t, sample(t, "day-v2.json"))
	for sheet, want := range map[string]string{
		"route,vehicle,id\n7,Van 2,Dairy": `route 7 ("Van 2") lacks the skill`,
		"vehicle,id\nVan 2,Dairy":         `route "Van 2" lacks the skill`,
	} {
		plan := readPlan(t, sheet, p)
		_, faults := plan.Check()
		says(t, faults, want)
		again, s, err := plan.AsItIs()
		must(t, err)
		_, violations := vrp.Check(again.Instance, s)
		says(t, []string{again.Describe(violations[0])}, want)
	}
}

func TestAVehicleThatCannotBeTheOneNamedGetsAWarning(t *testing.T) {
	p := read(t, sample(t, "day-v2.json"))
	says(t, readPlan(t, "route,vehicle,id\n1,Van 1,Mill\n2,Van 1,School", p).Warnings,
		`plan:3: route 2 names the vehicle "Van 1", as route 1 does`)
	says(t, readPlan(t, "route,vehicle,id\n1,Van 7,Mill", p).Warnings,
		`plan:2: route 1 names the vehicle "Van 7", but "Van" has a count of 2`)
	equal(t, "by type", readPlan(t, "route,vehicle,id\n1,Van,Mill\n2,Van,School", p).Warnings, nil)
	p = readFleet(t, stops, "id,count\nVan,2\nVan 2,1")
	equal(t, "a number passed over", readPlan(t, written(t, format.CSV, p, routes([]int{1}, []int{2})), p).Warnings, nil)
}

func TestAStartIsFittedToAFleetThatHasShrunk(t *testing.T) {
	const sheet = "route,vehicle,id\n1,Van 1,A\n2,Van 2,B\n3,Van 3,C"
	p := readFleet(t, "id,x,y\nD,0,0\nA,1,0\nB,2,0\nC,3,0", "id\nVan\nBike")
	start, changes := readPlan(t, sheet, p).Start()
	equal(t, "types", start.Types, []int{0, 1, 0})
	equal(t, "changes", changes, []string{
		`no "Van" is left for route 2; it is given to "Bike"`,
		`no "Van" is left for route 3; no other is free, so stops are planned afresh`,
	})
}
