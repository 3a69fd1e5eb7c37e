package construct_test

import (
	"testing"

	"github.com/caravan/caravan/solver/internal/build/construct"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestKeepsTheRulesOfEveryMethod(t *testing.T) {
	searchtest.Conformance(t, construct.Definition, 1000)
}

func TestALargeRichDayFitsAFleetWithLittleToSpare(t *testing.T) {
	rng, in := searchtest.Rand(1), &vrp.Instance{Stops: []vrp.Stop{{}}, Objective: vrp.Distance}
	for range 3000 {
		in.Stops = append(in.Stops, vrp.Stop{X: rng.NormFloat64(), Y: rng.NormFloat64(), Demand: 1})
	}
	in.Types = []vrp.VehicleType{{Count: 60, Capacities: []float64{20}}, {Count: 40, Capacities: []float64{50}}}
	p := plan.New(plan.NewSpace(in), vrp.Solution{})
	construct.Complete(p)
	if score, broken := vrp.Check(in, p.Solution()); broken != nil || score.Unserved > 0 {
		t.Errorf("got %+v, which breaks %v", score, broken)
	}
}
