package format_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// request returns VROOM's input with a vehicle and two jobs, and more keys for the vehicle, the first job and the top.
func request(vehicle, job, top string) string {
	return `{"vehicles": [{"id": 1, "start_index": 0, "end_index": 0` + more(vehicle) + `}],
		"jobs": [{"id": 1, "location_index": 1` + more(job) + `}, {"id": 2, "location_index": 1}],
		"matrices": {"car": {"durations": [[0, 100, 200], [100, 9, 100], [200, 100, 0]]}}` + more(top) + "}"
}

func more(keys string) string { return strings.TrimSuffix(", "+keys, ", ") }

// withMatrix adds a matrix to the profile of a request.
func withMatrix(request, name string) string {
	return strings.Replace(request, `"durations"`, `"`+name+`": [[0, 7, 7], [7, 0, 7], [7, 7, 0]], "durations"`, 1)
}

func repeated(n int, layout string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.ReplaceAll(layout, "#", fmt.Sprint(i+1))
	}
	return strings.Join(parts, ", ")
}

func TestVROOMJobsOfAPlainDayArePickedFromTheMatrix(t *testing.T) {
	p := read(t, sample(t, "vroom.json"))
	equal(t, "durations", p.Instance.Durations,
		vrp.Matrix{{0, 600, 800, 600}, {700, 0, 400, 0}, {900, 410, 0, 410}, {700, 0, 400, 0}})
	equal(t, "fleet", []float64{float64(p.Instance.Vehicles), p.Instance.Capacity}, []float64{2, 4})
	equal(t, "first stops", p.Instance.Stops[:2], []vrp.Stop{
		{ID: "depot", Window: &vrp.Window{Open: 28800, Close: 43200}},
		{ID: "11", Demand: 1, Service: 300, Window: &vrp.Window{Open: 32400, Close: 36000}},
	})
}

func TestVROOMDayThatAsksForNothingMoreIsPlain(t *testing.T) {
	for _, c := range [][3]string{
		{"", "", `"shipments": [], "options": {"g": true}`},
		{`"costs": {"per_hour": 3600, "fixed": 0}, "speed_factor": 1, "breaks": [], "steps": "any"`, "", ""},
		{`"skills": [1], "type": "van", "max_tasks": 2, "max_travel_time": 4294967295`, `"setup_per_type": {"van": 0}`, ""},
		{`"capacity": [4, 0, 1]`, `"delivery": [1.5, 0, 0], "pickup": [0], "priority": 0, "setup": 0`, ""},
		{`"capacity": [0], "type": {}`, `"skills": {}, "pickup": 0, "time_windows": [], "service_per_type": {"a": 1}`, ""},
		{`"priority": 0`, `"delivery": [3], "service": null`, ""},
	} {
		in := read(t, request(c[0], c[1], c[2])).Instance
		if !in.Plain() || in.Objective != vrp.Fleet || in.Duration(1, 2) != 0 {
			t.Errorf("%q asks for %q, and the objective %v", c, in.Rules(), in.Objective)
		}
	}
}

func TestEachVROOMVehicleKeyHasItsMeaning(t *testing.T) {
	const job = `"skills": [5], "service_per_type": {"van": 3}`
	for keys, want := range map[string]vrp.VehicleType{
		`"time_window": [5, 4294967295]`:          {Shift: &vrp.Window{Open: 5, Close: math.Inf(1)}},
		`"capacity": [0]`:                         {Capacities: []float64{0}},
		`"skills": [6, 5, 5]`:                     {Skills: []string{"5"}},
		`"type": "van"`:                           {Class: "van"},
		`"speed_factor": 3`:                       {SpeedFactor: 100.0 / 33},
		`"max_tasks": 1`:                          {MaxStops: 1},
		`"max_travel_time": 9`:                    {MaxDriving: 9},
		`"max_distance": 8`:                       {MaxDistance: 8},
		`"costs": {"fixed": 2}`:                   {Costs: &vrp.Costs{Fixed: 2, Driving: 1}},
		`"costs": {"per_hour": 0, "per_km": 500}`: {Costs: &vrp.Costs{Distance: 0.5}},
		`"costs": {"per_task_hour": 7200}`:        {Costs: &vrp.Costs{Driving: 1, Handling: 2}},
	} {
		p := read(t, withMatrix(request(keys, job, ""), "distances"))
		want.ID, want.Count = "1", 1
		equal(t, keys, p.Instance.Types, []vrp.VehicleType{want})
		equal(t, keys+" is planned for cost", p.Instance.Objective == vrp.Cost, want.Costs != nil)
		equal(t, keys+" warns", p.Warnings, nil)
	}
}

