package format_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// On this day a degree of latitude takes about an hour. New is the order that comes in.
const (
	runningStops = `id,lat,lon,demand,open,close,service
Yard,50,0,0,08:00,20:00,0
Mill,50.5,0,1,,,10
Forge,51,0,1,,,10
Dairy,51.5,0,1,,,10
School,49.5,0,1,13:00,15:00,10
New,49,0,1,,,10
`
	runningFleet = "id,count,capacity\nVan,4,10\n"
)

func runningDay(t testing.TB, stops string) *format.Problem {
	fleet := t.TempDir() + "/fleet.csv"
	must(t, os.WriteFile(fleet, []byte(runningFleet), 0o600))
	return readWith(t, stops, format.Options{Fleet: fleet, Speed: 111})
}

var morningPlan = vrp.Solution{Routes: [][]int{{1, 2, 3}, {4}}, Types: []int{0, 0}}

func replan(t *testing.T, p *format.Problem, plan string, m format.Moment) *format.Replan {
	t.Helper()
	again, err := readPlan(t, plan, p).Replan(m)
	must(t, err)
	return again
}

// withRoute adds a route for one of the vehicles that had none.
func withRoute(again *format.Replan, stops ...int) vrp.Solution {
	s := again.Start.Clone()
	return vrp.Solution{Routes: append(s.Routes, stops), Types: append(s.Types, len(again.Problem.Instance.Types)-1)}
}

// startsOf lists the times of each route, from its departure to its last customer.
func startsOf(p *format.Problem, s vrp.Solution) (routes []string) {
	for r, timetable := range p.Timetables(s) {
		words := []string{p.VehicleNames(s)[r]}
		for _, visit := range timetable.Visits[:len(timetable.Visits)-1] {
			words = append(words, p.FormatTime(visit.Start))
		}
		routes = append(routes, strings.Join(words, " "))
	}
	return routes
}

func TestAPlanThatWasMadeDuringTheDayKeepsItsTimesInEveryKindOfFile(t *testing.T) {
	p := runningDay(t, runningStops)
	want := []string{"Van 1 08:00 08:30 09:10 09:50", "Van 2 12:30 13:00", "Van 3 09:00 10:00"}
	for _, kind := range []format.Kind{format.JSON, format.CSV, format.TSV, format.XLSX, format.GeoJSON} {
		t.Run(string(kind), func(t *testing.T) {
			first := replan(t, p, written(t, kind, p, morningPlan), format.Moment{Now: "9:00"})
			finished, s := first.Finish(withRoute(first, 5))
			equal(t, "at 9:00", startsOf(finished, s), want)
			for now, done := range map[string]string{"9:00": "2 stops", "9:01": "3 stops", "12:31": "5 stops"} {
				second := replan(t, p, written(t, kind, finished, s), format.Moment{Now: now})
				later, s := second.Finish(second.Start)
				equal(t, "at "+now, startsOf(later, s), want)
				equal(t, "warnings", second.Warnings, nil)
				says(t, later.Notes, done+" done or begun", "no stop changed vehicle")
			}
		})
	}
}

func TestTheNewPlanSpeaksOfTheUsersOwnVehiclesAndWindows(t *testing.T) {
	p := runningDay(t, runningStops)
	again := replan(t, p, written(t, format.CSV, p, morningPlan),
		format.Moment{Now: "9:00", BrokenDown: []string{"van 1", "Van 3"}})
	finished, s := again.Finish(withRoute(again, 2, 3))
	equal(t, "times", startsOf(finished, s), []string{"Van 1 08:00 08:30", "Van 2 12:30 13:00", "Van 4 09:00 10:00 10:40"})
	says(t, finished.Notes, `"Van 1" has broken down after "Mill"; what it has not delivered`,
		`"Van 3" has broken down before`,
		`2 stops changed vehicle: "Forge", "Dairy"`)
	sheet := written(t, format.CSV, finished, s)
	mill := strings.Split(sheet, "\n")[2]
	if !strings.HasPrefix(mill, "1,Van 1,1,Mill,08:30,") || strings.Count(mill, "08:30") != 2 ||
		strings.Contains(sheet, "1,Van 1,2,") {
		t.Errorf("the broken van should end at a stop that has no window:\n%s", sheet)
	}
	_, faults := readPlan(t, sheet, p).Check()
	equal(t, "faults", faults, []string{`plan: "New" is on no route`})
}

