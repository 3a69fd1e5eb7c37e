package format_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// richStops and richFleet are testdata/day-v2.json as tables.
const (
	richStops = `id,type,lat,lon,weight,volume,pickup weight,pickup volume,open,close,open 2,close 2,setup,service,` +
		`service Fridge,skills,priority,prize,note
Yard,depot,52.227,-0.927,,,,,06:00,18:00,,,,,,,,,
Quay,depot,52.28,-0.84,,,,,,,,,,,,,,,
Mill,,52.241,-0.901,300,2,,,13:00,14:00,08:00,09:00,5,10,,,,,
Forge,pickup,52.262,-0.858,400,1,,,12:00,,,,,5,,,2,,
Dairy,,52.213,-0.885,200,3,50,1,,,,,,10,20,Cold,,,Ring twice
School,,52.25,-0.95,100,1,,,,,,,,,,,,,
Farm,,52.4,-1.1,10,1,,,,,,,,,,,,4,
`
	richFleet = `id,count,start,end,weight,volume,open,close,max hours,max stops,max distance,max driving,skills,` +
		`speed factor,fixed cost,distance cost,hour cost,driving cost,service cost
Van,2,Yard,,500,6,07:00,16:00,6,3,,,,,20,0.5,18,,
Fridge,,Quay,none,900,unlimited,,,,,50,1:30,cold,0.8,40,,,30,12
`
)

func withFleet(t *testing.T, stops, fleet string) (*format.Problem, error) {
	t.Helper()
	return format.Read(t.Context(), "in", strings.NewReader(stops), format.Options{Speed: 30, Fleet: tempFile(t, fleet)})
}

func readFleet(t *testing.T, stops, fleet string) *format.Problem {
	t.Helper()
	p, err := withFleet(t, stops, fleet)
	must(t, err)
	return p
}

// richDay is what the samples of a fleet mean. A class's name is the reader's own.
func richDay(class string) *vrp.Instance {
	never := math.Inf(1)
	return &vrp.Instance{
		Geometry: vrp.Sphere, Speed: 0.5, Objective: vrp.Cost, Loads: []string{"weight", "volume"}, ExtraDepots: 1,
		Stops: []vrp.Stop{
			{ID: "Yard", X: -0.927, Y: 52.227, Window: &vrp.Window{Open: 360, Close: 1080}},
			{ID: "Mill", X: -0.901, Y: 52.241, Setup: 5, Service: 10, Needs: &vrp.Needs{
				Deliveries: []float64{300, 2}, Windows: []vrp.Window{{Open: 480, Close: 540}, {Open: 780, Close: 840}},
			}},
			{
				ID: "Forge", X: -0.858, Y: 52.262, Service: 5, Priority: 2, Window: &vrp.Window{Open: 720, Close: never},
				Needs: &vrp.Needs{Pickups: []float64{400, 1}},
			},
			{ID: "Dairy", X: -0.885, Y: 52.213, Service: 10, Needs: &vrp.Needs{
				Deliveries: []float64{200, 3}, Pickups: []float64{50, 1}, Skills: []string{"cold"},
				ByClass: map[string]vrp.Handling{class: {Service: 20}},
			}},
			{ID: "School", X: -0.95, Y: 52.25, Needs: &vrp.Needs{Deliveries: []float64{100, 1}}},
			{ID: "Farm", X: -1.1, Y: 52.4, Prize: 4, Needs: &vrp.Needs{Deliveries: []float64{10, 1}}},
			{ID: "Quay", X: -0.84, Y: 52.28},
		},
		Types: []vrp.VehicleType{
			{
				ID: "Van", Count: 2, Capacities: []float64{500, 6}, Shift: &vrp.Window{Open: 420, Close: 960},
				MaxDuty: 360, MaxStops: 3, Costs: &vrp.Costs{Fixed: 20, Distance: 0.5, Duty: 0.3},
			},
			{
				ID: "Fridge", Count: 1, Start: 6, End: vrp.Nowhere, Capacities: []float64{900, never}, Class: class,
				Skills: []string{"cold"}, SpeedFactor: 0.8, MaxDistance: 50, MaxDriving: 90,
				Costs: &vrp.Costs{Fixed: 40, Driving: 0.5, Handling: 0.2},
			},
		},
	}
}