func TestEachVROOMJobKeyHasItsMeaning(t *testing.T) {
	for keys, want := range map[string]vrp.Stop{
		`"setup": 3, "service": 4, "priority": 100`: {Setup: 3, Service: 4, Priority: 100},
		`"amount": [0, 2]`:                          {Demand: 2},
		`"delivery": [1, 0], "amount": [0, 2]`:      {Demand: 1},
		`"amount": [3, 0], "pickup": [0, 2]`:        {Needs: &vrp.Needs{Pickups: []float64{2}}},
		`"delivery": [1, 2]`:                        {Needs: &vrp.Needs{Deliveries: []float64{1, 2}}},
		`"skills": [0]`:                             {Needs: &vrp.Needs{Skills: []string{"0"}}},
		`"time_windows": [[5, 6], [1, 2]]`: {
			Needs: &vrp.Needs{Windows: []vrp.Window{{Open: 1, Close: 2}, {Open: 5, Close: 6}}},
		},
		`"service": 4, "setup_per_type": {"van": 3, "bus": 1}`: {
			Service: 4, Needs: &vrp.Needs{ByClass: map[string]vrp.Handling{"van": {Setup: 3, Service: 4}}},
		},
	} {
		want.ID = "1"
		equal(t, keys, read(t, request(`"capacity": [5, 5], "type": "van"`, keys, "")).Instance.Stops[1], want)
	}
}

func TestVROOMLimitsOfZeroAreLimits(t *testing.T) {
	for _, keys := range []string{`"max_tasks": 0`, `"max_travel_time": 0`, `"max_distance": 0`} {
		in := read(t, withMatrix(request(keys, "", ""), "distances")).Instance
		_, broken := vrp.Check(in, routes([]int{1}))
		equal(t, keys, len(broken), 1)
	}
	in := read(t, request(`"capacity": [0]`, `"delivery": [1]`, "")).Instance
	_, broken := vrp.Check(in, routes([]int{1}))
	equal(t, "a capacity of zero", len(broken), 1)

	idle := read(t, request(`"max_tasks": 0}, {"id": 2, "start_index": 0, "end_index": 0`, "", ""))
	says(t, []string{written(t, format.VROOM, idle, routes([]int{1}))}, `"vehicle": 2`)
}

func TestVROOMFleetSharesItsMatrices(t *testing.T) {
	in := read(t, sample(t, "vroom-fleet.json")).Instance
	equal(t, "places", in.Places, []int{3, 1, 1, 2, 2, 0})
	equal(t, "sizes", []int{len(in.Durations), in.ExtraDepots, in.LoadKinds(), len(in.Types)}, []int{4, 1, 2, 2})
	bike, van := in.Types[0], in.Types[1]
	equal(t, "ends and counts", []int{bike.Start, bike.End, bike.Count, van.Start, van.End, van.Count},
		[]int{0, vrp.Nowhere, 1, 5, 5, 2})
	equal(t, "the van's first leg", new(in.Travel(&van)).Leg(5, 1), vrp.Leg{Distance: 4000, Duration: 400})
	equal(t, "the diagonal of a rich day", read(t, request("", `"priority": 1`, "")).Instance.Duration(1, 2), 9)
}

func TestVROOMCostMatrixReplacesThePriceOfTravel(t *testing.T) {
	p := read(t, withMatrix(request(`"costs": {"fixed": 1, "per_km": 9}`, "", ""), "costs"))
	score, _ := vrp.Check(p.Instance, routes([]int{1, 2}))
	equal(t, "cost", score.Cost, 15)
	says(t, p.Warnings, `"per_km" is not used`)
}

func TestVROOMDefaultCostsServeTheObjectiveCost(t *testing.T) {
	in := readWith(t, withMatrix(request("", "", ""), "distances"), format.Options{Objective: new(vrp.Cost)}).Instance
	score, _ := vrp.Check(in, routes([]int{1}))
	equal(t, "cost", score.Cost, 200)
}

