package vrp_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

// yards has depots at 0 and 20, and customers at 3, 7 and 10. The second type drives from one to the other.
func yards() *vrp.Instance {
	return &vrp.Instance{
		Stops: []vrp.Stop{
			{},
			{X: 3, Service: 2, Needs: &vrp.Needs{Deliveries: []float64{4, 1}}},
			{X: 7, Setup: 1, Needs: &vrp.Needs{Pickups: []float64{2, 5}}},
			{X: 10, Demand: 3, Needs: &vrp.Needs{}},
			{X: 20},
		},
		ExtraDepots: 1, Loads: []string{"kg", "l"},
		Types: []vrp.VehicleType{{Count: 1}, {Count: 1, End: 4}},
	}
}

func across() vrp.Solution { return vrp.Solution{Routes: [][]int{{}, {1, 2, 3}}, Types: []int{0, 1}} }

func TestEachRuleIsMetExactlyAndBrokenWithItsNumbers(t *testing.T) {
	type day = vrp.Instance
	type vehicle = vrp.VehicleType
	// Each case sets a limit to what the route needs, less short.
	for name, c := range map[string]struct {
		set  func(in *day, v *vehicle, short float64)
		want vrp.Violation
	}{
		"shift": {
			func(_ *day, v *vehicle, short float64) { v.Shift = &vrp.Window{Open: 5, Close: 28 - short} },
			vrp.Violation{Rule: vrp.PastShift, Value: 28, Limit: 27},
		},
		"end depot": {
			func(in *day, _ *vehicle, short float64) { in.Stops[4].Window = &vrp.Window{Close: 23 - short} },
			vrp.Violation{Rule: vrp.Late, Stop: 4, Value: 23, Limit: 22},
		},
		"start depot": {
			func(in *day, v *vehicle, short float64) {
				in.Stops[0].Window, v.Shift = &vrp.Window{Close: 5 - short}, &vrp.Window{Open: 5, Close: inf}
			},
			vrp.Violation{Rule: vrp.Late, Value: 5, Limit: 4},
		},
		"last window": {
			func(in *day, _ *vehicle, short float64) {
				in.Stops[3].Needs.Windows = []vrp.Window{{0, 2}, {5, 13 - short}}
			},
			vrp.Violation{Rule: vrp.Late, Stop: 3, Value: 13, Limit: 12},
		},
		"load at the start": {
			func(_ *day, v *vehicle, short float64) { v.Capacities = []float64{7 - short, inf} },
			vrp.Violation{Rule: vrp.Overloaded, Value: 7, Limit: 6},
		},
		"load after a pickup": {
			func(_ *day, v *vehicle, short float64) { v.Capacities = []float64{7, 5 - short} },
			vrp.Violation{Rule: vrp.Overloaded, Stop: 2, Load: 1, Value: 5, Limit: 4},
		},
		"skills": {
			func(in *day, v *vehicle, short float64) {
				in.Stops[2].Needs.Skills, v.Skills = []string{"a", "b"}, []string{"b", "c", "a"}[:3-int(short)]
			},
			vrp.Violation{Rule: vrp.Unskilled, Stop: 2},
		},
		"many skills": {
			func(in *day, v *vehicle, short float64) {
				for i := range 100 - int(short) {
					v.Skills = append(v.Skills, fmt.Sprint(i))
				}
				in.Stops[2].Needs.Skills = []string{"0", "99"}
			},
			vrp.Violation{Rule: vrp.Unskilled, Stop: 2},
		},
		"stops": {
			func(_ *day, v *vehicle, short float64) { v.MaxStops = 3 - int(short) },
			vrp.Violation{Rule: vrp.TooManyStops, Value: 3, Limit: 2},
		},
		"distance": {
			func(_ *day, v *vehicle, short float64) { v.MaxDistance = 20 - short },
			vrp.Violation{Rule: vrp.TooFar, Value: 20, Limit: 19},
		},
		"driving": {
			func(_ *day, v *vehicle, short float64) { v.SpeedFactor, v.MaxDriving = 2, 10-short },
			vrp.Violation{Rule: vrp.TooMuchDriving, Value: 10, Limit: 9},
		},
		"duty, with the waiting that no departure saves": {
			func(in *day, v *vehicle, short float64) {
				in.Stops[1].Window, in.Stops[3].Window = &vrp.Window{Close: 33}, &vrp.Window{Open: 50, Close: 60}
				v.MaxDuty = 30 - short
			},
			vrp.Violation{Rule: vrp.DutyTooLong, Value: 30, Limit: 29},
		},
		"a road of the profile": {
			func(in *day, v *vehicle, short float64) {
				in.Profiles, v.Profile = []vrp.Profile{{Name: "lorry", Durations: vrp.NewMatrix(5)}}, "lorry"
				in.Profiles[0].Durations[3][4], v.MaxDuty = []float64{0, inf}[int(short)], 3
			},
			vrp.Violation{Rule: vrp.NoRoad, Stop: 4},
		},
	} {
		c.want.Route, c.want.Type = 1, 1
		for short, want := range [][]vrp.Violation{nil, {c.want}} {
			in := yards()
			c.set(in, &in.Types[1], float64(short))
			if _, got := vrp.Check(valid(t, in), across()); !reflect.DeepEqual(got, want) {
				t.Errorf("%s, short by %d: got %+v, want %+v", name, short, got, want)
			}
		}
	}
}

