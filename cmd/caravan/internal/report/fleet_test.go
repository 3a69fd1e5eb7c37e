package report

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// villageFleet has a van from the depot to a yard, and two bicycles that start at the yard and do not come back.
func villageFleet(t testing.TB) *format.Problem {
	problem := read(t, village, format.Options{Speed: 60})
	in := problem.Instance
	in.Stops, in.ExtraDepots = append(in.Stops, vrp.Stop{ID: "Yard", X: 40, Y: -25}), 1
	in.Loads, in.Objective = []string{"weight", "volume"}, vrp.Cost
	in.Types = []vrp.VehicleType{{
		ID: "Van", Count: 1, End: 7, Shift: &vrp.Window{Open: 480, Close: 780},
		Capacities: []float64{10, 4}, Costs: &vrp.Costs{Fixed: 100, Duty: 0.5},
	}, {
		ID: "Bike", Count: 2, Start: 7, End: vrp.Nowhere, Shift: &vrp.Window{Open: 540, Close: 720},
		Capacities: []float64{5, 1}, Costs: &vrp.Costs{Distance: 1},
	}}
	mill, forge, chapel := &in.Stops[1], &in.Stops[2], &in.Stops[4]
	mill.Demand, mill.Needs = 0, &vrp.Needs{Deliveries: []float64{4, 1}}
	forge.Window, forge.Setup = nil, 15
	forge.Needs = &vrp.Needs{
		Pickups: []float64{2, 3}, Windows: []vrp.Window{{Open: 480, Close: 500}, {Open: 660, Close: 720}},
	}
	chapel.Prize = 7
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	return problem
}

func fleetResult() actors.Result {
	result := villageResult()
	result.Solution = vrp.Solution{Routes: [][]int{{}, {1, 2}, {5}}, Types: []int{1, 0, 1}}
	result.History.Improvements[0].Cost, result.History.Improvements[1].Cost = 400, 227
	return result
}

// texts is the expression for the text of each element that a selector matches.
func texts(selector string) string { return `$$("` + selector + `").map((part) => part.textContent)` }

func TestRoutesHaveTheirOwnVehiclesCostsAndDepots(t *testing.T) {
	tab := open(t, villageFleet(t), fleetResult())
	want(t, tab, texts("#totals dd"),
		`["227.00 with 7.00 in lost prizes","2 of 3","155.00","3 h 35 10 min waiting","3 of 6","2","1"]`)
	want(t, tab, `$$("#routes button").map((entry) => [...entry.children].map((part) => part.textContent).join("|"))`,
		`["1|Van|cost 190.00|2 stops · 3 h 00|distance 125.00||weight 7 / 10||volume 3 / 4",`+
			`"2|Bike 1|cost 30.00|1 stop · 35 min|distance 30.00||weight 5 / 5"]`)
	want(t, tab, texts("#map .depot"), `["Depot","Yard"]`)
	want(t, tab, legs, `[[0,1,2,7],[7,5]]`)
	want(t, tab, texts("#reasons td:first-child"), `["Inn","Quarry"]`)
	want(t, tab, texts("#optional-reasons td:is(:first-child, .number)"), `["Chapel","7.00"]`)
	want(t, tab, `[$("#measure").textContent, page.charts.objective.plot.data[1]]`, `["Cost",[400,227,227]]`)

	tab.Click("#arcs") // of which one is from "the start", which here is no one place
	want(t, tab, `page.guidance.fixed.getLatLngs().length`, `1`)
}