func cellsOf(table string) (rows [][]any) {
	for line := range strings.Lines(table) {
		var row []any
		for content := range strings.SplitSeq(strings.TrimSpace(line), ",") {
			row = append(row, content)
		}
		rows = append(rows, row)
	}
	return rows
}

// bookWithFleet returns a workbook whose first sheet is that of the vehicles.
func bookWithFleet(t *testing.T, stops, fleet string) string {
	return workbook(t, cellsOf(stops), func(f *excelize.File) {
		_, _ = f.NewSheet("Vehicles")
		for i, row := range cellsOf(fleet) {
			must(t, f.SetSheetRow("Vehicles", fmt.Sprint("A", i+1), &row))
		}
		must(t, f.MoveSheet("Vehicles", "Sheet1"))
	})
}

func TestTablesAWorkbookAndJSONSayTheWholeModel(t *testing.T) {
	const noHours = `keep "Fridge" from leaving at midnight`
	german := strings.NewReplacer(",", ";", ".", ",").Replace
	book := bookWithFleet(t, richStops, richFleet)
	for name, p := range map[string]*format.Problem{
		"tables":     readFleet(t, richStops, richFleet),
		"semicolons": readFleet(t, german(richStops), "Our vans\n"+german(richFleet)),
		"a sheet":    readWith(t, book, format.Options{Speed: 30}),
		"its book":   readFleet(t, richStops, book),
		"other headings": readFleet(t, richStops, strings.NewReplacer("id,", "Vehicle,", "weight", "Max Weight (kg)",
			"distance cost", "Cost per km", "hour cost", "Cost / hour", "max distance", "max km", ",20,", ",£20,",
			"Quay", "quay", "max driving", "max driving (min)", "1:30", "90").Replace(richFleet)),
	} {
		equal(t, name, p.Instance, richDay("fridge"))
		equal(t, name+" warnings", len(p.Warnings), 1)
		says(t, p.Warnings, noHours)
	}
	p := read(t, sample(t, "day-v2.json"))
	equal(t, "JSON", p.Instance, richDay("Fridge"))
	equal(t, "JSON's warnings", len(p.Warnings), 1)
	says(t, p.Warnings, noHours)
}

func TestBadFleetsNameTheirLineAndCause(t *testing.T) {
	for _, c := range [][3]string{
		{"Quay", "Wharf", `table:3: "Fridge" starts at "Wharf", which is no depot; write "none", or one of "Yard", "Quay"`},
		{"none", "Mill", `table:3: "Fridge" ends at "Mill", which is a stop and not a depot`},
		{"volume", "pallets", `table:1: the column "pallets" limits a load that the stops do not have`},
		{"weight,volume", "capacity,size of tank", `table:1: the column "capacity" does not say which load`},
		{"07:00,16:00", "16:00,07:00", `table:2: the shift of "Van" ends at 07:00, before it starts at 16:00`},
		{"07:00,16:00", "420,960", `table:2: "Van" has the time 420, but the stops have clock times`},
		{",0.5,", ",-0.5,", `table:2: "distance cost" of "Van" is -0.5; it cannot be negative`},
		{"500", "-500", `table:2: "Van" has a capacity of -500 for "weight"`},
		{"500", "lots", `table:2: "lots" under "weight" is not a number`},
		{"Van,2", "Van,2.5", `table:2: "count" of "Van" is 2.5; it must be a whole number`},
		{",6,3,", ",0,3,", `table:2: "max hours" of "Van" is 0`},
		{"Fridge", "Van", `table:3: the id "Van" is also on line 2`},
		{"Van", "", "table:2: the vehicle has no id"},
		{"count", "Start", `table:1: the columns "Start" and "start" mean the same thing`},
		{richFleet, "plate\nAB12", "needs a header with a column named id"},
		{richFleet, "id\n", "table:1: there are no vehicles"},
		{richFleet, "id,count\nVan,0", "the fleet has no vehicle"},
		{richFleet, richStops, "table:1: this table has positions"},
		{richFleet, "id\n" + strings.Repeat("v\n", vrp.MaxTypes+1), "table:2002: there are more types of vehicle than"},
	} {
		_, err := withFleet(t, richStops, strings.Replace(richFleet, c[0], c[1], 1))
		isInputError(t, err, c[2])
	}
	refused(t, bookWithFleet(t, richStops, strings.Replace(richFleet, "Quay", "Wharf", 1)),
		`in:3: on the sheet "Vehicles", "Fridge" starts at "Wharf"`)
	_, err := withFleet(t, "x,y,open\n0,0,5\n", "id,open\nVan,8:00\n")
	isInputError(t, err, "table:2: the shift has a clock time, but the stops' times are bare numbers")
	_, err = withFleet(t, "x,y,weight (kg)\n0,0,\n1,1,5", "id,weight\nVan,1 m3\n")
	isInputError(t, err, `table:1: "weight" is in m3, and the stops' load in kg`)
	_, err = withFleet(t, sample(t, "vroom.json"), "id\nVan\n")
	isInputError(t, err, "leave out --fleet")
}

