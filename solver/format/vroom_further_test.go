package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

func own(keys string) string { return `"caravan": {` + keys + "}" }

// furtherPlan is for vroom-further.json. It reloads after the first job.
var furtherPlan = vrp.Solution{Routes: [][]int{{1, 0, 2, 4, 5, 6}}, Types: []int{0}}

func TestEachFurtherKeyOfVROOMsInputHasItsMeaning(t *testing.T) {
	p := read(t, sample(t, "vroom-further.json"))
	in, van := p.Instance, p.Instance.Types[0]
	equal(t, "warnings", p.Warnings, nil)
	equal(t, "rest", van.Rest, &vrp.Rest{Duration: 30, AfterDriving: 500})
	equal(t, "overtime", van.Overtime, &vrp.Overtime{Price: 2, AfterDuty: 600})
	equal(t, "reloads", fmt.Sprint(van.Reloads, van.ReloadTime, van.MaxTrips), "[0] 60 2")
	equal(t, "locks", in.Locks, []vrp.Lock{{Stops: []int{1}, Hold: vrp.AtHead}, {Type: 1, Stops: []int{2}, Price: 11}})
	equal(t, "first job", in.Stops[1].Needs, &vrp.Needs{Goods: "food", Position: vrp.First})
	equal(t, "second job", in.Stops[2].Needs, &vrp.Needs{Goods: "paint", Release: 200, Due: 400, LatePrice: 0.5})
	equal(t, "its window", in.Stops[2].Window, &vrp.Window{Close: 1300})
	equal(t, "shipment", in.Shipments, []vrp.Shipment{{Pickup: 5, Delivery: 6, MaxRide: 200}})
	equal(t, "its ends", []*vrp.Needs{in.Stops[5].Needs, in.Stops[6].Needs},
		[]*vrp.Needs{{Goods: "paint"}, {Position: vrp.Last}})
	equal(t, "day", fmt.Sprint(in.Together, in.OneOf, in.Apart, in.Backhauls),
		"[[2 5]] [[3 4]] [[food paint]] after-deliveries")
}

func TestTheAnswerShowsTheFurtherRules(t *testing.T) {
	day := sample(t, "vroom-further.json")
	answer := answered(t, day, format.VROOMOptions{}, furtherPlan)
	says(t, []string{answer},
		`"cost":990,`, // 650 of driving, 60 of reloading and 280 of overtime
		`"overtime":140,`, `"violations":[{"cause":"delay","duration":60}]`,
		`"penalties":{"lateness":30,"handovers":11,"unevenness":0,"idle":0}`,
		`{"type":"reload","location_index":0,"depot":"depot","setup":0,"service":60,`,
		`{"type":"rest","setup":0,"service":30,`,
		`"unassigned":[{"type":"job","id":3,"location_index":1,"reason":"another job of its group is served"}]`)

	start, _ := readPlan(t, answer, read(t, day)).Start()
	equal(t, "read back", start, furtherPlan)
}

func TestAWarmStartMayReloadAndRest(t *testing.T) {
	vehicle := own(`"reload": {"places": [{"location_index": 2}, {"location_index": 0}]}`) + `, "steps": [
		{"type": "job", "id": 2}, {"type": "rest"}, {"type": "reload"%s}, {"type": "job", "id": 1}]`
	for place, depot := range map[string]int{"": 3, `, "location_index": 0`: 0} {
		r, err := readVROOM(t, request(fmt.Sprintf(vehicle, place), "", ""), format.VROOMOptions{})
		must(t, err)
		equal(t, "start", r.Start.Routes, [][]int{{2, depot, 1}})
	}
	_, err := readVROOM(t, request(fmt.Sprintf(vehicle, `, "location_index": 1`), "", ""), format.VROOMOptions{})
	isInputError(t, err, "there is no such reload")
}

func TestAPriceOfAFurtherRuleAsksForTheObjectiveCost(t *testing.T) {
	for _, c := range [][3]string{
		{own(`"overtime": {"per_hour": 1, "after_time": 1}`), "", ""},
		{"", `"time_windows": [[0, 1]], ` + own(`"late_per_hour": 1`), ""},
		{"", "", own(`"fair": {"stops": 1}`)},
	} {
		equal(t, fmt.Sprint(c), read(t, request(c[0], c[1], c[2])).Instance.Objective, vrp.Cost)
	}
	equal(t, "with no price", read(t, request("", own(`"position": "last"`), "")).Instance.Objective, vrp.Fleet)
}

func TestWeightsOfFairnessBecomePrices(t *testing.T) {
	r, err := readVROOM(t, request("", "", own(`"fair": {"duty": 2, "use_all": true}`)), format.VROOMOptions{})
	must(t, err)
	in := r.Problem.Instance
	equal(t, "fairness", in.Fairness, in.FairPrices(vrp.Fairness{Duty: 2, Idle: 1}))
}

