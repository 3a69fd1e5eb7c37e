package ruin_test

import (
	"math"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/improve/ruin"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

// cluster returns a depot, and stops in a small ring that lies 100 away from it.
func cluster(count int, stop vrp.Stop) []vrp.Stop {
	stops := []vrp.Stop{{}}
	for i := range count {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(count))
		stop.X, stop.Y = 100+cos, sin
		stops = append(stops, stop)
	}
	return stops
}

func annealFrom(t *testing.T, in *vrp.Instance, start vrp.Solution) (vrp.Solution, vrp.Score) {
	t.Helper()
	p := plan.New(plan.NewSpace(in), start)
	_, yielded := searchtest.Run(searchtest.Make(ruin.Definition), searchtest.Rand(1), p, 5000)
	best := slices.Concat([]vrp.Solution{start}, yielded)[len(yielded)]
	score, broken := vrp.Check(in, best)
	if broken != nil {
		t.Fatalf("%v breaks %v", best, broken)
	}
	return best, score
}

func TestSmallVehiclesGiveWayToALargeOneThatPaysOnlyWhenFull(t *testing.T) {
	in := &vrp.Instance{Stops: cluster(9, vrp.Stop{Demand: 1}), Objective: vrp.Cost, Types: []vrp.VehicleType{
		{Count: 3, Capacities: []float64{3}, Costs: &vrp.Costs{Distance: 1}},
		{Count: 1, Capacities: []float64{9}, Costs: &vrp.Costs{Fixed: 300, Distance: 1}},
	}}
	best, _ := annealFrom(t, in, vrp.Solution{Routes: [][]int{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}})
	if !slices.Equal(best.Types, []int{1}) {
		t.Errorf("got %v, want one route on the large vehicle", best)
	}
}

func TestAWholeRouteMovesToANearerDepot(t *testing.T) {
	in := &vrp.Instance{
		Stops: append(cluster(40, vrp.Stop{}), vrp.Stop{X: 90}), ExtraDepots: 1,
		Types: []vrp.VehicleType{{Count: 1}, {Count: 1, Start: 41, End: 41}},
	}
	best, _ := annealFrom(t, in, vrp.Solution{Routes: [][]int{in.Unserved(vrp.Solution{})}})
	if !slices.Equal(best.Types, []int{1}) {
		t.Errorf("got %v, want one route from the second depot", best)
	}
}

func TestARouteIsDrivenJustWhenAllItsPrizesTogetherPayForIt(t *testing.T) {
	for prize, want := range map[float64]int{6: 0, 8: 1} { // thirty stops, and about 205 to drive
		in := &vrp.Instance{Stops: cluster(30, vrp.Stop{Prize: prize}), Objective: vrp.Cost}
		for _, start := range []vrp.Solution{{}, {Routes: [][]int{in.Unserved(vrp.Solution{})[:20]}}} {
			if best, score := annealFrom(t, in, start); score.Vehicles != want {
				t.Errorf("at a prize of %g, from %v: got %v, want %d routes", prize, start, best, want)
			}
		}
	}
}

func TestOneStopWithPriorityDisplacesManyWithout(t *testing.T) {
	in := &vrp.Instance{Stops: append(cluster(30, vrp.Stop{Demand: 1}), vrp.Stop{X: -50, Demand: 25, Priority: 1})}
	in.Capacity, in.Vehicles = 30, 1
	_, score := annealFrom(t, in, vrp.Solution{Routes: [][]int{in.Unserved(vrp.Solution{})[:30]}})
	if score.Priority != 0 || score.Unserved != 25 {
		t.Errorf("got %+v, want the priority and five others served", score)
	}
}
