package ruin_test

import (
	"testing"

	"github.com/caravan/caravan/solver/internal/improve/ruin"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestTemperKeepsTheRulesOfEveryMethod(t *testing.T) {
	eager := ruin.Temper
	eager.Rich = false // it is idle on every rich day
	eager.New = func(map[string]float64) search.Method { return ruin.Temper.New(map[string]float64{"full": 0}) }
	searchtest.Conformance(t, eager, 1000)
}

// fullShifts returns two villages of ten, and a plan whose two vehicles serve half of each, with no time to spare.
func fullShifts(closes float64) (*vrp.Instance, *plan.Plan) {
	in := &vrp.Instance{Stops: []vrp.Stop{{Window: &vrp.Window{Close: closes}}}}
	routes := make([][]int, 2)
	for i := range 20 {
		in.Stops = append(in.Stops, vrp.Stop{X: float64(i/10*20 - 10), Y: float64(i%10) / 10, Service: 100})
		routes[i%2] = append(routes[i%2], i+1)
	}
	return in, plan.New(plan.NewSpace(in), vrp.Solution{Routes: routes})
}

func TestTemperGivesEachVehicleAVillageOfItsOwn(t *testing.T) {
	in, start := fullShifts(1045)
	turn, yielded := searchtest.Run(searchtest.Make(ruin.Temper), searchtest.Rand(1), start, 5000)
	if turn.Idle || len(yielded) == 0 {
		t.Fatal("it gave no plan")
	}
	score, broken := vrp.Check(in, yielded[len(yielded)-1])
	if broken != nil || score.Unserved > 0 || score.Distance > 42 {
		t.Errorf("got %+v, which breaks %v", score, broken)
	}
}

func TestTemperIsIdleWhereShiftsHaveTimeToSpare(t *testing.T) {
	_, start := fullShifts(1500)
	turn, yielded := searchtest.Run(searchtest.Make(ruin.Temper), searchtest.Rand(1), start, 5000)
	if !turn.Idle || yielded != nil {
		t.Errorf("it went to work, and gave %v", yielded)
	}
}
