package vrp_test

import (
	"math"
	"slices"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/vrp"
)

// row has one vehicle, a depot that closes at 100, and customers at 10, 20 and 30.
func row() *vrp.Instance {
	in := &vrp.Instance{
		Stops: []vrp.Stop{{Window: &vrp.Window{Close: 100}}}, Types: []vrp.VehicleType{{Count: 1}}, Objective: vrp.Cost,
	}
	for _, id := range []string{"a", "b", "c"} {
		in.Stops = append(in.Stops, vrp.Stop{ID: id, X: 10 * float64(len(in.Stops)), Needs: &vrp.Needs{}})
	}
	return in
}

func ship(in *vrp.Instance, from, to int, amount, ride float64) {
	in.Shipments = append(in.Shipments,
		vrp.Shipment{Pickup: from, Delivery: to, Amounts: []float64{amount}, MaxRide: ride})
}

func lock(in *vrp.Instance, t int, hold vrp.Hold, stops ...int) {
	in.Locks = append(in.Locks, vrp.Lock{Type: t, Hold: hold, Stops: stops})
}

func closes(time float64) *vrp.Window { return &vrp.Window{Close: time} }

func TestExplainGivesEachFurtherCauseWithItsNumbers(t *testing.T) {
	type day = vrp.Instance
	type cause = vrp.Omission
	// Each case is of the customer at 20.
	for name, c := range map[string]struct {
		set  func(in *day, v *vrp.VehicleType)
		want cause
	}{
		"locked out with its pickup": {
			func(in *day, _ *vrp.VehicleType) { ship(in, 1, 2, 0, 0); lock(in, vrp.NoType, vrp.OnVehicle, 1) },
			cause{Cause: vrp.LockedOut},
		},
		"a rival is locked": {
			func(in *day, _ *vrp.VehicleType) { in.OneOf = [][]int{{2, 3}}; lock(in, 0, vrp.OnVehicle, 3) },
			cause{Cause: vrp.GroupLocked, Other: 3},
		},
		"locked to the small one": {
			func(in *day, _ *vrp.VehicleType) {
				in.Stops[2].Demand, in.Types = 5, append(in.Types, vrp.VehicleType{Count: 1, Capacities: []float64{4}})
				lock(in, 1, vrp.OnVehicle, 2)
			},
			cause{Cause: vrp.TooHeavy, Value: 5, Limit: 4, Locked: true, Type: 1},
		},
		"a heavy shipment": {
			func(in *day, v *vrp.VehicleType) { ship(in, 1, 2, 5, 0); v.Capacities = []float64{4} },
			cause{Cause: vrp.TooHeavy, Value: 5, Limit: 4},
		},
		"a heavy set": {
			func(in *day, v *vrp.VehicleType) {
				in.Together, in.Stops[1].Demand, in.Stops[2].Demand, v.Capacities = [][]int{{1, 2}}, 3, 3, []float64{4}
			},
			cause{Cause: vrp.TooHeavy, Value: 6, Limit: 4, With: 1},
		},
		"skills apart": {
			func(in *day, v *vrp.VehicleType) {
				in.Stops[1].Needs.Skills, in.Stops[2].Needs.Skills, v.Skills = []string{"x"}, []string{"y"}, []string{"x"}
				in.Together, in.Types = [][]int{{1, 2}}, append(in.Types, vrp.VehicleType{Count: 1, Skills: []string{"y"}})
			},
			cause{Cause: vrp.NoSkill, With: 1},
		},
		"its pickup is further on": {
			func(in *day, _ *vrp.VehicleType) { ship(in, 3, 2, 0, 0); in.Stops[2].Window = closes(39) },
			cause{Cause: vrp.ClosesTooSoon, Value: 40, Limit: 39},
		},
		"its delivery closes": {
			func(in *day, _ *vrp.VehicleType) { ship(in, 2, 3, 0, 0); in.Stops[3].Window = closes(29) },
			cause{Cause: vrp.TiedToOther, Other: 3},
		},
		"the head leads away": {
			func(in *day, _ *vrp.VehicleType) { lock(in, 0, vrp.AtHead, 3); in.Stops[2].Window = closes(39) },
			cause{Cause: vrp.ClosesTooSoon, Value: 40, Limit: 39},
		},
		"a broken head": {
			func(in *day, _ *vrp.VehicleType) {
				lock(in, 0, vrp.AtHead, 3, 1)
				lock(in, 0, vrp.OnVehicle, 2)
				in.Stops[1].Window = closes(49)
			},
			cause{Cause: vrp.BrokenHead, Locked: true, Breach: vrp.Violation{Rule: vrp.Late, Stop: 1, Value: 50, Limit: 49}},
		},
		"released": {
			func(in *day, _ *vrp.VehicleType) { in.Stops[2].Needs.Release = 61 },
			cause{Cause: vrp.ReleasedLate, Value: 61, Limit: 60},
		},
		"a long way": {
			func(in *day, _ *vrp.VehicleType) { ship(in, 1, 2, 0, 9) },
			cause{Cause: vrp.LongRide, Other: 1, Value: 10, Limit: 9},
		},
		"a long wait": {
			func(in *day, _ *vrp.VehicleType) {
				ship(in, 1, 2, 0, 25)
				in.Stops[1].Window, in.Stops[2].Window = closes(20), &vrp.Window{Open: 50, Close: 60}
			},
			cause{Cause: vrp.LongRide, Other: 1, Value: 30, Limit: 25},
		},
		"a break": {
			func(_ *day, v *vrp.VehicleType) { v.Breaks = []vrp.Break{{Duration: 61}} },
			cause{Cause: vrp.NoPause, Breach: vrp.Violation{Rule: vrp.NoBreak}},
		},
		"work beyond a rest": {
			func(in *day, v *vrp.VehicleType) {
				v.Rest, in.Stops[2].Service = &vrp.Rest{Duration: 1, AfterDuty: 15}, 16
			},
			cause{Cause: vrp.NoPause, Breach: vrp.Violation{Rule: vrp.NoRest}},
		},
		"a lone backhaul": {
			func(in *day, _ *vrp.VehicleType) {
				in.Backhauls, in.Stops[2].Needs.Pickups = vrp.NeverAlone, []float64{1}
			},
			cause{Cause: vrp.LoneBackhaul},
		},
		"goods that must and may not ride together": {
			func(in *day, _ *vrp.VehicleType) {
				in.Together, in.Apart = [][]int{{1, 2}}, [][2]string{{"food", "fuel"}}
				in.Stops[1].Needs.Goods, in.Stops[2].Needs.Goods = "food", "fuel"
			},
			cause{Cause: vrp.NoDetour, With: 1, Breach: vrp.Violation{Rule: vrp.MixedGoods, Stop: 2, Other: 1}},
		},
		"two prizes": {
			func(in *day, _ *vrp.VehicleType) { ship(in, 1, 2, 0, 0); in.Stops[1].Prize, in.Stops[2].Prize = 15, 20 },
			cause{Cause: vrp.Unprofitable, With: 1, Value: 40, Limit: 35},
		},
		"a reload makes room": {
			func(in *day, v *vrp.VehicleType) {
				in.Stops[1].Demand, in.Stops[2].Demand, v.Capacities, v.Reloads = 3, 3, []float64{4}, []int{0}
				lock(in, 0, vrp.AtHead, 1)
			},
			cause{Cause: vrp.NotPlanned},
		},
	} {
		in := row()
		c.set(in, &in.Types[0])
		if c.want.Stop = 2; valid(t, in).Explain(vrp.Solution{})[1] != c.want {
			t.Errorf("%s:\ngot  %+v\nwant %+v", name, in.Explain(vrp.Solution{})[1], c.want)
		}
	}
}

