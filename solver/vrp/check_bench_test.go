package vrp_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

// plainPlan returns a plain day with windows, and routes of ten stops that break no rule.
func plainPlan(customers int) (*vrp.Instance, vrp.Solution) {
	rng := rand.New(rand.NewPCG(1, 2))
	in, s := &vrp.Instance{Stops: make([]vrp.Stop, 1), Capacity: 100}, vrp.Solution{Routes: make([][]int, customers/10)}
	for i := range customers {
		opens := 150 * float64(i%10)
		in.Stops = append(in.Stops, vrp.Stop{
			X: 100 * rng.Float64(), Y: 100 * rng.Float64(), Demand: 9, Service: 5,
			Window: &vrp.Window{Open: opens, Close: opens + 150},
		})
		s.Routes[i/10] = append(s.Routes[i/10], i+1)
	}
	return in, s
}

func BenchmarkCheckPlain(b *testing.B) {
	for _, n := range []int{100, 1000} {
		in, s := plainPlan(n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				if _, broken := vrp.Check(in, s); broken != nil {
					b.Fatal(broken)
				}
			}
		})
	}
}

func BenchmarkSchedulePlain(b *testing.B) {
	in, s := plainPlan(10)
	for b.Loop() {
		for visit := range in.Schedule(s.Routes[0]) {
			_ = visit
		}
	}
}
