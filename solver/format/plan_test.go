package format_test

import (
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// dayPlan is the plan of testdata/day-v1.json that the plan-v1 samples hold.
var dayPlan = routes([]int{1, 2}, []int{3})

func TestStoredPlansOfEachKindStillOpen(t *testing.T) {
	p := read(t, sample(t, "day-v1.json"))
	for _, kind := range allKinds {
		stored := sample(t, "plan-v1."+string(kind))
		start, _ := readPlan(t, stored, p).Start()
		equal(t, string(kind), start, dayPlan)
	}
	for _, name := range []string{"plan-v1.json", "plan-v1.geojson"} {
		newer := strings.Replace(sample(t, name), `"version": 1`, `"version": 2`, 1)
		_, err := format.ReadPlan(t.Context(), name, strings.NewReader(newer), p)
		isInputError(t, err, "use a newer Caravan")
	}
}

func TestEveryKindOfPlanComesBackAsWritten(t *testing.T) {
	p := read(t, `id;lat;lon;demand;open;close;route
Depot;50;5;0;6 PM;6 AM;
=1+1;50,01;5;1,234;11 PM;1 AM;@x
'=1+1;50,02;5;1;;;
007;50,03;5;1;;1:30:15 AM;
7;50,04;5;1;;;
"-a;""b""
Route #9: <c>";50,05;5;1;;;
_x0041_;50,06;5;1;;;`)
	for _, s := range []vrp.Solution{routes([]int{4, 1, 3}, []int{6, 2, 5}), routes()} {
		for _, kind := range allKinds {
			plan := readPlan(t, written(t, kind, p, s), p)
			start, changes := plan.Start()
			equal(t, string(kind), start, s)
			equal(t, string(kind)+" warnings", plan.Warnings, nil)
			if len(s.Routes) > 0 {
				equal(t, string(kind)+" changes", changes, nil)
			}
		}
	}
}

func TestAFormulaStaysTextInEverySheet(t *testing.T) {
	p, s := read(t, stops), routes([]int{3})
	says(t, []string{written(t, format.CSV, p, s)}, ",'=1+1,", ",'@home,", ",-0.885,")
	book, err := excelize.OpenReader(strings.NewReader(written(t, format.XLSX, p, s)))
	must(t, err)
	defer book.Close()
	equal(t, "sheets", book.GetSheetList(), []string{"Routes", "Summary", "Unserved"})
	for at, want := range map[[2]string]string{
		{"Routes", "C3"}: "=1+1", {"Routes", "F3"}: "13:00", {"Unserved", "A3"}: "007", {"Summary", "C2"}: "6",
	} {
		value, _ := book.GetCellValue(at[0], at[1])
		formula, _ := book.GetCellFormula(at[0], at[1])
		equal(t, at[0]+"!"+at[1], []string{value, formula}, []string{want, ""})
	}
}

func TestStartSaysHowTheStopsHaveChanged(t *testing.T) {
	before := read(t, stops)
	after := read(t, strings.NewReplacer("Café Süd", "Newcomer", "13:00", "12:00").Replace(stops)+"Other,52,0,1,,,,\n")
	for _, kind := range allKinds {
		start, changes := readPlan(t, written(t, kind, before, routes([]int{1}, []int{2, 3})), after).Start()
		equal(t, string(kind), start, routes([]int{2, 3}))
		says(t, changes, `1 stop no longer among the stops, so dropped: "Café Süd"`, `new to the plan: "Newcomer", "Other"`)
		if kind != format.Sol && kind != format.GeoJSON { // they record no windows
			says(t, changes, `1 stop changed since the plan was made: "=1+1"`)
		}
	}
}

func TestSolNumbersFollowSolomonIDsWhenARowIsGone(t *testing.T) {
	plan := written(t, format.Sol, read(t, solomon), routes([]int{1, 2}))
	equal(t, "plan", plan, "Route #1: 1 2\nCost 20.02\n")
	start, changes := readPlan(t, plan, read(t, strings.Replace(solomon, "    1      3 ", "    9      3 ", 1))).Start()
	equal(t, "start", start, routes([]int{2}))
	says(t, changes, `dropped: "1"`, `new to the plan: "9"`)
}

func TestCheckWordsEveryBrokenRule(t *testing.T) {
	p := readWith(t, stops, format.Options{Capacity: 10, Vehicles: 1})
	_, faults := readPlan(t, "route,id\nAnna,=1+1\n,Café Süd\n2,Nobody\n2,=1+1\n", p).Check()
	equal(t, "faults", faults, []string{
		`plan:4: route 2 visits "Nobody", which is not a customer`,
		`plan:3: route "Anna" is late: it reaches "Café Süd" at 13:10, after its window closes at 09:30`,
		`plan:3: route "Anna" is overloaded: it carries 10.5, more than the capacity of 10`,
		`plan:5: route 2 visits "=1+1", which is already served`,
		`plan: there are 2 routes, but only 1 vehicle`,
		`plan: "007" is on no route`,
	})
}

func TestAnEditedSheetIsReadAsTheEditorMeantIt(t *testing.T) {
	const header = "route,order,id,distance\n"
	p := read(t, stops)
	for name, c := range map[string]struct {
		rows string
		want vrp.Solution
	}{
		"rows moved":      {"1,0,Depot,0\n1,2,7,5\n1,1,Café Süd,3\n1,3,Depot,9", routes([]int{2, 1})},
		"numbers changed": {"1,0,Depot,0\n1,2,Café Süd,3\n1,1,007,5\n1,3,Depot,9", routes([]int{2, 1})},
		"route changed":   {"2,1.5,007,5\n1,1,'=1+1,9\n2,1,Café Süd,3", routes([]int{1, 2}, []int{3})},
		"retyped":         {"1,1,CAFÉ SÜD,3\n1,2,7.0,5", routes([]int{1, 2})},
		"row put in":      {"1,1,Café Süd,3\n,,=1+1,\n1,2,007,5", routes([]int{1, 3, 2})},
		"row put last":    {"1,0,Depot,0\n1,1,007,5\n1,2,Depot,9\n1,,=1+1,\nunserved,,Café Süd,", routes([]int{2, 3})},
	} {
		start, changes := readPlan(t, header+c.rows, p).Start()
		equal(t, name, start, c.want)
		equal(t, name+" drops a row", strings.Contains(strings.Join(changes, ""), "dropped"), false)
	}
}

func TestWhatIsNoPlanIsRefused(t *testing.T) {
	p := read(t, stops)
	for content, want := range map[string]string{
		stops:                           "this is no plan",
		`{"stops": []}`:                 "this is no plan",
		"Route #1: 1 two":               `plan:1: "two" is not the number of a stop`,
		"Route #1: 1\nRoute 2 3":        `plan:2: "Route 2 3" is not of the form`,
		`{"routes": [{"stops": [{}]}]}`: `the stop has no "id"`,
	} {
		_, err := format.ReadPlan(t.Context(), "plan", strings.NewReader(content), p)
		isInputError(t, err, want)
	}
}

func TestReasonsCarryTheirNumbers(t *testing.T) {
	p := readWith(t, `id,x,y,demand,open,close,service
depot,0,0,0,8:00,12:00,0
served,1,0,10,,,
heavy,1,0,11,,,
early,45,0,1,8:00,8:30,
late,45,0,1,11:00,11:30,20
crowded,1,0,5,9:00,10:00,`, format.Options{Capacity: 10, Vehicles: 1, Speed: 60})
	var plan struct{ Unserved []struct{ ID, Reason string } }
	must(t, json.Unmarshal([]byte(written(t, format.JSON, p, routes([]int{1}))), &plan))
	equal(t, "unserved", plan.Unserved, []struct{ ID, Reason string }{
		{"heavy", "too heavy: its demand of 11 is more than the capacity of 10"},
		{"early", "not reachable in time: no vehicle arrives before 08:45, and its window closes at 08:30"},
		{"late", "no return before the depot's window closes at 12:00: service cannot end before 11:20, " +
			"and the vehicle must leave by 11:15"},
		{"crowded", "no vehicle left: the fleet of 1 vehicle is in use, " +
			"and the search found no room for its demand of 5 between 09:00 and 10:00"},
	})
}

func TestTimesAreShownOnTheUsersClock(t *testing.T) {
	for hours, want := range map[string]string{
		"18:00,6:00": "01:31", "6 PM,6 AM": "1:31 AM", "18:00:30,6:00": "01:30:45", "0,2000": "1530.75",
		"2031-05-17 00:00,2031-05-19 00:00": "01:31 +1d",
	} {
		equal(t, hours, read(t, "x,y,open,close\n0,0,"+hours).FormatTime(25.5*60+0.75), want)
	}
}

func TestAPlanThatCannotBeWrittenIsRefused(t *testing.T) {
	p := read(t, solomon)
	isInputError(t, p.CanWrite(format.GeoJSON), "latitude and longitude")
	isInputError(t, p.CanWrite(format.VROOM), "VROOM")
	_, err := format.KindOf("plan.pdf")
	isInputError(t, err, "plan.pdf", ".xlsx")
	kind, _ := format.KindOf("Out.VROOM.json")
	equal(t, "kind", kind, format.VROOM)
	if err := format.Write(io.Discard, format.Sol, p, routes([]int{1, 7})); err == nil {
		t.Error("a plan with an unknown stop was written")
	}
}

func TestARestoredProblemWritesTheSamePlans(t *testing.T) {
	day, vroom := read(t, sample(t, "day-v1.json")), read(t, sample(t, "vroom.json"))
	stored, err := format.Restore(day.Instance, []byte(sample(t, "details-v1.json")))
	must(t, err)
	equal(t, "stored details", written(t, format.CSV, stored, dayPlan), written(t, format.CSV, day, dayPlan))
	restored, err := format.Restore(vroom.Instance, vroom.Details())
	must(t, err)
	equal(t, "VROOM", written(t, format.VROOM, restored, routes([]int{1, 2})),
		written(t, format.VROOM, vroom, routes([]int{1, 2})))

	_, err = format.Restore(day.Instance, vroom.Details())
	isInputError(t, err, "another number of stops")
	_, err = format.Restore(day.Instance, []byte(`{"version": 2, "name": []}`))
	isInputError(t, err, "version 2")
}