func TestVROOMLocationsAreDrivenInSeconds(t *testing.T) {
	p := readWith(t, `{"vehicles": [{"id": 1, "start": [5, 50], "end": [5, 50], "max_distance": 250000,
		"costs": {"per_hour": 0, "per_km": 2}}], "jobs": [{"id": 1, "location": [5, 51]}]}`, format.Options{Speed: 60})
	equal(t, "seconds for a degree of latitude", math.Round(p.Instance.Duration(0, 1)), 6672)
	equal(t, "limit", p.Instance.Types[0].MaxDistance, 250)
	says(t, []string{written(t, format.VROOM, p, routes([]int{1}))}, `"distance": 222390`, `"cost": 444`)
}

func TestVROOMFleetTakesATableOfTravelByStop(t *testing.T) {
	table := tempFile(t, ",depot,1,2\ndepot,0,1,2\n1,3,0,4\n2,5,6,0")
	in := readWith(t, request("", `"priority": 1`, ""), format.Options{Durations: table}).Instance
	equal(t, "from one job to the other", in.Duration(1, 2), 4)
}

func TestWhatVROOMPassesOverGetsAWarning(t *testing.T) {
	for _, c := range [][4]string{
		{"", `"time_window": [1, 2]`, "", `in:2: "time_window" in a job is not used; did you mean "time_windows"?`},
		{`"time_windows": [[1, 2]]`, "", "", `did you mean "time_window"?`},
		{`"maxTasks": 1`, "", "", `did you mean "max_tasks"?`},
		{`"costs": {"per_kms": 1}`, "", "", `"per_kms" in "costs" is not used; did you mean "per_km"?`},
		{"", `"demand": [1]`, "", `did you mean "delivery"?`},
		{"", "", `"shipment": [{}]`, `in:3: "shipment" is not used; did you mean "shipments"?`},
		{"", "", `"matrix": [[0]]`, `"matrix" is not used beside "matrices"`},
		{`"steps": [{"type": "job", "id": 1}]`, "", "", `"steps" in a vehicle is not used`},
		{`"max_distance": 5`, "", "", `"max_distance" is not used`},
		{`"capacity": [4]`, `"amount": [1], "delivery": [2]`, "", `"amount" is not used`},
		{"", `"delivery": [2], "priority": 1`, "", `no vehicle has a "capacity"`},
	} {
		warnings := read(t, request(c[0], c[1], c[2])).Warnings
		says(t, warnings, c[3])
		equal(t, "warnings for "+c[3], len(warnings), 1)
	}
	says(t, read(t, withMatrix(request("", "", ""), "distance")).Warnings, `did you mean "distances"?`)
}

func TestVROOMPlaceFarFromTheRestGetsAWarning(t *testing.T) {
	for location, want := range map[string]string{
		"48.85, 2.35": "in:2: job 3 lies 6786 km from the rest; are its longitude and latitude swapped?",
		"-74, 40.7":   "km from the rest; is its location right?",
		"-3.7, 40.4":  "",
	} {
		warnings := read(t, `{"vehicles": [{"id": 1, "start": [2.3, 48.8]}], "jobs": [{"id": 1, "location": [2.4, 48.9]},
			{"id": 2, "location": [2.2, 48.7]}, {"id": 3, "location": [`+location+`]}]}`).Warnings
		says(t, warnings, want)
		equal(t, "warnings for "+location, len(warnings), min(1, len(want)))
	}
}