func TestAPlanThatLoadsANewOrderInThePastIsNotWritten(t *testing.T) {
	p := runningDay(t, runningStops)
	again := replan(t, p, written(t, format.CSV, p, morningPlan), format.Moment{Now: "9:00"})
	again.Start.Routes[0] = append(again.Start.Routes[0], 5)
	if finished, s := again.Finish(again.Start); format.Write(&strings.Builder{}, format.CSV, finished, s) == nil {
		t.Error("it was written")
	}
}

func TestTimesInAPlanMayBeEdited(t *testing.T) {
	p := runningDay(t, runningStops)
	for _, c := range []struct{ mill, forge, dairy, want, warning string }{
		{"08:30", "09:45", "", "Van 1 08:00 08:30 09:45 10:25", ""},
		{"08:30", "09:45", "09:50", "Van 1 08:00 08:30 09:45 10:25", "plan:2: route 1 cannot keep all the times"},
		{"14:30", "09:10", "09:50", "Van 1 08:00 08:30 09:10 09:50", "plan:2: route 1 has times that are out of order"},
		{"", "", "", "Van 1 08:00 08:30 09:10 09:50", "no times for 1 route"},
	} {
		sheet := "route,vehicle,id,start\n1,Van 1,Mill," + c.mill +
			"\n1,Van 1,Forge," + c.forge + "\n1,Van 1,Dairy," + c.dairy + "\n"
		again := replan(t, p, sheet, format.Moment{Now: "9:00"})
		equal(t, "times", startsOf(again.Finish(again.Start)), []string{c.want})
		if says(t, again.Warnings, c.warning); c.warning == "" {
			equal(t, "warnings", again.Warnings, nil)
		}
	}
}

func TestChangesToThePastAreWarnedOf(t *testing.T) {
	p := runningDay(t, runningStops)
	sheet := written(t, format.CSV, p, morningPlan)
	changed := strings.NewReplacer("Mill,50.5,0,1,,,10\n", "", "Forge,51,0,1,,", "Forge,51,0,1,12:00,13:00").
		Replace(runningStops)
	again := replan(t, runningDay(t, changed), sheet, format.Moment{Now: "9:30"})
	says(t, again.Warnings, `outside the window, since the vehicle has already left for there: "Forge"`,
		`elsewhere than it is: "Mill"`)
}

func TestANightShiftIsPlannedAgainAfterMidnight(t *testing.T) {
	night := strings.NewReplacer("08:00,20:00", "23:00,06:00", "13:00,15:00", "03:00,04:00")
	p := runningDay(t, night.Replace(runningStops))
	for now, done := range map[string]string{
		"22:00": "0 stops", "00:15": "2 stops", "12:15 AM +1d": "2 stops", "5 AM": "4 stops",
	} {
		again := replan(t, p, written(t, format.XLSX, p, morningPlan), format.Moment{Now: now})
		finished, s := again.Finish(again.Start)
		says(t, finished.Notes, done+" done or begun")
		equal(t, now, startsOf(finished, s), []string{"Van 1 23:00 23:30 00:10 00:50", "Van 2 02:30 03:00"})
	}
}