func TestAReloadMayBeTheOnlyWayToAStop(t *testing.T) {
	in := &vrp.Instance{
		Stops: make([]vrp.Stop, 4), ExtraDepots: 1, Types: []vrp.VehicleType{{Count: 1, Reloads: []int{3}}},
		Distances: vrp.Matrix{{0, 1, inf, inf}, {1, 0, inf, 1}, {1, inf, 0, inf}, {inf, inf, 1, 0}},
	}
	if got := valid(t, in).Explain(vrp.Solution{})[1]; got.Cause != vrp.NoDetour {
		t.Errorf("got %+v", got)
	}
	in.Types[0].Reloads = nil
	if got := in.Explain(vrp.Solution{})[1]; got.Cause != vrp.NoRoadThere {
		t.Errorf("without the reload, got %+v", got)
	}
}

func TestNoFurtherRuleProvesAnythingOfAStopThatARouteServes(t *testing.T) {
	causes, unservable, proved := map[vrp.Cause]int{}, 0, 0
	for seed := range 4000 {
		in, rng := tiedDay(seed, 2+seed%5)
		if seed%3 == 0 {
			harden(in, rng)
		}
		servable := testday.Servable(in)
		for _, o := range in.Explain(vrp.Solution{}) {
			switch causes[o.Cause]++; {
			case o.Cause.Proved() && servable[o.Stop]:
				t.Fatalf("seed %d: %+v, but a route serves it", seed, o)
			case servable[o.Stop]:
			case o.Cause.Proved():
				unservable, proved = unservable+1, proved+1
			case o.Cause == vrp.NoDetour || o.Cause == vrp.BrokenHead:
				unservable++
			default:
				t.Fatalf("seed %d: %+v, but no route serves it", seed, o)
			}
		}
	}
	for _, cause := range []vrp.Cause{
		vrp.LockedOut, vrp.GroupLocked, vrp.ReleasedLate, vrp.LongRide, vrp.NoPause, vrp.LoneBackhaul, vrp.TiedToOther,
		vrp.BrokenHead,
	} {
		if causes[cause] < 5 {
			t.Errorf("%s was given only %d times", cause, causes[cause])
		}
	}
	if proved < unservable*2/3 {
		t.Errorf("only %d of %d stops that no route serves got a proof", proved, unservable)
	}
}

