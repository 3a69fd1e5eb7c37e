package vrp_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/vrp"
)

func TestExplainGivesEachRichCauseWithItsNumbers(t *testing.T) {
	type fleet = []vrp.VehicleType
	cold, early := []string{"cold"}, &vrp.Window{Close: 15}
	reach := func(v vrp.Violation) vrp.Omission {
		return vrp.Omission{Cause: vrp.OutOfReach, Value: v.Value, Limit: v.Limit, Breach: v}
	}
	// The stop lies 10 from the first depot, which closes at 100, and 20 from the second.
	for name, c := range map[string]struct {
		stop  vrp.Stop
		types fleet
		want  vrp.Omission
	}{
		"skills apart": {
			vrp.Stop{Needs: &vrp.Needs{Skills: []string{"cold", "lift"}}}, fleet{{Skills: cold}, {Skills: []string{"lift"}}},
			vrp.Omission{Cause: vrp.NoSkill},
		},
		"the skilled are small": {
			vrp.Stop{Needs: &vrp.Needs{Skills: cold, Deliveries: []float64{1, 5}}},
			fleet{{}, {Skills: cold, Capacities: []float64{9, 4}}, {Skills: cold, Capacities: []float64{0, 3}}},
			vrp.Omission{Cause: vrp.TooHeavy, Load: 1, Value: 5, Limit: 4},
		},
		"pickup": {
			vrp.Stop{Demand: 2, Needs: &vrp.Needs{Pickups: []float64{7, 0}}}, fleet{{Capacities: []float64{6, 6}}},
			vrp.Omission{Cause: vrp.TooHeavy, Value: 7, Limit: 6},
		},
		"each load fits some": {
			vrp.Stop{Needs: &vrp.Needs{Deliveries: []float64{5, 5}}},
			fleet{{Capacities: []float64{9, 2}}, {Capacities: []float64{2, 9}}},
			vrp.Omission{Cause: vrp.TooHeavy, Load: 1, Value: 5, Limit: 2, Jointly: true},
		},
		"closes": {
			vrp.Stop{Window: &vrp.Window{Close: 4}}, fleet{{}, {Start: 2, SpeedFactor: 4}},
			vrp.Omission{Cause: vrp.ClosesTooSoon, Value: 5, Limit: 4},
		},
		"second window": {
			vrp.Stop{Setup: 3, Service: 1, Needs: &vrp.Needs{Windows: []vrp.Window{{0, 5}, {88, 99}}}}, fleet{{}},
			vrp.Omission{Cause: vrp.NoReturn, Value: 92, Limit: 90},
		},
		"shift": {
			vrp.Stop{}, fleet{{Start: 2, Shift: early}, {Shift: early}},
			reach(vrp.Violation{Rule: vrp.PastShift, Type: 1, Value: 20, Limit: 15}),
		},
		"distance": {
			vrp.Stop{}, fleet{{Start: vrp.Nowhere, End: 2, MaxDistance: 19}},
			reach(vrp.Violation{Rule: vrp.TooFar, Value: 20, Limit: 19}),
		},
		"driving": {
			vrp.Stop{}, fleet{{SpeedFactor: 0.5, End: vrp.Nowhere, MaxDriving: 19}},
			reach(vrp.Violation{Rule: vrp.TooMuchDriving, Value: 20, Limit: 19}),
		},
		"duty by class": {
			vrp.Stop{Needs: &vrp.Needs{ByClass: map[string]vrp.Handling{"van": {Service: 6}}}},
			fleet{{Class: "van", MaxDuty: 25}},
			reach(vrp.Violation{Rule: vrp.DutyTooLong, Value: 26, Limit: 25}),
		},
		"prize": {
			vrp.Stop{Prize: 22}, fleet{{Costs: &vrp.Costs{Fixed: 30}}, {Costs: &vrp.Costs{Fixed: 5, Distance: 1}}},
			vrp.Omission{Cause: vrp.Unprofitable, Value: 25, Limit: 22},
		},
		"a prize that pays":    {vrp.Stop{Prize: 21}, fleet{{}}, vrp.Omission{Cause: vrp.NotPlanned}},
		"priority over prizes": {vrp.Stop{Prize: 1, Priority: 1}, fleet{{}}, vrp.Omission{Cause: vrp.NotPlanned}},
	} {
		c.stop.X, c.want.Stop = 10, 1
		for i := range c.types {
			c.types[i].Count = 1
		}
		in := &vrp.Instance{
			Stops:       []vrp.Stop{{Window: &vrp.Window{Close: 100}}, c.stop, {X: 30}},
			ExtraDepots: 1, Types: c.types, Loads: []string{"kg", "l"}, Objective: vrp.Cost,
		}
		if got := valid(t, in).Explain(vrp.Solution{}); len(got) != 1 || got[0] != c.want {
			t.Errorf("%s:\ngot  %+v\nwant %+v", name, got, c.want)
		}
	}
}

