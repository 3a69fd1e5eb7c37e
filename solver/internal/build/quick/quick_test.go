package quick_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/internal/build/quick"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestEveryPlanIsFeasibleKeepsItsStartAndIsNoWorse(t *testing.T) {
	for seed := range uint64(600) {
		rng := searchtest.Rand(seed)
		in := testday.Random(rng, 1+rng.IntN(40))
		if seed%3 == 0 {
			in = searchtest.Awkward(rng, 1+rng.IntN(40))
		}
		start := quick.Complete(in, vrp.Solution{})
		if start.Routes = start.Routes[:len(start.Routes)/2]; start.Types != nil {
			start.Types = start.Types[:len(start.Routes)]
		}
		got := quick.Complete(in, start)
		before, _ := vrp.Check(in, start)
		after, broken := vrp.Check(in, got)
		kept := len(start.Routes) == 0 || reflect.DeepEqual(got.Routes[:len(start.Routes)], start.Routes)
		if broken != nil || !kept || in.Objective.Compare(after, before) > 0 {
			t.Fatalf("seed %d: %v became %v, which breaks %v", seed, start, got, broken)
		}
	}
}

func scattered(customers int) *vrp.Instance {
	rng := rand.New(rand.NewPCG(1, 2))
	in := &vrp.Instance{Capacity: 50, Stops: []vrp.Stop{{X: 500, Y: 500}}}
	for range customers {
		in.Stops = append(in.Stops, vrp.Stop{X: 1000 * rng.Float64(), Y: 1000 * rng.Float64(), Demand: 1})
	}
	return in
}

func TestRoutesAreFullAndKeepToADistrict(t *testing.T) {
	in := scattered(5000)
	score, _ := vrp.Check(in, quick.Complete(in, vrp.Solution{}))
	// A hundred trips out and back make about 77,000, and a good tour of all 50,000. Routes drawn by lot make 2,600,000.
	if score.Unserved > 0 || score.Vehicles != 100 || score.Distance > 160_000 {
		t.Errorf("got %+v", score)
	}
}

func BenchmarkLargestDay(b *testing.B) {
	in := scattered(vrp.MaxStops - 1)
	for b.Loop() {
		quick.Complete(in, vrp.Solution{})
	}
}
