package vrp_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/vrp"
)

// street has three deliveries in a row, ten apart, and two vans. Further customers follow from stop 4.
func street(more ...vrp.Stop) *vrp.Instance {
	stops := []vrp.Stop{
		{ID: "yard"}, {ID: "a", X: 10, Demand: 1}, {ID: "b", X: 20, Demand: 1}, {ID: "c", X: 30, Demand: 1},
	}
	vans := []vrp.VehicleType{{ID: "van", Count: 2}}
	return &vrp.Instance{Objective: vrp.Cost, Stops: append(stops, more...), Types: vans}
}

func replanned(t *testing.T, day *vrp.Instance, m vrp.Moment, routes ...[]int) *vrp.Replan {
	t.Helper()
	again, err := valid(t, day).Replan(day.Timetables(vrp.Solution{Routes: routes}), m)
	if err != nil {
		t.Fatal(err)
	}
	return again
}

func TestTheBestPlanOfTheRestOfTheDay(t *testing.T) {
	delivery := vrp.Stop{X: 35, Demand: 1}
	pickup := vrp.Stop{X: 35, Needs: &vrp.Needs{Pickups: []float64{1}}}
	reloading := func(day *vrp.Instance) *vrp.Instance {
		day.Types[0].Count, day.Types[0].Reloads = 1, []int{0}
		return day
	}
	for name, c := range map[string]struct {
		day *vrp.Instance
		vrp.Moment
		distance float64
		unserved int
	}{
		"a van that has not left takes a new delivery":  {street(delivery), vrp.Moment{}, 70, 0},
		"one that has left does not":                    {street(delivery), vrp.Moment{Now: 1}, 130, 0},
		"but it takes a new pickup":                     {street(pickup), vrp.Moment{Now: 25}, 70, 0},
		"unless it is on its way home":                  {street(pickup), vrp.Moment{Now: 31}, 130, 0},
		"where it may reload for a delivery":            {reloading(street(delivery)), vrp.Moment{Now: 90}, 130, 0},
		"and does not turn back in the past":            {reloading(street(pickup)), vrp.Moment{Now: 50}, 60, 1},
		"a broken van stays, and another does its work": {street(), vrp.Moment{Now: 15, BrokenDown: []int{0}}, 70, 0},
		"one that was home has driven there":            {street(), vrp.Moment{Now: 61, BrokenDown: []int{0}}, 60, 0},
	} {
		best := testday.Optimum(replanned(t, c.day, c.Moment, []int{1, 2, 3}).Instance)
		if best.Distance != c.distance || best.Unserved != c.unserved {
			t.Errorf("%s: got %+v, want distance %g and %d unserved", name, best, c.distance, c.unserved)
		}
	}
}

func TestAPriceForHandoversKeepsThePlanCalm(t *testing.T) {
	for price, distance := range map[float64]float64{0: 60, 19: 60, 21: 80} {
		again := replanned(t, street(), vrp.Moment{Handover: price}, []int{1}, []int{2, 3})
		if best := testday.Optimum(again.Instance); best.Distance != distance {
			t.Errorf("at a price of %g the distance is %g, want %g", price, best.Distance, distance)
		}
	}
}

func TestAShipmentOnABrokenVanIsStranded(t *testing.T) {
	day := street(vrp.Stop{X: 5}, vrp.Stop{X: 25}, vrp.Stop{X: 26}, vrp.Stop{X: 27})
	day.Shipments = []vrp.Shipment{{Pickup: 4, Delivery: 5}, {Pickup: 6, Delivery: 7}}
	again := replanned(t, day, vrp.Moment{Now: 15, BrokenDown: []int{0}}, []int{4, 1, 2, 5, 6, 7, 3})
	best := testday.Optimum(again.Instance)
	if !slices.Equal(again.Stranded, []int{5}) || best.Unserved != 1 || best.Priority != 0 {
		t.Errorf("%v are stranded, and the best plan has %+v", again.Stranded, best)
	}
}