func TestTimelineAndSheetsShowShiftsSetupWindowsAndPickups(t *testing.T) {
	tab := open(t, villageFleet(t), fleetResult())
	tab.Click(`#routes [data-route="0"]`)
	// The van leaves at 09:30. The axis takes in its whole shift, from 08:00 to 13:00.
	want(t, tab, bars("[data-route='1']", 300), `["shift 60 240","travel 60 90","service 90 95"]`)
	want(t, tab, bars("[data-stop='2']", 300),
		`["window 0 20 180 240","travel 130 170","wait 170 180","setup 180 195","service 195 215"]`)
	want(t, tab, texts("#timeline [data-route='0'] .hours span"), `["3 h 00","2 h 05","45 min","10 min"]`)
	want(t, tab, cells("#sheet tbody"), `["From|Depot|||||09:30|08:00 – 18:00|||7 · 1||",`+
		`"1|Mill|10:00||10:00||10:10|09:00 – 10:00|4 · 1||3 · 0|30.00|0111",`+
		`"2|Forge|10:50|10 min|11:00|15 min|11:35|08:00 – 08:20\n11:00 – 12:00|3 · 0|2 · 3|2 · 3|70.00|0222",`+
		`"End|Yard|12:30||||||||2 · 3|125.00|"]`)

	tab.Click(`#routes [data-route="1"]`)
	want(t, tab, texts("#sheet td:nth-child(2)"), `["Yard","Ferry"]`)
	want(t, tab, texts("#sheet dl div")+".slice(0, 3)",
		`["Leave09:00","Done at the last stop09:35","Shift09:00 – 12:00"]`)
}

func TestSecondsOfUnixTimeGiveHoursAndAReadableAxis(t *testing.T) {
	problem, err := format.Read(t.Context(), "day.json", strings.NewReader(`{
		"vehicles": [{"id": 7, "start_index": 0, "time_window": [1900000000, 1900030000]}],
		"jobs": [{"id": 1, "location_index": 1, "service": 600}],
		"matrices": {"car": {"durations": [[0, 9000], [9000, 0]]}}}`), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	tab := open(t, problem, actors.Result{Solution: vrp.Solution{Routes: [][]int{{1}}}})
	want(t, tab, texts("#routes :is(strong, small)")+".slice(0, 2)", `["Vehicle 7","1 stop · 2 h 40"]`)
	want(t, tab, `((boxes) => [boxes.length > 1, boxes.slice(1).every((box, i) => box.left > boxes[i].right)])(
		$$("#timeline .axis div span").map((label) => label.getBoundingClientRect()))`, `[true,true]`)
}

func TestBreachesAreShownWhereTheyHappen(t *testing.T) {
	checked := actors.Result{Solution: vrp.Solution{Routes: [][]int{{3}, {5, 2, 1}}}}
	tab := open(t, villageProblem(t), checked)
	tab.Click(`#routes [data-route="1"]`)
	want(t, tab, texts("#breaches li")+`.map((text) => text.match(/late|overloaded/)[0])`, `["late","overloaded"]`)
	want(t, tab, `$$("[data-route]:has(.flag)").map((line) => line.dataset.route)`, `["1","1"]`)
	want(t, tab, texts(":is(#routes, #sheet table) .alarm"), `["12 / 10","12","10:35"]`)
	want(t, tab, `[$$("#sheet li").length, $$("[data-stop] .late").length, $("#search").hidden]`, `[2,1,true]`)
}

func TestAFleetsNamesStayTextAndFitAPhone(t *testing.T) {
	text := `</script><u>&amp;"'` + strings.Repeat("long", 20)
	problem := villageFleet(t)
	in := problem.Instance
	in.Types[0].ID, in.Loads[1], in.Stops[7].ID = text, text, text
	tab := open(t, problem, fleetResult())
	tab.Do(chromedp.MouseClickXY(between(tab, 1, 1)))
	for _, place := range []string{
		"#routes strong", "#routes .load ~ .load", "#map", "#tip p", "#tip dl", "#timeline [data-route]",
		"#sheet-route", "#sheet h3", "#sheet dl", "#sheet th small",
	} {
		if got := tab.Text(place); !strings.Contains(got, text) {
			t.Errorf("%s reads %q", place, got)
		}
	}
	want(t, tab, `$$("u").length`, `0`)

	tab.Do(chromedp.EmulateViewport(360, 740))
	tab.Await(`$("#chart-entropy canvas").clientWidth < 360`)
	want(t, tab, `[document.documentElement, $("#routes")].map((box) => box.scrollWidth <= 360)`, `[true,true]`)
}