// leastCostWith tries every place for each of some stops on one route, and returns the least that it then costs.
func leastCostWith(checker *vrp.RouteChecker, t int, route, stops []int) float64 {
	if len(stops) == 0 {
		if timetable, feasible := checker.Try(t, route); feasible {
			return timetable.Cost
		}
		return inf
	}
	least := inf
	for at := range len(route) + 1 {
		least = min(least, leastCostWith(checker, t, slices.Insert(slices.Clone(route), at, stops[0]), stops[1:]))
	}
	return least
}

func TestNoPlaceAddsLessThanAnUnprofitablePartyIsSaidTo(t *testing.T) {
	parties := 0
	for seed := range 1000 {
		in, rng := tiedDay(seed, 10)
		in.Objective = vrp.Cost
		for stop := 1; stop <= in.Customers(); stop++ {
			in.Stops[stop].Prize, in.Stops[stop].Priority = 5, 0
		}
		s, checker := tiedPlan(in, rng), vrp.NewRouteChecker(in)
		for _, o := range in.Explain(s) {
			party := []int{o.Stop}
			if o.Cause != vrp.Unprofitable || o.With > 3 {
				continue
			} else if o.With > 0 {
				party, parties = in.Ties()[o.Stop].Bundle, parties+1
			}
			for r, timetable := range in.Timetables(s) {
				added := leastCostWith(checker, s.Type(r), s.Routes[r], party) - timetable.Cost
				if added < o.Value-1e-5 || o.Value < o.Limit-1e-5 || math.IsInf(o.Value, 0) {
					t.Fatalf("seed %d: %+v, but on %v it adds %g", seed, o, s.Routes[r], added)
				}
			}
		}
	}
	if parties < 30 {
		t.Errorf("only %d stops of bundles were unprofitable", parties)
	}
}
