package seed_test

import (
	"reflect"
	"testing"

	"github.com/caravan/caravan/solver/internal/build/seed"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/vrp"
)

func TestThinKeepsWhatIsRequiredAndWhatPays(t *testing.T) {
	in := &vrp.Instance{Objective: vrp.Cost, Stops: []vrp.Stop{
		{},
		{X: 10}, {X: 20, Prize: 19}, // a detour of 20
		{Y: 10, Prize: 11}, {Y: 10, Prize: 11}, // who pay only together
		{Y: -10, Prize: 9}, {Y: -10, Prize: 9}, // and who do not
	}}
	p := plan.New(plan.NewSpace(in), vrp.Solution{Routes: [][]int{{1, 2}, {3, 4}, {5, 6}}})
	if !seed.Thin(p) || seed.Thin(p) || !reflect.DeepEqual(p.Solution().Routes, [][]int{{1}, {3, 4}}) {
		t.Errorf("got %v", p.Solution())
	}
}