func TestRoutesAreHeldToTheFleet(t *testing.T) {
	s := vrp.Solution{Routes: [][]int{{1}, {2}, {3}, {}}, Types: []int{1, 2, 1, 9}}
	want := []vrp.Violation{
		{Rule: vrp.UnknownType, Route: 1, Type: 2}, {Rule: vrp.OverFleet, Route: -1, Type: 1, Value: 2, Limit: 1},
	}
	if score, got := vrp.Check(yards(), s); !reflect.DeepEqual(got, want) || score.Unserved != 1 {
		t.Errorf("got %+v and %+v, want %+v", score, got, want)
	}
	if _, got := vrp.Check(yards(), vrp.Solution{Routes: [][]int{{4}}}); len(got) != 1 || got[0].Rule != vrp.UnknownStop {
		t.Errorf("a depot as a customer: got %+v", got)
	}
}

func TestTheCostHasEachOfItsParts(t *testing.T) {
	in := yards()
	in.Stops[1].Window, in.Stops[2].Window = &vrp.Window{Close: 1.5}, &vrp.Window{Open: 9.5, Close: 60}
	in.Stops[3].Prize, in.Stops[3].Priority = 0.5, 7
	in.Profiles = []vrp.Profile{{Name: "lorry", Tolls: vrp.NewMatrix(5)}}
	in.Profiles[0].Tolls[2][4] = 0.25
	v := &in.Types[1]
	v.Profile, v.SpeedFactor = "lorry", 2
	v.Costs = &vrp.Costs{Fixed: 1e9, Distance: 1e6, Driving: 1e4, Handling: 100, Duty: 1}
	got, broken := vrp.Check(valid(t, in), vrp.Solution{Routes: [][]int{{1, 2}}, Types: []int{1}})
	if want := (vrp.Score{Vehicles: 1, Distance: 20, Priority: 7, Cost: 10_20_10_03_17.75}); got != want || broken != nil {
		t.Errorf("got %+v and %v, want %+v", got, broken, want)
	}
	if got, _ := vrp.Check(in, vrp.Solution{Routes: [][]int{{3}}}); got.Cost != 0 || got.Unserved != 2 {
		t.Errorf("a type that states no costs beside one that does: got %+v", got)
	}
	if got, _ := vrp.Check(yards(), across()); got.Cost != 20 {
		t.Errorf("where no type states costs: got %+v", got)
	}
}