func TestAVanThatWaitsAfterAReloadCannotHaveLoadedLater(t *testing.T) {
	day := street(vrp.Stop{X: 25, Demand: 1})
	day.Types[0].Reloads = []int{0}
	day.Stops[1].Window, day.Stops[2].Window = &vrp.Window{Close: 10}, &vrp.Window{Open: 200, Close: 300}
	again := replanned(t, day, vrp.Moment{Now: 100}, []int{1, 0, 2, 3})
	if got := again.Solution(again.Start).Routes; !reflect.DeepEqual(got, [][]int{{1, 0, 2, 3}}) {
		t.Errorf("the routes are %v", got)
	}
	again.Start.Routes[0] = append(again.Start.Routes[0], 4)
	if _, violations := vrp.Check(again.Instance, again.Start); violations == nil {
		t.Error("the new order rides on the trip that left at 20")
	}
}

func TestVansWhoseBreakHasPassedAreGrounded(t *testing.T) {
	day := street()
	day.Types[0].Breaks = []vrp.Break{{Duration: 5, Windows: []vrp.Window{{Open: 12, Close: 14}}}}
	again := replanned(t, day, vrp.Moment{Now: 30}, []int{1, 2, 3})
	if want := []vrp.Standing{{Kept: 3}}; !slices.Equal(again.Grounded, []int{0}) || !slices.Equal(again.Vehicles, want) {
		t.Errorf("%v are grounded, and the vehicles are %+v", again.Grounded, again.Vehicles)
	}
}

func TestALockToATypeLeavesANewOrderAllItsVehicles(t *testing.T) {
	day := street(vrp.Stop{X: 35})
	day.Types = append(day.Types, vrp.VehicleType{ID: "bike", Count: 1})
	day.Locks = []vrp.Lock{{Type: 0, Stops: []int{4}}}
	again := replanned(t, day, vrp.Moment{Now: 5}, []int{1, 2, 3})
	checker := vrp.NewRouteChecker(again.Instance)
	for v, standing := range again.Vehicles {
		if _, ok := checker.Try(v, append(slices.Clone(again.Instance.Head(v)), 4)); ok != (standing.Type == 0) {
			t.Errorf("whether %+v may serve it: %v", standing, ok)
		}
	}
}

func TestReplanRefusesWhatCannotBe(t *testing.T) {
	plan := vrp.Solution{Routes: [][]int{{1, 2}, {3}}}
	for want, spoil := range map[string]func(*running){
		"its time is -1":                   func(r *running) { r.Now = -1 },
		"price of a handover":              func(r *running) { r.Handover = inf },
		"the plan has only 2":              func(r *running) { r.BrokenDown = []int{2} },
		"not in the fleet":                 func(r *running) { r.old[0].Type = 1 },
		"stop 9 is no customer":            func(r *running) { r.old[0].Visits[1].Stop = 9 },
		`stop "a" is named twice`:          func(r *running) { r.old[1].Visits[1].Stop = 1 },
		"cannot reload at stop 1":          func(r *running) { r.old[0].Visits[1].Reload = true },
		`for vehicle "van" than its count`: func(r *running) { r.day.Types[0].Count = 1 },
		"none can leave":                   func(r *running) { r.BrokenDown = []int{0, 1} },
		`stop "a" is locked to vehicle "bike", but vehicle "van" has`: func(r *running) {
			r.day.Types = append(r.day.Types, vrp.VehicleType{ID: "bike", Count: 1})
			r.day.Locks = []vrp.Lock{{Type: 1, Stops: []int{1}}}
		},
	} {
		r := running{street(), street().Timetables(plan), vrp.Moment{Now: 5}}
		spoil(&r)
		if _, err := r.day.Replan(r.old, r.Moment); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAPastThatBreaksARuleNamesItsRoute(t *testing.T) {
	day := street()
	day.Types[0].MaxDistance = 50
	_, err := day.Replan(day.Timetables(vrp.Solution{Routes: [][]int{{1, 2}, {3}}}), vrp.Moment{Now: 5})
	past, is := errors.AsType[*vrp.PastError](err)
	if !is || past.Violation != (vrp.Violation{Rule: vrp.TooFar, Route: 1, Value: 60, Limit: 50}) {
		t.Errorf("got %v", err)
	}
}