func TestVROOMsVehiclesKeepTheirIDs(t *testing.T) {
	p := read(t, `{"vehicles": [{"id": 7, "start_index": 0, "end_index": 0, "capacity": [5]},
		{"id": 8, "start_index": 0, "end_index": 0, "capacity": [5]},
{"id": 9, "start_index": 0, "end_index": 0, "capacity": [5]}],
		"jobs": [{"id": 1, "location_index": 1, "delivery": [1]}, {"id": 2, "location_index": 2, "delivery": [1]}],
		"matrices": {"car": {"durations": [[0, 100, 100], [100, 0, 50], [100, 50, 0]]}}}`)
	again := replan(t, p, written(t, format.VROOM, p, routes([]int{1, 2})),
		format.Moment{Now: "120", BrokenDown: []string{"7", "8"}})
	finished, s := again.Finish(withRoute(again, 2))
	answer := written(t, format.VROOM, finished, s)
	says(t, []string{strings.Join(strings.Fields(answer), "")}, `"vehicle":7`, `"vehicle":9`)
	if slices.Contains(finished.VehicleNames(s), "8") {
		t.Errorf("a broken vehicle is used:\n%s", answer)
	}
	second := replan(t, p, answer, format.Moment{Now: "130", BrokenDown: []string{"7"}})
	equal(t, "times", startsOf(second.Finish(second.Start)), []string{"7 0 100", "9 120 220"})
}

func TestWhatCannotBePlannedAgainIsRefused(t *testing.T) {
	p := runningDay(t, runningStops)
	sheet := written(t, format.CSV, p, morningPlan)
	for _, c := range []struct {
		p    *format.Problem
		plan string
		format.Moment
		want string
	}{
		{p, sheet, format.Moment{Now: "680"}, `--now is "680"; it must be a time such as 11:20`},
		{p, sheet, format.Moment{Now: "2031-05-17 11:20"}, "01:30 +1d"},
		{p, sheet, format.Moment{}, `--now is ""`},
		{read(t, "id,x,y\ndepot,0,0\nMill,1,1\n"), "route,id\n1,Mill\n", format.Moment{Now: "11:20"}, "no clock times"},
		{p, sheet, format.Moment{Now: "9:00", BrokenDown: []string{"Van"}},
			`not one vehicle of the day; those of the plan are "Van 1", "Van 2"`},
		{p, sheet, format.Moment{Now: "9:00", BrokenDown: []string{"Van 5"}}, `"Van 5", which is not one vehicle`},
		{p, sheet, format.Moment{Now: "9:00", Handover: 1}, "use the objective cost"},
		{p, "route,vehicle,id\n1,Cart,Mill\n", format.Moment{Now: "9:00"}, `"Cart", which is not in the fleet`},
		{p, "route,id\n1,Mill\n2,Mill\n", format.Moment{Now: "9:00"}, "already served"},
		{
			runningDay(t, strings.Replace(runningStops, "Mill,50.5,0,1", "Mill,50.5,0,11", 1)),
			sheet, format.Moment{Now: "9:00"},
			`with only what is done or begun, route 1 ("Van 1") is overloaded`,
		},
	} {
		_, err := readPlan(t, c.plan, c.p).Replan(c.Moment)
		isInputError(t, err, c.want)
	}
}

func FuzzReplan(f *testing.F) {
	p := runningDay(f, runningStops)
	for _, kind := range []format.Kind{format.CSV, format.JSON, format.GeoJSON} {
		f.Add(written(f, kind, p, morningPlan), "9:00", "Van 2")
	}
	f.Add("route,vehicle,id,start\n1,Van,Mill,9:00 +1d\n1,Van,Gone,3\n2,Van,Dairy,\n3,Cart,Gone,\n", "1:00 +2d", "")
	f.Fuzz(func(t *testing.T, content, now, broken string) {
		plan, err := format.ReadPlan(t.Context(), "plan", strings.NewReader(content), p)
		if err != nil {
			return
		}
		m := format.Moment{Now: now}
		if broken != "" {
			m.BrokenDown = strings.Split(broken, ",")
		}
		again, err := plan.Replan(m)
		if err != nil {
			isInputError(t, err)
			return
		}
		must(t, again.Problem.Instance.Validate())
		finished, s := again.Finish(again.Start)
		equal(t, "timetables", len(finished.Timetables(s)), len(again.Start.Routes))
	})
}