func TestBadRichStopsNameTheirLineAndCause(t *testing.T) {
	for _, c := range [][3]string{
		{"08:00,09:00", "09:00,08:00", `in:4: "Mill" closes at 08:00, before it opens at 09:00`},
		{"06:00,18:00,,", "06:00,09:00,10:00,18:00", `in:2: "Yard" is a depot, and can have only one window`},
		{"200,3,50", "200,3,-50", `in:6: "Dairy" has a pickup of -50`},
		{"400,1,,", "400,1,5,", `in:5: "Forge" is a pickup, and has amounts under both`},
		{",2,,\n", ",soon,,\n", `in:5: "soon" under "priority" is not a number`},
		{",2,,\n", ",-1,,\n", `in:5: "Forge" has a priority of -1`},
		{",4,\n", ",-4,\n", `in:8: "Farm" has a prize of -4`},
		{"pickup weight", "pickup", `in:1: the column "pickup" does not say which load it is of; call it "pickup weight"`},
	} {
		_, err := withFleet(t, strings.Replace(richStops, c[0], c[1], 1), richFleet)
		isInputError(t, err, c[2])
	}

	var windows, loads strings.Builder
	for i := range vrp.MaxWindows + 1 {
		fmt.Fprintf(&windows, "%d-%d;", 2*i, 2*i+1)
		fmt.Fprintf(&loads, ",demand%d", i+2)
	}
	refused(t, "x,y,window\n0,0,\n1,1,"+windows.String(), "in:3: ", "more windows than the limit of 64")
	refused(t, "x,y"+loads.String()+"\n0,0"+strings.Repeat(",1", 65), "in:1: there are more kinds of load than the limit")
	refused(t, "x,y,type\n"+strings.Repeat("0,0,depot\n", vrp.MaxDepots+1), "in:4002: there are more depots than")
}

func TestBadFleetsInJSONNameTheirLineAndCause(t *testing.T) {
	for _, c := range [][3]string{
		{`"start": "Quay"`, `"start": "Wharf"`, `in:13: "Fridge" starts at "Wharf", which is no depot`},
		{`[500, 6]`, `500`, `in:11: "Van" has 1 amount for its capacity, but the day has 2 loads: "weight", "volume"`},
		{`[100, 1]`, `[1, 2, 3]`, `in:22: "School" has 3 amounts for its demand, but the day has 2 loads`},
		{`"16:00"`, `"05:00"`, `in:11: the shift of "Van" ends at 05:00, before it starts at 07:00`},
		{`"hour_cost": 18`, `"hour_cost": -18`, `in:12: "hour_cost" is -18; it cannot be negative`},
		{`"speed": 30`, `"capacity": 30`, `in:10: with a "fleet", each vehicle has its own`},
		{`"setup": 5`, `"open": "07:00"`, `in:17: "Mill" has "windows", and so can have no "open"`},
		{`"prize": 4`, `"place": 0`, `in:7: "Yard" needs a "place"`},
	} {
		refused(t, strings.Replace(sample(t, "day-v2.json"), c[0], c[1], 1), c[2])
	}
}

