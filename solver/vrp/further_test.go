package vrp_test

import (
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

func only(route ...int) vrp.Solution { return vrp.Solution{Routes: [][]int{route}} }

func TestEachFurtherRuleTakesOneRouteAndRefusesAnother(t *testing.T) {
	type day = vrp.Instance
	type vehicle = vrp.VehicleType
	type route = []int
	for name, c := range map[string]struct {
		set       func(in *day, v *vehicle)
		good, bad route
		want      vrp.Violation
	}{
		"no delivery": {
			func(in *day, _ *vehicle) { ship(in, 1, 2, 0, 0) },
			route{1, 3, 2}, route{1, 3}, vrp.Violation{Rule: vrp.Undelivered, Stop: 1, Other: 2},
		},
		"delivery first": {
			func(in *day, _ *vehicle) { ship(in, 1, 2, 0, 0) },
			route{1, 2}, route{2, 1}, vrp.Violation{Rule: vrp.NotPickedUp, Stop: 2, Other: 1},
		},
		"ride": {
			func(in *day, _ *vehicle) { ship(in, 1, 2, 0, 10) },
			route{1, 2, 3}, route{1, 3, 2}, vrp.Violation{Rule: vrp.RideTooLong, Stop: 2, Other: 1, Value: 30, Limit: 10},
		},
		"a shipment stays aboard through a reload": {
			func(in *day, v *vehicle) {
				ship(in, 1, 2, 3, 0)
				in.Stops[3].Demand, v.Capacities, v.Reloads, in.Stops[0].Window = 2, []float64{4}, []int{0}, nil
			},
			route{1, 2, 0, 3}, route{1, 0, 2, 3}, vrp.Violation{Rule: vrp.Overloaded, Value: 5, Limit: 4},
		},
		"a break only when empty": {
			func(in *day, v *vehicle) {
				in.Stops[1].Demand = 1
				v.Breaks = []vrp.Break{{Duration: 5, Windows: []vrp.Window{{0, 10}}, MaxLoads: []float64{0}}}
			},
			route{1, 2}, route{2, 1}, vrp.Violation{Rule: vrp.NoBreak},
		},
		"rests": {
			func(_ *day, v *vehicle) { v.Rest = &vrp.Rest{Duration: 20, AfterDriving: 20} },
			route{1, 2, 3}, route{2, 1, 3}, vrp.Violation{Rule: vrp.NoRest},
		},
		"an empty trip": {
			func(_ *day, v *vehicle) { v.Reloads = []int{0} },
			route{1, 0, 2}, route{1, 2, 0}, vrp.Violation{Rule: vrp.EmptyTrip},
		},
		"trips": {
			func(in *day, v *vehicle) { v.Reloads, v.MaxTrips, in.Stops[0].Window = []int{0}, 2, nil },
			route{1, 0, 2, 3}, route{1, 0, 2, 0, 3}, vrp.Violation{Rule: vrp.TooManyTrips, Value: 3, Limit: 2},
		},
		"a release holds up its own trip": {
			func(in *day, v *vehicle) {
				v.Reloads, in.Stops[1].Window, in.Stops[2].Needs.Release = []int{0}, closes(10), 30
			},
			route{1, 0, 2}, route{1, 2}, vrp.Violation{Rule: vrp.Late, Stop: 1, Value: 40, Limit: 10},
		},
		"a set": {
			func(in *day, _ *vehicle) { in.Together = [][]int{{1, 3}} },
			route{3, 1}, route{1, 2}, vrp.Violation{Rule: vrp.Parted, Stop: 1, Other: 3},
		},
		"a group": {
			func(in *day, _ *vehicle) { in.OneOf = [][]int{{1, 3}} },
			route{2, 3}, route{1, 3}, vrp.Violation{Rule: vrp.SecondOfGroup, Stop: 3, Other: 1},
		},
		"first": {
			func(in *day, _ *vehicle) { in.Stops[2].Needs.Position = vrp.First },
			route{2, 1}, route{1, 2}, vrp.Violation{Rule: vrp.NotFirst, Stop: 2},
		},
		"last": {
			func(in *day, _ *vehicle) { in.Stops[2].Needs.Position = vrp.Last },
			route{1, 2}, route{2, 1}, vrp.Violation{Rule: vrp.NotLast, Stop: 2},
		},
		"goods": {
			func(in *day, _ *vehicle) {
				ship(in, 2, 3, 0, 0)
				in.Apart, in.Stops[1].Needs.Goods, in.Stops[2].Needs.Goods = [][2]string{{"food", "fuel"}}, "food", "fuel"
			},
			route{1, 2, 3}, route{2, 1, 3}, vrp.Violation{Rule: vrp.MixedGoods, Stop: 2, Other: 1},
		},
		"backhauls": {
			func(in *day, _ *vehicle) {
				in.Backhauls, in.Stops[1].Needs.Pickups, in.Stops[2].Demand = vrp.AfterDeliveries, []float64{1}, 1
			},
			route{2, 1}, route{1, 2}, vrp.Violation{Rule: vrp.AfterBackhaul, Stop: 2, Other: 1},
		},
		"a backhaul alone": {
			func(in *day, _ *vehicle) {
				in.Backhauls, in.Stops[1].Needs.Pickups, in.Stops[2].Demand = vrp.NeverAlone, []float64{1}, 1
			},
			route{2, 1}, route{3, 1}, vrp.Violation{Rule: vrp.OnlyBackhauls, Stop: 1},
		},
		"another's": {
			func(in *day, _ *vehicle) { in.Types = append(in.Types, in.Types[0]); lock(in, 1, vrp.OnVehicle, 2) },
			route{1}, route{2}, vrp.Violation{Rule: vrp.LockedAway, Stop: 2, Other: 1},
		},
		"a head, whose pickup may stay aboard": {
			func(in *day, _ *vehicle) { ship(in, 2, 3, 0, 0); lock(in, 0, vrp.AtHead, 2) },
			route{2, 1}, route{1, 2}, vrp.Violation{Rule: vrp.HeadMoved, Stop: 2, Value: 1},
		},
		"an order": {
			func(in *day, _ *vehicle) { lock(in, 0, vrp.InOrder, 3, 1) },
			route{3, 2, 1}, route{1, 3}, vrp.Violation{Rule: vrp.OutOfOrder, Stop: 3, Other: 1},
		},
		"aboard": {
			func(in *day, v *vehicle) { v.Reloads = []int{0}; lock(in, 0, vrp.Aboard, 2) },
			route{2, 0, 1}, route{1, 0, 2}, vrp.Violation{Rule: vrp.PastReload, Stop: 2},
		},
	} {
		in := row()
		c.set(in, &in.Types[0])
		if _, broken := vrp.Check(valid(t, in), only(c.good...)); broken != nil {
			t.Errorf("%s: %v breaks %v", name, c.good, broken)
		}
		if _, broken := vrp.Check(in, only(c.bad...)); !slices.Equal(broken, []vrp.Violation{c.want}) {
			t.Errorf("%s: %v breaks %#v, want %#v", name, c.bad, broken, c.want)
		}
	}
}

func TestEachPriceIsChargedByName(t *testing.T) {
	in := row()
	in.Types = []vrp.VehicleType{{Count: 1, Overtime: &vrp.Overtime{Price: 2, AfterDuty: 50}}, {Count: 2}}
	in.Stops[1].Demand, in.Stops[2].Needs.Due, in.Stops[2].Needs.LatePrice = 4, 15, 3
	in.Locks = []vrp.Lock{{Type: 1, Stops: []int{3}, Price: 7}}
	in.Fairness = vrp.Fairness{Duty: 0.25, Stops: 2, Load: 0.5, Idle: 100}
	got := valid(t, in).Timetables(only(1, 2, 3))[0]
	want := vrp.Charges{Overtime: 2 * 10, Lateness: 3 * 5, Handovers: 7, Unevenness: 0.25*60*60 + 2*3*3 + 0.5*4*4}
	if got.Charges != want || got.Lateness != 5 || got.Visits[2].Late != 5 || got.Overtime != 10 {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if score, _ := vrp.Check(in, only(1, 2, 3)); score.Cost != 60+want.Overtime+want.Penalties()+2*100 {
		t.Errorf("the plan costs %g", score.Cost)
	}
}

func TestAPickupWaitsSoThatItsRideIsShortAndABreakSplitsALeg(t *testing.T) {
	in := row()
	ship(in, 1, 3, 0, 20)
	in.Stops[0].Window, in.Stops[3].Window = &vrp.Window{Close: 200}, &vrp.Window{Open: 80, Close: 80}
	in.Types[0].Breaks = []vrp.Break{{Duration: 5, Windows: []vrp.Window{{90, 90}}}}
	got := valid(t, in).Timetables(only(1, 3))[0]
	want := []vrp.Pause{{Before: 3, Arrival: 90, Start: 90, End: 95, Driven: 10}}
	if got.Visits[1].Start != 60 || got.Duty != 65 || !slices.Equal(got.Pauses, want) {
		t.Errorf("got %+v", got)
	}
}

func TestAGroupCountsOnceAndALockedStopAboveAll(t *testing.T) {
	in := row()
	in.OneOf, in.Stops[1].Priority, in.Stops[2].Priority = [][]int{{1, 2}}, 4, 4
	lock(in, 0, vrp.OnVehicle, 3)
	want := vrp.Score{Unserved: 2, Priority: 4 + vrp.LockedPriority}
	if got, _ := vrp.Check(valid(t, in), vrp.Solution{}); got != want {
		t.Errorf("nobody is served: got %+v", got)
	}
	if got := in.Unserved(only(2)); !slices.Equal(got, []int{3}) {
		t.Errorf("one of the group is served: %v are left out", got)
	}
}
