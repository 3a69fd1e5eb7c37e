package testday_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/vrp"
)

func day(seed, customers int) *vrp.Instance {
	return testday.Random(rand.New(rand.NewPCG(uint64(seed), 0)), customers)
}

func TestDaysAreValidRepeatableAndOfEveryRichness(t *testing.T) {
	byRules := map[int]int{}
	for seed := range 1000 {
		n := 1 + seed%12
		if seed%100 == 0 {
			n = 300
		}
		in := day(seed, n)
		if err := in.Validate(); err != nil || in.Customers() != n || !reflect.DeepEqual(in, day(seed, n)) {
			t.Fatalf("seed %d: %d customers for %d, or another day each time, or %v", seed, in.Customers(), n, err)
		}
		byRules[len(in.Rules())]++
	}
	for rules := range 11 {
		if byRules[rules] < 5 {
			t.Errorf("only %d days have %d rules", byRules[rules], rules)
		}
	}
}

func TestEachLimitChangesTheOptimumOfManyDays(t *testing.T) {
	for name, lift := range map[string]func(*vrp.VehicleType){
		"count":      func(v *vrp.VehicleType) { v.Count = vrp.Unlimited },
		"capacities": func(v *vrp.VehicleType) { v.Capacities = nil },
		"shift":      func(v *vrp.VehicleType) { v.Shift = nil },
		"stops":      func(v *vrp.VehicleType) { v.MaxStops = 0 },
		"distance":   func(v *vrp.VehicleType) { v.MaxDistance = 0 },
		"driving":    func(v *vrp.VehicleType) { v.MaxDriving = 0 },
		"duty":       func(v *vrp.VehicleType) { v.MaxDuty = 0 },
	} {
		changed := 0
		for seed := range 300 {
			in := day(seed, 6)
			before := testday.Optimum(in)
			for i := range in.Types {
				lift(&in.Types[i])
			}
			if !testday.Ties(in.Objective, before, testday.Optimum(in)) {
				changed++
			}
		}
		if changed < 10 {
			t.Errorf("%s binds on only %d days of 300", name, changed)
		}
	}
}

// everyPlan visits each way to add the customers from stop on to a plan, or to leave them out.
func everyPlan(in *vrp.Instance, s vrp.Solution, stop int, visit func(vrp.Solution)) {
	if stop > in.Customers() {
		everyReload(in, s, 0, 1, visit)
		return
	}
	everyPlan(in, s, stop+1, visit)
	for r, route := range s.Routes {
		for at := range len(route) + 1 {
			longer := s.Clone()
			longer.Routes[r] = slices.Insert(longer.Routes[r], at, stop)
			everyPlan(in, longer, stop+1, visit)
		}
	}
	for t := range in.Fleet() {
		more := s.Clone()
		everyPlan(in, vrp.Solution{Routes: append(more.Routes, []int{stop}), Types: append(more.Types, t)}, stop+1, visit)
	}
}

// everyReload visits each way to add reloads to a plan, from a place on a route on.
func everyReload(in *vrp.Instance, s vrp.Solution, r, at int, visit func(vrp.Solution)) {
	switch {
	case r == len(s.Routes):
		visit(s)
	case at >= len(s.Routes[r]):
		everyReload(in, s, r+1, 1, visit)
	default:
		everyReload(in, s, r, at+1, visit)
		for _, depot := range in.Fleet()[s.Type(r)].Reloads {
			longer := s.Clone()
			longer.Routes[r] = slices.Insert(longer.Routes[r], at, depot)
			everyReload(in, longer, r, at+2, visit)
		}
	}
}

func TestTheExhaustiveSearchAgreesWithCheck(t *testing.T) {
	for seed := range 1500 {
		in := day(seed, 1+seed%4)
		if seed >= 500 {
			in = tiedDay(seed, 1+seed%3+seed%20/19) // reloads make many more plans
		}
		best, _ := vrp.Check(in, vrp.Solution{})
		served := make([]bool, len(in.Stops))
		everyPlan(in, vrp.Solution{}, 1, func(s vrp.Solution) {
			score, broken := vrp.Check(in, s)
			if len(broken) > 0 {
				return
			}
			for _, stop := range slices.Concat(s.Routes...) {
				served[stop] = !in.IsDepot(stop)
			}
			if in.Objective.Compare(score, best) < 0 {
				best = score
			}
		})
		if got := testday.Optimum(in); !testday.Ties(in.Objective, got, best) {
			t.Errorf("seed %d: the optimum is %+v, and the best that passes Check %+v", seed, got, best)
		}
		if got := testday.Servable(in); !slices.Equal(got, served) {
			t.Errorf("seed %d: servable are %v, and by Check %v", seed, got, served)
		}
	}
}

func BenchmarkOptimum(b *testing.B) {
	for seed := 0; b.Loop(); seed++ {
		testday.Optimum(day(seed, testday.MaxExhaustive))
	}
}
