package descent_test

import (
	"math"
	"testing"

	"github.com/caravan/caravan/solver/internal/improve/descent"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestKeepsTheRulesOfEveryMethod(t *testing.T) {
	searchtest.Conformance(t, descent.Definition, 1000)
}

func TestUntanglesATourRoundACircle(t *testing.T) {
	const corners = 12
	in, tangled := &vrp.Instance{}, []int{}
	for i := range corners {
		y, x := math.Sincos(2 * math.Pi * float64(i) / corners)
		in.Stops, tangled = append(in.Stops, vrp.Stop{X: x, Y: y}), append(tangled, i*5%corners)
	}
	start := plan.New(plan.NewSpace(in), vrp.Solution{Routes: [][]int{tangled[1:]}})
	_, yielded := searchtest.Run(searchtest.Make(descent.Definition), searchtest.Rand(1), start, 1000)
	if got, _ := vrp.Check(in, yielded[0]); math.Abs(got.Distance-corners*in.Distance(0, 1)) > 1e-9 {
		t.Errorf("%v is not the polygon", yielded[0])
	}
}