func TestWhatHasNoEffectIsSaid(t *testing.T) {
	for _, c := range [][3]string{
		{",volume,", ",tank,", `the fleet has no limit for "volume"`},
		{"max stops", "max stps", `not understood, or apply to nothing, and are not used: "max stps"`},
		{",30,12\n", ",30,12\nAs of May", `table:4: the row that starts with "As of May" looks like a remark`},
		{",30,12\n", ",30,12\nTotal,3", `table:4: the row that starts with "Total" looks like totals`},
		{"Quay", "Yard", `no vehicle starts or ends at "Quay"`},
		{"Quay", "", `no start is given for "Fridge", so it is the first depot, "Yard"`},
		{"unlimited", "", `table:3: the cell under "volume" is empty, so there is no limit`},
		{"1:30", "90", `table:3: "90" under "max driving" is taken as hours`},
		{"07:00,16:00", "19:00,22:00", `table:2: the shift of "Van" lies outside the hours of its depot`},
		{"40,,,30,12", ",,,,", `none is given for "Fridge", which is then free`},
		{"speed factor", "profile", `there is no table of travel for the profile "0.8"`},
	} {
		says(t, readFleet(t, richStops, strings.Replace(richFleet, c[0], c[1], 1)).Warnings, c[2])
	}
	says(t, read(t, richStops).Warnings, `"skills" is only a note`, `no limit is given for "weight", "volume"`,
		`every vehicle starts at "Yard", and none at "Quay"`)
	overruled := format.Options{Capacity: 5, Vehicles: 1, Objective: new(vrp.Distance)}
	says(t, readWith(t, sample(t, "day-v2.json"), overruled).Warnings,
		"--capacity is not used", "--vehicles is not used", "prizes and costs count only under the objective cost")
	says(t, readFleet(t, "x,y,demand,weight\n0,0,,\n1,1,1,5", "id,capacity\nVan,4").Warnings, `no limit for "weight"`)
	says(t, readFleet(t, sample(t, "day-v1.json"), "id\nVan").Warnings, "the table of vehicles replaces")
	says(t, read(t, strings.Replace(sample(t, "day-v2.json"), `{"Fridge"`, `{"Frige"`, 1)).Warnings,
		`in:21: no vehicle has the type "Frige"`)
}

func TestTheObjectiveIsCostWhereAnythingIsPriced(t *testing.T) {
	named := strings.Replace(sample(t, "day-v2.json"), `"speed"`, `"objective": "fleet", "speed"`, 1)
	equal(t, "named", read(t, named).Instance.Objective, vrp.Fleet)
	equal(t, "a prize", read(t, "x,y,prize\n0,0,\n1,1,5").Instance.Objective, vrp.Cost)
	equal(t, "no cost", readFleet(t, stops, "id,capacity\nVan,9").Instance.Objective, vrp.Fleet)
}

func TestNotesThatLookLikeRulesDoNotGetATextbookDayRefused(t *testing.T) {
	const day = "id,x,y,demand,%s\ndepot,0,0,,\nMill,1,1,3,%s\n"
	want := read(t, fmt.Sprintf(day, "note", "")).Instance
	const without = "So the day is planned without"
	for name, c := range map[string]struct{ file, told string }{
		"setup":              {fmt.Sprintf(day, "setup", "tent"), without},
		"a pickup's load":    {fmt.Sprintf(day, "demand pickup", "heavy"), "but is only a note"},
		"a numbered window":  {fmt.Sprintf(day, "window 1", "at the back"), `"window 1" looks like windows`},
		"times out of order": {fmt.Sprintf(day, "Delivery hours", "12:00-8:00"), without},
		"a list of vehicles": {bookWithFleet(t, fmt.Sprintf(day, "note", ""), "plate,colour\nAB12,red"), without},
		"with other meaning": {bookWithFleet(t, fmt.Sprintf(day, "note", ""), "id,start\nAB12,2019"), without},
	} {
		p := read(t, c.file)
		equal(t, name, p.Instance, want)
		says(t, p.Warnings, c.told)
	}
	equal(t, "zeros", read(t, fmt.Sprintf(day, "skills", "0")).Instance, want)
}

func TestLoadsAreMatchedByHeading(t *testing.T) {
	for _, c := range []struct {
		stops, fleet string
		want         []string
	}{
		{"qty,chilled,phone", "capacity,chilled,phone", []string{"qty", "chilled"}},
		{"demand,demand2,floor", "capacity,capacity2,seats", []string{"demand", "demand2"}},
		{"delivery weight,kegs,floor", "max weight,kegs capacity,seats", []string{"weight", "kegs"}},
	} {
		in := readFleet(t, "x,y,"+c.stops+"\n0,0,,,\n1,1,1,2,3", "id,"+c.fleet+"\nVan,4,5,6").Instance
		equal(t, c.stops, in.Loads, c.want)
		equal(t, c.stops, [][]float64{in.Stops[1].Needs.Deliveries, in.Types[0].Capacities}, [][]float64{{1, 2}, {4, 5}})
	}
	in := readWith(t, "x,y,demand,pickup\n0,0,,\n1,1,1,2", format.Options{Capacity: 5}).Instance
	equal(t, "one load", in.Stops[1], vrp.Stop{ID: "1", X: 1, Y: 1, Demand: 1, Needs: &vrp.Needs{Pickups: []float64{2}}})
}

