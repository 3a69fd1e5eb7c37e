package vrp_test

import (
	"math"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

func TestValidateNamesEachFaultOfTheFurtherRulesAndBothSidesOfAContradiction(t *testing.T) {
	type day = vrp.Instance
	nan, pair := math.NaN(), [][]int{{1, 2}}
	van := func(in *day) *vrp.VehicleType { return &in.Types[0] }
	place := func(in *day, p vrp.Position, stops ...int) {
		for _, stop := range stops {
			in.Stops[stop].Needs.Position = p
		}
	}
	for want, spoil := range map[string]func(in *day){
		`shipment 0: stop 0 is no customer`: func(in *day) { ship(in, 0, 1, 0, 0) },
		`shipment 0: stop 9 is no customer`: func(in *day) { ship(in, 1, 9, 0, 0) },
		`"a" is named twice`:                func(in *day) { ship(in, 1, 1, 0, 0) },
		`"b" is named twice`:                func(in *day) { ship(in, 1, 2, 0, 0); ship(in, 2, 3, 0, 0) },
		`amounts is -1`:                     func(in *day) { ship(in, 1, 2, -1, 0) },
		`limit on the ride is NaN`:          func(in *day) { ship(in, 1, 2, 0, nan) },

		`33 breaks are more`:      func(in *day) { van(in).Breaks = make([]vrp.Break, 33) },
		`break 0: its duration`:   func(in *day) { van(in).Breaks = []vrp.Break{{Duration: -1}} },
		`2 limits on the load`:    func(in *day) { van(in).Breaks = []vrp.Break{{MaxLoads: []float64{1, 1}}} },
		`break 0: it closes at 1`: func(in *day) { van(in).Breaks = []vrp.Break{{Windows: []vrp.Window{{2, 1}}}} },
		`cannot end before 101, but the vehicle's day ends at 100`: func(in *day) {
			van(in).Breaks = []vrp.Break{{Duration: 101}}
		},
		`break 1 must start by 5, but the vehicle is not free before 9`: func(in *day) {
			van(in).Breaks = []vrp.Break{{Duration: 9}, {Windows: []vrp.Window{{0, 5}}}}
		},
		`both breaks in windows and a rest`: func(in *day) { van(in).Breaks, van(in).Rest = []vrp.Break{{}}, &vrp.Rest{} },
		`both after driving and after duty`: func(in *day) { van(in).Rest = &vrp.Rest{AfterDriving: 1, AfterDuty: 1} },
		`its rest needs a duration`:         func(in *day) { van(in).Rest = &vrp.Rest{AfterDuty: 1} },
		`time before a rest is -1`:          func(in *day) { van(in).Rest = &vrp.Rest{Duration: 1, AfterDuty: -1} },

		`stop 1, which is no depot`: func(in *day) { van(in).Reloads = []int{1} },
		`to reload at twice`:        func(in *day) { van(in).Reloads = []int{0, 0} },
		`time to reload is -1`:      func(in *day) { van(in).ReloadTime = -1 },
		`limit on trips is -1`:      func(in *day) { van(in).MaxTrips = -1 },
		`release time is NaN`:       func(in *day) { in.Stops[1].Needs.Release = nan },

		`due at NaN`:                      func(in *day) { in.Stops[1].Needs.Due = nan },
		`price for lateness is -1`:        func(in *day) { in.Stops[1].Needs.LatePrice = -1 },
		`both after a length of duty`:     func(in *day) { van(in).Overtime = &vrp.Overtime{AfterDuty: 1, AfterTime: 1} },
		`price of uneven duty is NaN`:     func(in *day) { in.Fairness.Duty = nan },
		`but the fleet has no limit`:      func(in *day) { in.Fairness.Idle, van(in).Count = 1, vrp.Unlimited },
		`cannot keep prices for lateness`: func(in *day) { in.Objective, in.Stops[1].Needs.LatePrice = vrp.Fleet, 1 },
		`cannot keep fair shares`:         func(in *day) { in.Objective, in.Fairness.Stops = vrp.Distance, 1 },

		`set 0: stop -1 is no customer`:      func(in *day) { in.Together = [][]int{{1, -1}} },
		`can be in only one group`:           func(in *day) { in.OneOf = [][]int{{1, 2}, {2, 3}} },
		`"a" is one of a group, and so`:      func(in *day) { in.OneOf = pair; ship(in, 1, 3, 0, 0) },
		`"a" and stop "b" are of one group`:  func(in *day) { in.OneOf, in.Stops[1].Prize = pair, 1 },
		`"x" and "x" cannot be kept apart`:   func(in *day) { in.Apart = [][2]string{{"x", "x"}} },
		`unknown rule for backhauls 3`:       func(in *day) { in.Backhauls = 3 },
		`unknown position 3`:                 func(in *day) { place(in, 3, 1) },
		`"a" must be last, but its delivery`: func(in *day) { ship(in, 1, 2, 0, 0); place(in, vrp.Last, 1) },
		`"b" must be first, but follows`:     func(in *day) { ship(in, 1, 2, 0, 0); place(in, vrp.First, 2) },
		`"b" must share a vehicle, and both`: func(in *day) { in.Together = pair; place(in, vrp.First, 1, 2) },

		`unknown hold 4`:             func(in *day) { lock(in, 0, 4, 1) },
		`its type 2 is not among`:    func(in *day) { lock(in, 2, vrp.OnVehicle, 1) },
		`its type -1 is not among`:   func(in *day) { lock(in, vrp.NoType, vrp.AtHead, 1) },
		`stop 0 is neither`:          func(in *day) { lock(in, 0, vrp.AtHead, 1, 0, 2) },
		`it has stop "a" twice`:      func(in *day) { lock(in, 0, vrp.InOrder, 1, 1) },
		`there are 2 of vehicle`:     func(in *day) { van(in).Count = 2; lock(in, 0, vrp.Aboard, 1) },
		`another lock of the hold`:   func(in *day) { lock(in, 0, vrp.AtHead, 1); lock(in, 0, vrp.AtHead, 2) },
		`only a lock to a vehicle, `: func(in *day) { in.Locks = []vrp.Lock{{Stops: []int{1}, Hold: vrp.AtHead, Price: 1}} },
		`"a" is locked to vehicle "van" and to vehicle "bike"`: func(in *day) {
			lock(in, 0, vrp.OnVehicle, 1)
			lock(in, 1, vrp.AtHead, 1)
		},
		`"a" and stop "b" must share a vehicle, but are locked to vehicle "van" and to vehicle "bike"`: func(in *day) {
			ship(in, 1, 2, 0, 0)
			lock(in, 0, vrp.OnVehicle, 1)
			lock(in, 1, vrp.OnVehicle, 2)
		},
		`"a" and stop "b" are both locked to the head`: func(in *day) { in.OneOf = pair; lock(in, 0, vrp.AtHead, 1, 2) },
		`"a" is locked to vehicle "van", which lacks its skill "cold"`: func(in *day) {
			in.Stops[1].Needs.Skills = []string{"cold"}
			lock(in, 0, vrp.OnVehicle, 1)
		},
		`"b" must go with a stop that is locked to vehicle "van", which lacks its skill "cold"`: func(in *day) {
			in.Together, in.Stops[2].Needs.Skills = pair, []string{"cold"}
			lock(in, 0, vrp.OnVehicle, 1)
		},
		`"a" and stop "b" must both be last on vehicle "van"`: func(in *day) {
			place(in, vrp.Last, 1, 2)
			lock(in, 0, vrp.OnVehicle, 1, 2)
		},
		`"b" is locked to come before its pickup, stop "a"`: func(in *day) {
			ship(in, 1, 2, 0, 0)
			lock(in, 0, vrp.AtHead, 2)
		},
		`"b" must be first, but is locked to follow stop "a"`: func(in *day) {
			place(in, vrp.First, 2)
			lock(in, 0, vrp.InOrder, 1, 2)
		},
		`"a" must be last, but stop "b" is locked to follow it`: func(in *day) {
			place(in, vrp.Last, 1)
			lock(in, 0, vrp.AtHead, 1, 2)
		},
		`"b" is locked to the head of its route, and to follow stop "a"`: func(in *day) {
			lock(in, 0, vrp.AtHead, 2)
			lock(in, 0, vrp.InOrder, 1, 2)
		},
		`"b" is locked to follow stop "a", and to come before it`: func(in *day) {
			lock(in, 0, vrp.AtHead, 1, 2)
			lock(in, 0, vrp.InOrder, 2, 1)
		},
	} {
		in := row()
		in.Types = []vrp.VehicleType{{ID: "van", Count: 1}, {ID: "bike", Count: 1}}
		if spoil(valid(t, in)); in.Validate() == nil || !strings.Contains(in.Validate().Error(), want) {
			t.Errorf("got %v, want %s", in.Validate(), want)
		}
	}
}

// Whatever is valid can be checked, cut and explained.
func TestScrambledTiesAreRefusedOrHarmless(t *testing.T) {
	accepted := 0
	for seed := range 6000 {
		in, rng := tiedDay(seed, 5)
		stop := func() int { return rng.IntN(len(in.Stops)+2) - 1 }
		list := func() []int { return []int{stop(), stop(), stop()}[:rng.IntN(4)] }
		switch seed % 4 {
		case 0:
			in.Shipments = append(in.Shipments, vrp.Shipment{Pickup: stop(), Delivery: stop()})
		case 1:
			in.Together = append(in.Together, list())
		case 2:
			in.OneOf = append(in.OneOf, list())
		default:
			lock(in, rng.IntN(len(in.Types)+2)-1, vrp.Hold(rng.IntN(4)), list()...)
		}
		if in.Validate() != nil {
			continue
		}
		accepted++
		s := vrp.Solution{Routes: [][]int{list(), list()}}
		if score, _ := vrp.Check(in, s); len(in.Explain(s)) < score.Unserved {
			t.Fatalf("seed %d: %+v, but only %v are explained", seed, score, in.Explain(s))
		}
		if err := in.Subset([]int{5, 4, 3, 2, 1}).Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	if accepted < 1000 {
		t.Errorf("only %d days were valid", accepted)
	}
}