func TestScoresCompareByPriorityThenStopsThenTheObjective(t *testing.T) {
	rising := []vrp.Score{
		{Cost: 1, Vehicles: 2, Distance: 9}, {Cost: 1, Vehicles: 3}, {Cost: 2}, {Unserved: 5}, {Priority: 1},
	}
	for i := 1; i < len(rising); i++ {
		if a, b := rising[i-1], rising[i]; vrp.Cost.Compare(a, b) >= 0 || vrp.Cost.Compare(b, a) <= 0 {
			t.Errorf("%+v is not better than %+v", a, b)
		}
	}
	for _, o := range []vrp.Objective{vrp.Fleet, vrp.Distance} {
		if o.Compare(vrp.Score{Cost: 1}, vrp.Score{}) != 0 || o.Compare(rising[3], rising[4]) >= 0 {
			t.Errorf("%v counts cost, or no priority", o)
		}
	}
}

func TestEachRuleIsNamedAndMakesADayRich(t *testing.T) {
	type day = vrp.Instance
	needs := func(n vrp.Needs) func(*day) { return func(in *day) { in.Stops[1].Needs = &n } }
	typed := func(v vrp.VehicleType) func(*day) { return func(in *day) { in.Types = []vrp.VehicleType{v} } }
	for name, ways := range map[string][]func(*day){
		"vehicle types": {typed(vrp.VehicleType{Skills: []string{"a"}})},
		"several depots, open routes or shifts": {
			func(in *day) { in.ExtraDepots = 1 }, typed(vrp.VehicleType{Start: vrp.Nowhere}),
			typed(vrp.VehicleType{End: vrp.Nowhere}), typed(vrp.VehicleType{Shift: &vrp.Window{}}),
		},
		"travel by vehicle or by place": {
			func(in *day) { in.Places = []int{0, 0} }, func(in *day) { in.Profiles = []vrp.Profile{{Name: "a"}} },
			func(in *day) { in.Rounding = vrp.Thousandths }, typed(vrp.VehicleType{SpeedFactor: 2}),
		},
		"several windows": {needs(vrp.Needs{Windows: []vrp.Window{{}}})},
		"setup, or service by vehicle": {
			func(in *day) { in.Stops[1].Setup = 1 }, needs(vrp.Needs{ByClass: map[string]vrp.Handling{"a": {}}}),
		},
		"several loads or pickups": {
			func(in *day) { in.Loads = []string{"a", "b"} },
			needs(vrp.Needs{Deliveries: []float64{1}}), needs(vrp.Needs{Pickups: []float64{1}}),
		},
		"skills": {needs(vrp.Needs{Skills: []string{"a"}})},
		"limits on a route": {
			typed(vrp.VehicleType{MaxStops: 1}), typed(vrp.VehicleType{MaxDistance: 1}),
			typed(vrp.VehicleType{MaxDriving: 1}), typed(vrp.VehicleType{MaxDuty: 1}),
		},
		"costs":                {func(in *day) { in.Objective = vrp.Cost }, typed(vrp.VehicleType{Costs: &vrp.Costs{}})},
		"priorities or prizes": {func(in *day) { in.Stops[1].Priority = 1 }, func(in *day) { in.Stops[1].Prize = 1 }},
	} {
		for i, ask := range ways {
			in := &day{Stops: make([]vrp.Stop, 2)}
			ask(in)
			want := []string{name}
			if in.Types != nil {
				want = slices.Compact([]string{"vehicle types", name})
			}
			if got := in.Rules(); !slices.Equal(got, want) || in.Plain() {
				t.Errorf("%s, way %d: got %q", name, i, got)
			}
		}
	}
	in := line()
	in.Loads, in.Stops[1].Needs, in.Distances = []string{"kg"}, &vrp.Needs{}, vrp.NewMatrix(4)
	if !in.Plain() || in.Priced() {
		t.Errorf("a plain day asks for %q", in.Rules())
	}
}