func TestNoVehicleCountsOnlyThoseThatCouldServeTheStop(t *testing.T) {
	in := &vrp.Instance{
		Stops: []vrp.Stop{{}, {X: 1}, {X: 2}, {X: 10}},
		Types: []vrp.VehicleType{{Count: 2}, {Count: 5, MaxDistance: 19}},
	}
	want := []vrp.Omission{{Stop: 3, Cause: vrp.NoVehicle, Value: 2, Limit: 2}}
	if got := in.Explain(vrp.Solution{Routes: [][]int{{1}, {2}}}); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestANeighbourMaySaveASetup(t *testing.T) {
	in := &vrp.Instance{
		Stops: []vrp.Stop{{}, {X: 10, Setup: 30}, {X: 10}}, Types: []vrp.VehicleType{{Count: 1, MaxDuty: 25}},
	}
	want := vrp.Omission{Stop: 1, Cause: vrp.NoDetour, Breach: vrp.Violation{Rule: vrp.DutyTooLong, Value: 50, Limit: 25}}
	if got := in.Explain(vrp.Solution{})[0]; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	in.Stops[2].X = 9
	if got := in.Explain(vrp.Solution{})[0]; got.Cause != vrp.OutOfReach {
		t.Errorf("without the neighbour, got %+v", got)
	}
}

func TestSearchesThatAreCutShortProveNothingThatWholeOnesDoNot(t *testing.T) {
	kept, lost := 0, 0
	for seed := range 400 {
		in, rng := randomDay(seed, 30)
		if harden(in, rng); in.Plain() {
			continue
		}
		whole := in.Explain(vrp.Solution{})
		for i, o := range in.ExplainWithin(vrp.Solution{}, 200<<(seed%5)) {
			switch {
			case o.Cause.Proved() && !whole[i].Cause.Proved():
				t.Fatalf("seed %d: %+v, but with more work %+v", seed, o, whole[i])
			case o.Cause == vrp.OutOfReach || o.Cause == vrp.ClosesTooSoon:
				kept++
			case o.Cause.Proved() != whole[i].Cause.Proved():
				lost++
			}
		}
	}
	if kept < 50 || lost < 50 {
		t.Errorf("only %d proofs were kept, and %d lost", kept, lost)
	}
}

// harden takes roads away, so that more stops need a detour or have none.
func harden(in *vrp.Instance, rng *rand.Rand) {
	for _, m := range []vrp.Matrix{in.Distances, in.Durations} {
		for i := range len(m) * len(m) {
			if from, to := i/len(m), i%len(m); from != to && rng.IntN(3) == 0 {
				m[from][to] = inf
			}
		}
	}
}

func TestAProvedCauseIsNeverGivenToAStopThatARouteServes(t *testing.T) {
	causes, byDetour := map[vrp.Cause]int{}, 0
	for seed := range 6000 {
		in, rng := randomDay(seed, 2+seed%5)
		if seed%3 == 0 {
			harden(in, rng)
		}
		servable := testday.Servable(in)
		for _, o := range in.Explain(vrp.Solution{}) {
			switch causes[o.Cause]++; {
			case o.Cause.Proved() && servable[o.Stop]:
				t.Fatalf("seed %d: %+v, but a route serves it", seed, o)
			case o.Cause == vrp.NoDetour && servable[o.Stop]:
				byDetour++
			case o.Cause != vrp.NoDetour && !o.Cause.Proved() && !servable[o.Stop]:
				t.Fatalf("seed %d: %+v, but no route serves it", seed, o)
			}
		}
	}
	for _, cause := range []vrp.Cause{
		vrp.NoSkill, vrp.TooHeavy, vrp.NoRoadThere, vrp.NoRoadBack, vrp.ClosesTooSoon, vrp.NoReturn, vrp.OutOfReach,
	} {
		if causes[cause] < 30 {
			t.Errorf("%s was proved only %d times", cause, causes[cause])
		}
	}
	if unproved := causes[vrp.NoDetour] - byDetour; byDetour < 300 || unproved > causes[vrp.OutOfReach] {
		t.Errorf("%d stops needed a detour, and %d that have none got no proof, of %v", byDetour, unproved, causes)
	}
}

// leastAdded tries every place for a stop, and returns what counts against it and for it under the objective.
func leastAdded(in *vrp.Instance, s vrp.Solution, stop int) (least, prize float64) {
	before, _ := vrp.Check(in, s)
	if least = inf; in.Objective == vrp.Cost {
		prize = in.Stops[stop].Prize
	}
	for _, plan := range placings(in, s, stop) {
		if after, _ := vrp.Check(in, plan); in.Objective == vrp.Cost {
			least = min(least, after.Cost-before.Cost+prize)
		} else {
			least = min(least, after.Distance-before.Distance)
		}
	}
	return least, prize
}

func TestAnUnprofitableStopHasTheLeastThatItAdds(t *testing.T) {
	unprofitable := 0
	for seed := range 1500 {
		in, rng := randomDay(seed, 12)
		s := randomPlan(in, rng)
		for _, o := range in.Explain(s) {
			if stop := in.Stops[o.Stop]; !stop.Optional() || stop.Priority > 0 {
				continue
			}
			least, prize := leastAdded(in, s, o.Stop)
			pays := least < prize-vrp.Tolerance
			if (o.Cause == vrp.NotPlanned) != pays || (o.Cause == vrp.Unprofitable) != (!pays && least < inf) {
				t.Fatalf("seed %d: %+v, but it adds %v for a prize of %v", seed, o, least, prize)
			}
			if o.Cause == vrp.Unprofitable {
				if unprofitable++; !near(o.Value, least) || o.Limit != prize {
					t.Fatalf("seed %d: %+v, but it adds %v for a prize of %v", seed, o, least, prize)
				}
			}
		}
	}
	if unprofitable < 300 {
		t.Errorf("only %d stops were unprofitable", unprofitable)
	}
}

func TestExplainTakesAnySolution(t *testing.T) {
	in := &vrp.Instance{Stops: []vrp.Stop{{}, {X: 1}, {X: 2}, {X: 5, Prize: 1}}, Objective: vrp.Cost}
	want := []vrp.Omission{{Stop: 3, Cause: vrp.Unprofitable, Value: 10, Limit: 1}}
	s := vrp.Solution{Routes: [][]int{{1, 9}, {2}, {}}, Types: []int{0, 4, -1}}
	if got := in.Explain(s); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
