package plan_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestALargeSpaceHasNoTableAndTheTrueNeighbours(t *testing.T) {
	for _, geometry := range []vrp.Geometry{vrp.Plane, vrp.Sphere} {
		rng := searchtest.Rand(1)
		in := &vrp.Instance{Geometry: geometry, Capacity: 20, Stops: make([]vrp.Stop, 2500)}
		for i := 1; i < len(in.Stops); i++ {
			in.Stops[i] = vrp.Stop{X: 360*rng.Float64() - 180, Y: 180*rng.Float64() - 90, Demand: 1}
		}
		space := plan.NewSpace(in)
		if space.Tabled() {
			t.Fatal("the space has a table")
		}
		for c := int32(1); c < 40; c++ {
			var others []int32
			for v := int32(1); int(v) < len(in.Stops); v++ {
				others = append(others, v)
			}
			slices.SortStableFunc(others, func(a, b int32) int { return cmp.Compare(space.Dist(c, a), space.Dist(c, b)) })
			if got := space.Near(c); !slices.Equal(got, others[1:33]) {
				t.Fatalf("%v: customer %d has neighbours %v, want %v", geometry, c, got, others[1:33])
			}
		}
		if score, broken := vrp.Check(in, searchtest.Start(rng, space).Solution()); broken != nil || score.Unserved > 0 {
			t.Errorf("%v: placing every customer gives %v, %v", geometry, score, broken)
		}
	}
}

func TestTicksKeepWhatFitsExactlyAndRefuseWhatDoesNot(t *testing.T) {
	at := func(open, closes float64) *vrp.Window { return &vrp.Window{Open: open, Close: closes} }
	for name, c := range map[string]struct {
		depot    *vrp.Window
		stop     vrp.Stop
		feasible bool
	}{
		"a window of no width":    {nil, vrp.Stop{X: 0.3, Window: at(0.3, 0.3)}, true},
		"a hair too late":         {nil, vrp.Stop{X: 0.30001, Window: at(0.3, 0.3)}, false},
		"back just in time":       {at(0.1, 0.9), vrp.Stop{X: 0.3, Service: 0.2}, true},
		"seconds since 1970":      {at(1.8e9, 1.8e9+7200), vrp.Stop{X: 3600}, true},
		"a huge number for never": {at(0, math.MaxInt64), vrp.Stop{X: 0.1, Window: at(0, 0.1)}, true},
		"closed before the depot": {at(10, 20), vrp.Stop{Window: at(0, 5)}, false},
		"open after the depot":    {at(10, 20), vrp.Stop{Window: at(1e30, 1e30)}, false},
		"a full vehicle":          {nil, vrp.Stop{Demand: 0.1 + 0.2}, true},
		"far too heavy":           {nil, vrp.Stop{Demand: 1e300}, false},
	} {
		in := &vrp.Instance{Capacity: 0.3, Stops: []vrp.Stop{{Window: c.depot}, c.stop}}
		if got := plan.New(plan.NewSpace(in), vrp.Solution{}).Place(1); got != c.feasible {
			t.Errorf("%s: placed is %t", name, got)
		}
	}
}

func BenchmarkSpaceOfAPart(b *testing.B) {
	in := searchtest.Plain(searchtest.Rand(1), 350)
	for b.Loop() {
		plan.NewSpace(in)
	}
}
