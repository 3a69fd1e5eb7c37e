package plan_test

import (
	"cmp"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestAFavouredArcComesFirstForThatPlanAlone(t *testing.T) {
	in := &vrp.Instance{Stops: make([]vrp.Stop, 101)}
	for i := range in.Stops {
		in.Stops[i].X = float64(i)
	}
	space := plan.NewSpace(in)
	led, other := plan.New(space, vrp.Solution{}), plan.New(space, vrp.Solution{})
	led.Favour([]vrp.Arc{{From: 0, To: 1}, {From: 1, To: 1}, {From: 1, To: 101}, {From: 1, To: 100}})
	for c, p := range map[int32]*plan.Plan{100: led, 2: other} {
		if from, to := p.LikelyArc(1, 0); from+to != 1+c || p.LikelyArcs(1) != 48 {
			t.Errorf("the first of %d arcs is from %d to %d, want one with %d", p.LikelyArcs(1), from, to, c)
		}
	}
}

func TestNeighboursAreTheClosestHoweverUnevenTheMap(t *testing.T) {
	rng, in := searchtest.Rand(1), &vrp.Instance{Stops: make([]vrp.Stop, 301)}
	for i := range in.Stops {
		scale := float64(int(1) << rng.IntN(12))
		in.Stops[i].X, in.Stops[i].Y = scale*rng.Float64(), scale*rng.Float64()
	}
	s := plan.NewSpace(in)
	for c := int32(1); c <= 300; c++ {
		var others []int32
		for other := int32(1); other <= 300; other++ {
			if other != c {
				others = append(others, other)
			}
		}
		slices.SortStableFunc(others, func(a, b int32) int { return cmp.Compare(s.Dist(c, a), s.Dist(c, b)) })
		if !slices.Equal(s.Near(c), others[:64]) {
			t.Fatalf("customer %d has %v, want %v", c, s.Near(c), others[:64])
		}
	}
}