func TestFaultsOfVROOMsInputGetOneMessageEach(t *testing.T) {
	const another = `"skills": []}, {"id": 2`
	day := request("", "", "")
	for _, c := range [][2]string{
		{request("", `"time_windows": [1, 2]`, ""), `in:2: "time_windows" must be a list of windows, as [[start, end]]`},
		{request("", `"time_windows": [[1, 2], [2, 3]]`, ""), "join the two"},
		{request(`"time_window": [[1, 2]]`, "", ""), "as [start, end]"},
		{request(`"time_window": [2, 1]`, "", ""), `in:1: "time_window" closes at 1, before it opens at 2`},
		{request("", `"priority": 101`, ""), "from 0 to 100"},
		{request("", `"skills": 0`, ""), `"skills" must be an array`},
		{request("", `"skills": ["fridge"]`, ""), "whole number"},
		{request("", `"setup_per_type": {"": 1}`, ""), "a type with no name"},
		{request(`"max_tasks": []`, "", ""), `"max_tasks" must be a number`},
		{request(`"speed_factor": 0`, "", ""), "from 0.001 to 5"},
		{request(`"costs": {"fixed": -1}`, "", ""), `in:1: "fixed" is -1`},
		{request(`"costs": {"per_km": 1}`, "", ""), `has "per_km", but the profile "car" has no "distances"`},
		{request(`"profile": "bike"`, "", ""), `nothing for the profile "bike"`},
		{
			request(`"capacity": [1, 1]`, `"pickup": [1]`, ""),
			`in:2: job 1 has 1 load in "pickup", but the vehicles have 2`,
		},
		{request(another, "", ""), `vehicle 2 needs a "start" or an "end"`},
		{request(another+`, "end_index": 3`, "", ""), "in:1: the end of vehicle 2 needs a location index from 0 to 2"},
		{
			request(another+`, "end_index": 0, "capacity": [1]`, "", ""),
			`vehicle 2 has 1 load in "capacity", but vehicle 1 has 0`,
		},
		{withMatrix(request(`"costs": {"per_hour": 1}`, "", ""), "costs"), `has "per_hour", but the "costs"`},
		{strings.Replace(day, `"id": 2`, `"id": 1`, 1), "is also on line 2"},
		{strings.Replace(day, "100, 9, 100", "100,\n\"9\",\n1", 1), `in:4: a value of "durations" must be a number`},
		{strings.Replace(day, "100, 9, 100", "100, 9", 1), "is not square"},
		{strings.Replace(day, "100, 9, 100", "-1, 9, 1", 1), "must be 0 or more"},
		{strings.Replace(day, "durations", "distances", 1), `has no "durations"`},
		{`{"vehicles": [{"id": 1, "start": [1, 1]}], "jobs": [{"id": 1, "location_index": 0}]}`, "job 1 has no location"},
	} {
		content, want := c[0], c[1]
		_, err := format.Read(t.Context(), "in", strings.NewReader(content), format.Options{})
		isInputError(t, err, want)
		equal(t, "more messages than "+want, strings.Count(fmt.Sprint(err), "\n"), 0)
	}
}

func TestVROOMsInputIsRefusedPastEachLimit(t *testing.T) {
	fleet := func(n int, keys string) string {
		return `{"jobs": [{"id": 1, "location": [1, 1], "delivery": [1]}], "vehicles": [` +
			repeated(n, `{"id": #, `+keys+"}") + "]}"
	}
	for limit, content := range map[int]func(n int) string{
		vrp.MaxLoads:    func(n int) string { return request(`"capacity": [`+repeated(n, "1")+"]", "", "") },
		vrp.MaxSkills:   func(n int) string { return request("", `"skills": [`+repeated(n, "#")+"]", "") },
		vrp.MaxWindows:  func(n int) string { return request("", `"time_windows": [`+repeated(n, "[#, #]")+"]", "") },
		vrp.MaxTypes:    func(n int) string { return fleet(n, `"start": [1, 1], "capacity": [#]`) },
		vrp.MaxProfiles: func(n int) string { return fleet(n, `"start": [1, 1], "profile": "p#"`) },
		vrp.MaxDepots:   func(n int) string { return fleet(n/2, `"start": [1, 1.#1], "end": [2, 1.#1]`) },
	} {
		past := limit + 1
		if limit == vrp.MaxDepots {
			past++
		}
		read(t, content(limit))
		refused(t, content(past), fmt.Sprint("the limit of ", limit))
	}
}

func TestVROOMMatrixTakesAnyWayOfWritingANumber(t *testing.T) {
	in := read(t, strings.Replace(request("", `"priority": 1`, ""), "[0, 100, 200], [100, 9, 100]",
		"[ null ,\n1.5e2,null], [ 12 , 1234567890123456789, 2147483647 ]", 1)).Instance
	equal(t, "durations", in.Durations[:2], vrp.Matrix{{0, 150, math.Inf(1)}, {12, 0, math.Inf(1)}})
}
