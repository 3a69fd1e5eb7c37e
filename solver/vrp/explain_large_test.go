package vrp_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

func TestALoneStopIsProvedOutOfReachWhereTheSearchesAreCutShort(t *testing.T) {
	const customers, depots = 1000, 100
	in := largeDay(customers, depots, depots)
	in.Stops[customers].X = 1000
	in.Distances = tabled(in)
	s := vrp.Solution{Routes: make([][]int, 1)}
	for i := range in.Types {
		in.Types[i].MaxDistance = 1500
	}
	for stop := 1; stop < customers; stop++ {
		s.Routes[0] = append(s.Routes[0], stop)
	}
	if got := valid(t, in).Explain(s)[0]; got.Cause != vrp.OutOfReach || got.Value < 1800 || got.Value > 2000 {
		t.Errorf("got %+v", got)
	}
}

func tabled(in *vrp.Instance) vrp.Matrix {
	m := vrp.NewMatrix(len(in.Stops))
	for from, row := range m {
		for to := range row {
			row[to] = in.Distance(from, to)
		}
	}
	return m
}

// largeDay has stops with a window in a square of side 80, and vehicles that all differ.
func largeDay(customers, types, depots int) *vrp.Instance {
	rng := rand.New(rand.NewPCG(3, 4))
	in := &vrp.Instance{ExtraDepots: depots - 1, Objective: vrp.Cost}
	for i := range customers + depots {
		s := vrp.Stop{X: 80 * rng.Float64(), Y: 80 * rng.Float64()}
		if i > 0 && i <= customers {
			s.Demand, s.Service, s.Window = 1, 5, &vrp.Window{Open: 200, Close: 5000}
		}
		in.Stops = append(in.Stops, s)
	}
	for t := range types {
		depot := (customers + 1 + t%depots) % len(in.Stops)
		in.Types = append(in.Types, vrp.VehicleType{
			Count: 5, Start: depot, End: depot, Capacities: []float64{50}, SpeedFactor: 1 + rng.Float64(),
			Costs: &vrp.Costs{Fixed: 100, Distance: 1, Duty: 1},
		})
	}
	return in
}

func BenchmarkExplainRich(b *testing.B) {
	const unserved = 10_000
	run := func(name string, in *vrp.Instance, s vrp.Solution) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				in.Explain(s)
			}
		})
	}
	in := largeDay(unserved, 200, 100)
	for t := range in.Types {
		in.Types[t].MaxDuty, in.Types[t].MaxDistance = 4, 100
	}
	for _, in.Rounding = range []vrp.Rounding{vrp.Nearest, vrp.Exact} {
		run(fmt.Sprint("out of reach, ", in.Rounding), in, vrp.Solution{})
	}
	in.Distances = tabled(in)
	run("out of reach, matrix", in, vrp.Solution{})

	in = largeDay(2*unserved, 200, 100)
	var s vrp.Solution
	for stop := 1; stop <= unserved; stop++ {
		if stop%20 == 1 {
			s.Routes, s.Types = append(s.Routes, nil), append(s.Types, len(s.Routes)%200)
		}
		s.Routes[len(s.Routes)-1], in.Stops[unserved+stop].Prize = append(s.Routes[len(s.Routes)-1], stop), 1
	}
	run("prizes", in, s)
}
