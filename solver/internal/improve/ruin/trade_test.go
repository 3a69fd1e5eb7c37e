package ruin

import (
	"reflect"
	"testing"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestFullRoutesExchangeLongStretches(t *testing.T) {
	// Two roads lead away from the depot, and each route changes road for the middle of its way.
	const stops, first, last = 20, 5, 16
	in := &vrp.Instance{Capacity: stops, Stops: []vrp.Stop{{}}}
	want, tangled := make([][]int, 2), make([][]int, 2)
	for i := 1; i <= stops; i++ {
		for road := range 2 {
			route := road
			if first <= i && i <= last {
				route = 1 - road
			}
			want[road], tangled[route] = append(want[road], len(in.Stops)), append(tangled[route], len(in.Stops))
			in.Stops = append(in.Stops, vrp.Stop{X: float64(i), Y: float64(2*road - 1), Demand: 1})
		}
	}
	p := plan.New(plan.NewSpace(in), vrp.Solution{Routes: tangled})
	d := deal{plan: p, weights: plan.Strict()}
	from, to := int32(want[0][first-2]), int32(want[0][first-1])
	if !d.open(from, to) || !d.exchange() || !reflect.DeepEqual(p.Solution().Routes, want) {
		t.Errorf("got %v, want %v", p.Solution().Routes, want)
	}
}

func TestADealKeepsTheRulesAndItsAllowance(t *testing.T) {
	made := 0
	for seed := range uint64(10) {
		rng := searchtest.Rand(seed)
		in := searchtest.Plain(rng, 60)
		p := searchtest.Start(rng, plan.NewSpace(in))
		d, allowance := deal{plan: p, weights: plan.Strict()}, meanLeg(p)
		for range 500 {
			before := p.Cost()
			if !d.around(int32(1+rng.IntN(60)), rng.IntN(2) == 0, allowance) {
				continue
			}
			made++
			_, broken := vrp.Check(in, p.Solution())
			if added := p.Cost().Distance - before.Distance; broken != nil || float64(added) >= allowance {
				t.Fatalf("seed %d: added %d of %v, and broke %v", seed, added, allowance, broken)
			}
			p.Commit()
		}
	}
	if made < 100 {
		t.Errorf("only %d deals were made", made)
	}
}