func TestACellMayHoldSeveralWindows(t *testing.T) {
	want := []vrp.Window{{Open: 480, Close: 720}, {Open: 840, Close: 1020}}
	for _, cell := range []string{
		"8:00-12:00; 14:00-17:00", `"8:00-12:00,14:00-17:00"`, "2 PM to 5 PM and 8 AM to 12 PM",
		"8:00-10:00 / 9:00-12:00 / 14:00-17:00",
	} {
		equal(t, cell, read(t, "x,y,window\n0,0,\n1,1,"+cell).Instance.Stops[1].Windows(), want)
	}
}

func TestADepotIsFoundWhateverSpaceItsNameHas(t *testing.T) {
	p := readFleet(t, "id,type,x,y\nA,depot,0,0\nThe yard,depot,1,1", "id,start\nVan,The\u00a0yard")
	equal(t, "start", p.Instance.Types[0].Start, 1)
}

func TestANightShiftFallsWithinTheDepotsHours(t *testing.T) {
	p := readFleet(t, "x,y,open,close\n0,0,18:00,06:00\n", "id,open,close\nLate,22:00,04:00\nEarly,01:00,05:00")
	equal(t, "shifts", []vrp.Window{*p.Instance.Types[0].Shift, *p.Instance.Types[1].Shift},
		[]vrp.Window{{Open: 22 * 60, Close: 28 * 60}, {Open: 25 * 60, Close: 29 * 60}})
	equal(t, "a clock from the fleet alone", readFleet(t, "x,y\n0,0", "id,shift\nVan,8:00-9:00").FormatTime(500), "08:20")
}

func TestTimesOfWorkGoByVehicleThenByType(t *testing.T) {
	in := readFleet(t, "x,y,service,service (van),setup Ann\n0,0,,,\n1,1,5,7,2",
		"id,type\nAnn,Van\nBo,Van\nCy,Bike").Instance
	var times []vrp.Handling
	for _, v := range in.Types {
		times = append(times, in.Stops[1].Handling(v.Class))
	}
	equal(t, "times", times, []vrp.Handling{{Setup: 2, Service: 7}, {Service: 7}, {Service: 5}})
}

// legOf returns the way from the depot to a stop, for a type.
func legOf(in *vrp.Instance, t, to int) vrp.Leg {
	travel := in.Travel(&in.Types[t])
	return travel.Leg(0, to)
}

func TestAVehicleTravelsByItsOwnSpeedOrTable(t *testing.T) {
	in := readWith(t, "id,x,y\nD,0,0\nA,30,0", format.Options{
		Speed: 60, Fleet: tempFile(t, "id,speed,profile\nVan,,\nMoped,30,\nBike,,bike"),
		Profiles: &format.ProfileTables{Durations: map[string]string{"bike": tempFile(t, ",D,A\nD,0,100\nA,90,0")}},
	}).Instance
	equal(t, "minutes", []float64{legOf(in, 0, 1).Duration, legOf(in, 1, 1).Duration, legOf(in, 2, 1).Duration},
		[]float64{30, 60, 100})
}

const byPlace = `{"depot": {"place": 1}, "stops": [{"place": 0}, {"place": 0}], "distances": [[0, 2], [3, 0]],
	"fleet": [{"id": "Lorry", "profile": "heavy"}], "profiles": {"heavy": {"tolls": [[0, 5], [7, 0]]}}}`

func TestJSONMatricesGoByPlaceOrByTheOrderOfTheFile(t *testing.T) {
	equal(t, "by place", legOf(read(t, byPlace).Instance, 0, 2), vrp.Leg{Distance: 3, Duration: 3, Toll: 7})
	in := read(t, `{"depots": [{"id": "A"}, {"id": "B"}], "stops": [{"id": "s"}],
		"distances": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]}`).Instance
	equal(t, "A, s and B", in.Distances, vrp.Matrix{{0, 2, 1}, {5, 0, 6}, {3, 4, 0}})
}

func TestTheExampleFleetReadsWithoutWarnings(t *testing.T) {
	const folder = "../../configs/example/"
	p, err := format.ReadFile(t.Context(), folder+"stops.csv", format.Options{Fleet: folder + "fleet.csv"})
	must(t, err)
	equal(t, "warnings", p.Warnings, nil)
}

