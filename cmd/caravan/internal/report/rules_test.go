package report

import (
	"math"
	"testing"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// ruledVillage has a van that takes a shipment from the mill to the forge, stops for lunch, reloads, and is late at the
// ferry, to which it is locked. The inn may stand in for the chapel, and a lorry that must rest goes there.
func ruledVillage(t testing.TB) (*format.Problem, actors.Result) {
	problem := villageProblem(t)
	in := problem.Instance
	in.Capacity, in.Objective, in.Fairness.Idle = 0, vrp.Cost, 50
	in.Types = []vrp.VehicleType{{
		ID: "Van", Count: 1, Shift: &vrp.Window{Open: 540, Close: 900}, Capacities: []float64{10},
		Breaks:  []vrp.Break{{ID: "Coffee", Duration: 30, Windows: []vrp.Window{{Open: 600, Close: 600}}}},
		Reloads: []int{0}, ReloadTime: 20, Overtime: &vrp.Overtime{Price: 1, AfterDuty: 240},
	}, {ID: "Lorry", Count: 2, Rest: &vrp.Rest{Duration: 15, AfterDriving: 60}}}
	mill, forge, ferry := &in.Stops[1], &in.Stops[2], &in.Stops[5]
	mill.Demand, forge.Demand, ferry.X, ferry.Y = 0, 0, 0, -25
	ferry.Window.Close, ferry.Needs = math.Inf(1), &vrp.Needs{Due: 720, LatePrice: 2, Goods: "<u>fish"}
	in.Stops = in.Stops[:6]
	in.Shipments = []vrp.Shipment{{Pickup: 1, Delivery: 2, Amounts: []float64{4}, MaxRide: 90}}
	in.OneOf, in.Locks = [][]int{{3, 4}}, []vrp.Lock{{Type: 0, Stops: []int{5}}}
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	return problem, actors.Result{Solution: vrp.Solution{Routes: [][]int{{1, 2, 0, 5}, {4}}, Types: []int{0, 1}}}
}

func TestShipmentsPausesReloadsAndLatenessAreOnTheSheet(t *testing.T) {
	problem, result := ruledVillage(t)
	tab := open(t, problem, result)
	tab.Click(`#routes [data-route="0"]`)
	want(t, tab, cells("#sheet tbody"), `["From|Depot|||||09:00|08:00 – 18:00||||0||",`+
		`"1|Mill|Pick up for Forge|09:30||09:30|09:40|09:00 – 10:00|||4|4|30.00|0111",`+
		`"|Break|30 min (Coffee)|||10:00|10:30|10:00 – 10:00||||||",`+
		`"2|Forge|Deliver from Mill|10:50||10:50|11:10|08:00 – 12:00||4||0|70.00|0222",`+
		`"3|Depot|Reload for trip 2|12:00||12:00|12:20|08:00 – 18:00||||5|120.00|",`+
		`"4|Ferry|Goods: <u>fish\nLocked to Van|12:45||12:45|12:50|08:00 – 12:00|45 min|5||0|145.00|",`+
		`"Back|Depot||13:15||||08:00 – 18:00|||||170.00|"]`)
	want(t, tab, `$$("u").length`, `0`)
}

func TestLatenessIsListedAndPenaltiesAreNoCost(t *testing.T) {
	problem, result := ruledVillage(t)
	tab := open(t, problem, result)
	want(t, tab, texts("#totals dd"), `["274.44","140.00 not in the cost","2 of 3","259.44","6 h 04 0 min waiting",`+
		`"15 min","4 of 4","1 45 min in all"]`)
	want(t, tab, texts("#routes .events"), `["2 trips · 1 break · 1 locked","45 min late · 15 min overtime","1 rest"]`)
	want(t, tab, cells("#late-list tbody"), `["Ferry|Van|08:00 – 12:00|12:45|45 min"]`)

	problem.Instance.Stops[5].Needs.Due = 764.9
	want(t, open(t, problem, result), texts("#late-list .alarm"), `["< 1 min"]`)
}

func TestTimelineAndMapShowPausesTripsAndShipments(t *testing.T) {
	problem, result := ruledVillage(t)
	tab := open(t, problem, result)
	tab.Click(`#routes [data-route="0"]`)
	// The axis runs from 08:00 to 15:00. The break splits the second leg.
	want(t, tab, bars("[data-route='0']", 420), `["shift 60 420","late 240 285","overtime 300 315",`+
		`"travel 60 90 100 120 150 170 190 240 260 285 290 315","service 90 100 170 190 285 290",`+
		`"reload 240 260","pause 120 150"]`)
	want(t, tab, texts("#timeline .stops .lane > span"),
		`["1↑ Mill","Break, 30 min","2↓ Forge","3Reload at Depot","4Ferry"]`)
	want(t, tab, texts("#map :is(.order, .trip)"), `["Trip 1","Trip 2","1↑","2↓","4"]`)
}
