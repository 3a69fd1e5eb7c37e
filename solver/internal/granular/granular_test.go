package granular_test

import (
	"math"
	"testing"

	"github.com/caravan/caravan/solver/internal/granular"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestKeepsTheRulesOfEveryMethod(t *testing.T) {
	searchtest.Conformance(t, granular.Definition, 1000)
}

func TestUntanglesATourRoundACircle(t *testing.T) {
	const corners = 12
	in, tangled := &vrp.Instance{}, []int{}
	for i := range corners {
		y, x := math.Sincos(2 * math.Pi * float64(i) / corners)
		in.Stops, tangled = append(in.Stops, vrp.Stop{X: x, Y: y}), append(tangled, i*5%corners)
	}
	start := plan.New(plan.NewSpace(in), vrp.Solution{Routes: [][]int{tangled[1:]}})
	_, yielded := searchtest.Run(searchtest.Make(granular.Definition), searchtest.Rand(1), start, 1000)
	if got, _ := vrp.Check(in, yielded[0]); math.Abs(got.Distance-corners*in.Distance(0, 1)) > 1e-9 {
		t.Errorf("%v is not the polygon", yielded[0])
	}
}

func TestSavesAVehicleOnlyWhereVehiclesCount(t *testing.T) {
	for objective, want := range map[vrp.Objective]int{vrp.Fleet: 1, vrp.Distance: 0} {
		in := &vrp.Instance{
			Stops: make([]vrp.Stop, 3), Objective: objective, Distances: vrp.Matrix{{0, 1, 1}, {1, 0, 9}, {1, 9, 0}},
		}
		start := plan.New(plan.NewSpace(in), vrp.Solution{Routes: [][]int{{1}, {2}}})
		if _, got := searchtest.Run(searchtest.Make(granular.Definition), searchtest.Rand(1), start, 100); len(got) != want {
			t.Errorf("%v: yielded %v", objective, got)
		}
	}
}