func TestVehiclesDifferByTheirFurtherRules(t *testing.T) {
	const next = `}, {"id": 2, "start_index": 0, "end_index": 0`
	for _, rule := range []string{
		`"rest": {"service": 1, "after_duty": 9}`, `"reload": {}`, `"overtime": {"per_hour": 1, "after_time": 1}`,
	} {
		equal(t, rule+" on one", len(read(t, request(own(rule)+next, "", "")).Instance.Types), 2)
		equal(t, rule+" on both", len(read(t, request(own(rule)+next+", "+own(rule), "", "")).Instance.Types), 1)
	}
	locked := own(`"locks": [{"steps": [{"type": "job", "id": 1}]}]`)
	equal(t, "a lock", len(read(t, request(locked+next, "", "")).Instance.Types), 2)
}

func TestFurtherKeysThatAreNotUsedGetAWarning(t *testing.T) {
	says(t, read(t, request("", `"release": 5`, "")).Warnings,
		`"release" in a job is not used; Caravan's own rules go under "caravan"`)
	says(t, read(t, request("", own(`"one_of": 1`), "")).Warnings, "in:2: the group has 1 stop")
	r, err := readVROOM(t, sample(t, "vroom-further.json"), format.VROOMOptions{PlanMode: true})
	must(t, err)
	equal(t, "in plan mode", r.Problem.Warnings,
		[]string{`in:3: "caravan" is not used in plan mode; 'caravan check' judges its rules`})

	r, err = readVROOM(t, request("", "", own(`"apart": [["a", "b"]]`)), format.VROOMOptions{})
	must(t, err)
	says(t, r.Problem.Warnings, "no stop has the goods")
}

func TestFaultsOfFurtherKeysGetOneMessageEach(t *testing.T) {
	const job = `{"type": "job", "id": 1}`
	lock := func(keys string) string { return own(`"locks": [{` + keys + "}]") }
	for _, c := range [][4]string{
		{"", own(`"relase": 1`), "", `in:2: "relase" is not a key of "caravan" here; did you mean "release"?`},
		{"", own(`"position": "middle"`), "", "use one of anywhere, first, last"},
		{"", own(`"max_late": 1`), "", "no price for it"},
		{"", own(`"late_per_hour": 0`), "", "is 0; it must be more"},
		{"", own(`"late_per_hour": -1`), "", "is -1"},
		{"", "", shipment(own(`"one_of": 1`), ""), `"one_of" is not a key`},
		{"", "", shipment("", own(`"position": "last"`)), `in:3: stop "pickup 1" must be last`},
		{"", "", own(`"apart": ["a"]`), "a list of pairs"},
		{"", "", own(`"apart": [["a", "b", "c"]]`), "a list of pairs"},
		{"", "", own(`"fair": {"duty": 1001}`), "from 0 to 1000"},
		{own(`"rest": {"service": 1}`), "", "", `either "after_driving" or "after_duty"`},
		{own(`"rest": {"service": 1, "after_duty": 1}`) + `, "breaks": [{"id": 1}]`, "", "", "it has both breaks"},
		{own(`"overtime": {"after_duty": 1}`), "", "", `needs a "per_hour"`},
		{own(`"reload": {"max_trips": 0}`), "", "", "1 or more"},
		{own(`"reload": {"places": [{}]}`), "", "", `no "location"`},
		{own(`"reload": {"places": [{"location_index": 3}]}`), "", "", "the place to reload of vehicle 1 needs"},
		{lock(""), "", "", `no "steps"`},
		{lock(`"steps": [{"type": "job", "id": 9}]`), "", "", "has job 9 in a lock, and there is no such job"},
		{lock(`"steps": [` + job + "," + job + "]"), "", "", "job 1 twice"},
		{lock(`"steps": [{"type": "break", "id": 1}]`), "", "", "not one of job, pickup, delivery, reload"},
		{lock(`"hold": "head", "handover_cost": 1, "steps": [` + job + "]"), "", "", "only a lock to the vehicle"},
		{lock(`"steps": [`+job+"]") + `, "max_tasks": 0`, "", "", `a lock, but a "max_tasks" of 0`},
		{
			lock(`"steps": [` + job + "]"), `"skills": [3]`, "",
			`in:2: stop "1" is locked to vehicle "1", which lacks its skill "3"; see also line 1`,
		},
	} {
		_, err := readVROOM(t, request(c[0], c[1], c[2]), format.VROOMOptions{})
		isInputError(t, err, c[3])
		equal(t, "more messages than "+c[3], strings.Count(fmt.Sprint(err), "\n"), 0)
	}
}
