package vrp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/vrp"
)

var inf = math.Inf(1)

func randomDay(seed, customers int) (*vrp.Instance, *rand.Rand) {
	rng := rand.New(rand.NewPCG(uint64(seed), 7))
	return testday.Random(rng, customers), rng
}

func valid(t testing.TB, in *vrp.Instance) *vrp.Instance {
	t.Helper()
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	return in
}

// placings returns each plan that adds a stop to s and breaks no rule.
func placings(in *vrp.Instance, s vrp.Solution, stop int) (plans []vrp.Solution) {
	for r, route := range s.Routes {
		for at := range len(route) + 1 {
			longer := s.Clone()
			longer.Routes[r] = slices.Insert(longer.Routes[r], at, stop)
			plans = append(plans, longer)
		}
	}
	for t := range in.Fleet() {
		more := s.Clone()
		plans = append(plans, vrp.Solution{Routes: append(more.Routes, []int{stop}), Types: append(more.Types, t)})
	}
	return slices.DeleteFunc(plans, func(s vrp.Solution) bool {
		_, broken := vrp.Check(in, s)
		return broken != nil
	})
}

// randomPlan serves some of the stops, and breaks no rule.
func randomPlan(in *vrp.Instance, rng *rand.Rand) (s vrp.Solution) {
	for _, i := range rng.Perm(in.Customers())[:in.Customers()*2/3] {
		if plans := placings(in, s, i+1); len(plans) > 0 {
			s = plans[rng.IntN(len(plans))]
		}
	}
	return s
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= vrp.Tolerance }
