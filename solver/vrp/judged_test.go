package vrp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/vrp"
)

func tiedDay(seed, customers int) (*vrp.Instance, *rand.Rand) {
	rng := rand.New(rand.NewPCG(uint64(seed), 8))
	return testday.RandomTied(rng, customers), rng
}

// grow returns a route with one more customer, their bundle, and sometimes a reload, at any places.
func grow(in *vrp.Instance, rng *rand.Rand, t int, route []int) []int {
	more := []int{1 + rng.IntN(in.Customers())}
	if ties := in.Ties(); ties != nil && ties[more[0]].Bundle != nil && rng.IntN(10) > 0 {
		more = slices.Clone(ties[more[0]].Bundle)
	}
	if reloads := in.Fleet()[t].Reloads; len(reloads) > 0 && rng.IntN(3) == 0 {
		more = append(more, reloads[rng.IntN(len(reloads))])
	}
	longer := slices.Clone(route)
	for _, stop := range more {
		if in.IsDepot(stop) || !slices.Contains(route, stop) {
			longer = slices.Insert(longer, rng.IntN(len(longer)+1), stop)
		}
	}
	return longer
}

// growRoutes grows a route of each type from its head, for as long as the judge lets it.
func growRoutes(in *vrp.Instance, rng *rand.Rand, tries int, judge func(t int, route []int) bool) {
	for t := range in.Fleet() {
		route := in.Head(t)
		for range tries {
			if longer := grow(in, rng, t, route); len(longer) > len(route) && judge(t, longer) {
				route = longer
			}
		}
	}
}

func TestCheckAgreesWithTheSecondOpinionOnEveryRule(t *testing.T) {
	broken := map[vrp.Rule]int{}
	for seed := range 1200 {
		in, rng := tiedDay(seed, testday.MaxExhaustive)
		judge := testday.NewJudge(in)
		growRoutes(in, rng, 20, func(v int, route []int) bool {
			s := vrp.Solution{Routes: [][]int{route}, Types: []int{v}}
			want, feasible := judge.Route(v, route)
			_, faults := vrp.Check(in, s)
			if len(faults) == 1 {
				broken[faults[0].Rule]++
			}
			got := in.Timetables(s)[0]
			if feasible != (faults == nil) || feasible && (!alike(got.Cost, want.Cost) || !alike(got.Duty, want.Duty)) {
				t.Fatalf("seed %d: %v breaks %v, costs %g and lasts %g; want %t, %+v",
					seed, s, faults, got.Cost, got.Duty, feasible, want)
			}
			return feasible
		})
	}
	for _, rule := range []vrp.Rule{
		vrp.Undelivered, vrp.NotPickedUp, vrp.RideTooLong, vrp.NoBreak, vrp.NoRest, vrp.EmptyTrip, vrp.TooManyTrips,
		vrp.Parted, vrp.SecondOfGroup, vrp.NotFirst, vrp.NotLast, vrp.MixedGoods, vrp.AfterBackhaul, vrp.OnlyBackhauls,
		vrp.LockedAway, vrp.HeadMoved, vrp.OutOfOrder, vrp.PastReload,
	} {
		if broken[rule] < 3 {
			t.Errorf("only %d routes break nothing but %s", broken[rule], rule)
		}
	}
}

func alike(a, b float64) bool { return math.Abs(a-b) <= 1e-5*(1+math.Abs(b)) }

func TestTheTimesOfEveryRouteAddUp(t *testing.T) {
	pauses := 0
	for seed := range 250 {
		in, rng := tiedDay(seed, 30)
		checker := vrp.NewRouteChecker(in)
		growRoutes(in, rng, 40, func(v int, route []int) bool {
			tried, feasible := checker.Try(v, route)
			got := in.Timetables(vrp.Solution{Routes: [][]int{route}, Types: []int{v}})[0]
			if !feasible {
				return false
			}
			if pauses += len(got.Pauses); !alike(got.Duty, got.Driving+got.Handling+got.Waiting+got.Resting) ||
				!alike(tried.Cost, got.Cost) || !keepsTheClock(in, &got) {
				t.Fatalf("seed %d: %+v", seed, got)
			}
			return true
		})
	}
	if pauses < 500 {
		t.Errorf("only %d pauses were taken", pauses)
	}
}

// keepsTheClock reports whether each leg is driven in full, around its pauses.
func keepsTheClock(in *vrp.Instance, t *vrp.Timetable) bool {
	travel, pauses := in.Travel(&in.Fleet()[t.Type]), t.Pauses
	for i := 1; i < len(t.Visits); i++ {
		clock, driven, visit := t.Visits[i-1].Departure, 0.0, t.Visits[i]
		for ; len(pauses) > 0 && pauses[0].Before == i; pauses = pauses[1:] {
			p := pauses[0]
			if p.Driven < driven || p.Start < p.Arrival || !alike(p.Arrival, clock+p.Driven-driven) {
				return false
			}
			clock, driven = p.End, p.Driven
		}
		left := travel.Leg(t.Visits[i-1].Stop, visit.Stop).Duration - driven
		if left < -vrp.Tolerance || !alike(visit.Arrival, clock+left) || visit.Start < visit.Arrival {
			return false
		}
	}
	return len(pauses) == 0
}

// tiedPlan has at most one route of each type, and breaks no rule.
func tiedPlan(in *vrp.Instance, rng *rand.Rand) vrp.Solution {
	s := vrp.Solution{Routes: make([][]int, len(in.Fleet()))}
	for t := range s.Routes {
		s.Types = append(s.Types, t)
	}
	growRoutes(in, rng, 6, func(t int, route []int) bool {
		longer := s.Clone()
		longer.Routes[t] = route
		_, broken := vrp.Check(in, longer)
		if broken == nil {
			s = longer
		}
		return broken == nil
	})
	return s.Compact()
}