func TestAColumnOfZerosIsALimit(t *testing.T) {
	in := readFleet(t, "x,y,qty,chilled\n0,0,,\n1,1,1,2", "id,capacity,chilled\nVan,0,0").Instance
	equal(t, "capacities", in.Types[0].Capacities, []float64{0, 0})
}

func TestACapacityHoldsForAFleetThatHasNone(t *testing.T) {
	const day = "x,y,demand,capacity\n0,0,,%s\n1,1,3,"
	for name, p := range map[string]*format.Problem{
		"flag":   readWith(t, bookWithFleet(t, fmt.Sprintf(day, ""), "id\nAnn\nBo"), format.Options{Capacity: 4}),
		"column": readFleet(t, fmt.Sprintf(day, "4"), "id\nAnn\nBo"),
	} {
		equal(t, name, p.Instance.Types[1].Capacities, []float64{4})
		equal(t, name+" warnings", p.Warnings, nil)
	}
	says(t, readFleet(t, fmt.Sprintf(day, "4"), "id,capacity\nAnn,9").Warnings, "in the file of stops is not used")
}

func TestAFleetsHeadingsAndCellsMeanWhatTheySay(t *testing.T) {
	const day = "id,lat,lon\nD,52,0\nA,52.1,0"
	v := readFleet(t, day, "id,start,end,max hours,hour cost (per min),driving cost (€/min)\nVan,8:00,17:00,7h30,2,3").
		Instance.Types[0]
	equal(t, "shift", *v.Shift, vrp.Window{Open: 480, Close: 1020})
	equal(t, "duty", v.MaxDuty, 450)
	equal(t, "costs", *v.Costs, vrp.Costs{Duty: 2, Driving: 3})
	_, err := withFleet(t, day, "id,max hours\nVan,long")
	isInputError(t, err, `table:2: "long" under "max hours" is not a length of time; write hours`)
	const odd = "id,speed (mph),distance cost (per 100 km),open,close\nVan,30,9,8,17"
	says(t, readFleet(t, day, odd).Warnings, `not used: "distance cost (per 100 km)"`, "read as hours of the day")
	says(t, readFleet(t, "x,y\n0,0", odd).Warnings, `"speed (mph)" is taken in the day's unit`)
}

func TestAFleetWithoutHoursIsTold(t *testing.T) {
	const day = "x,y,close\n0,0,\n1,1,12:00"
	says(t, readFleet(t, day, "id,open\nVan,\nBike,8:00").Warnings, `keep "Van" from leaving at midnight`)
	equal(t, "with a shift", readFleet(t, day, "id,open\nVan,0:00").Warnings, nil)
	says(t, readFleet(t, "x,y\n0,0\n1,1", "id\nVan").Notes, "nothing has any hours")
}

func TestTheSummaryTellsWhatTheTypeColumnDid(t *testing.T) {
	const day = "id,type,x,y\nD,%s,0,0\nA,%s,1,1"
	equal(t, "a depot", read(t, fmt.Sprintf(day, "depot", "shop")).Notes,
		[]string{`the depot is "D" on line 2, by its type`, "columns of the stops: id, type, x, y"})
	says(t, read(t, fmt.Sprintf(day, "", "collect")).Notes, `the column "type" makes a pickup of 1 stop`)
	says(t, read(t, fmt.Sprintf(day, "", "shop")).Notes, `not used in planning: "type"`)
}

func TestAFarPlaceInATableGetsAWarning(t *testing.T) {
	says(t, read(t, "id,lat,lon\nD,48.8,2.3\nA,48.9,2.4\nB,2.35,48.85").Warnings,
		`in:4: "B" lies `, "km from the rest; are its lat and lon swapped?")
	equal(t, "across a country", read(t, "id,lat,lon\nD,48.8,2.3\nA,48.9,2.4\nC,43.3,5.4").Warnings, nil)
}

func TestALimitOnDistanceWithoutDistancesGetsAWarning(t *testing.T) {
	p := readWith(t, "id\nD\nA", format.Options{
		Fleet: tempFile(t, "id,max distance\nVan,50"), Durations: tempFile(t, ",D,A\nD,0,100\nA,90,0"),
	})
	says(t, p.Warnings, "limits and costs of distance apply to travel time")
}
