// Package searchtest makes instances and turns for the tests of methods, and holds every method to the same rules.
package searchtest

import (
	"math"
	"math/rand/v2"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// Rand returns a seeded generator.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Plain returns customers scattered on a plane, with windows, each of which can be served alone.
func Plain(rng *rand.Rand, customers int) *vrp.Instance {
	in := &vrp.Instance{Capacity: 60, Stops: []vrp.Stop{{X: 50, Y: 50, Window: &vrp.Window{Close: 600}}}}
	for range customers {
		opens := 400 * rng.Float64()
		in.Stops = append(in.Stops, vrp.Stop{
			X: 100 * rng.Float64(), Y: 100 * rng.Float64(), Demand: float64(1 + rng.IntN(12)), Service: 5,
			Window: &vrp.Window{Open: opens, Close: max(75, opens+20+100*rng.Float64())},
		})
	}
	return in
}

// Awkward returns an instance with no coordinates and one-way matrices that break the triangle inequality. By chance
// it has missing roads, windows of no width, stops that cannot be served, a small fleet, and either objective.
func Awkward(rng *rand.Rand, customers int) *vrp.Instance {
	in := &vrp.Instance{
		Stops: []vrp.Stop{{Window: &vrp.Window{Open: 10, Close: 300}}}, Geometry: vrp.NoCoordinates,
		Capacity: float64(10 + rng.IntN(30)), Vehicles: rng.IntN(2) * (1 + rng.IntN(1+customers/3)),
		Objective: vrp.Objective(rng.IntN(2)),
		Distances: scrambled(rng, customers+1), Durations: scrambled(rng, customers+1),
	}
	for range customers {
		opens := float64(rng.IntN(200))
		in.Stops = append(in.Stops, vrp.Stop{
			Demand: float64(rng.IntN(120)) / 10, Service: float64(rng.IntN(60)) / 10,
			Window: &vrp.Window{Open: opens, Close: opens + float64(rng.IntN(4)*rng.IntN(60))},
		})
	}
	return in
}

func scrambled(rng *rand.Rand, n int) vrp.Matrix {
	m := vrp.NewMatrix(n)
	for _, row := range m {
		for to := range row {
			if row[to] = float64(rng.IntN(500)) / 10; rng.IntN(30) == 0 {
				row[to] = math.Inf(1)
			}
		}
	}
	return m
}

// Start returns a poor but feasible plan: the customers placed in random order.
func Start(rng *rand.Rand, space *plan.Space) *plan.Plan {
	p := plan.New(space, vrp.Solution{})
	for _, i := range rng.Perm(space.Customers()) {
		if c := int32(i + 1); p.Missed(c) {
			p.Place(c)
		}
	}
	p.Commit()
	return p
}

// Steps is a budget of so many steps.
type Steps struct {
	Limit, Spent int
}

// Spend records steps, and reports whether any are left.
func (s *Steps) Spend(steps int) bool {
	s.Spent += steps
	return s.Spent < s.Limit
}

// Used returns the share of the steps that is spent.
func (s *Steps) Used() float64 { return min(1, float64(s.Spent)/float64(s.Limit)) }

// Make returns a method with its default parameters.
func Make(d search.Definition) search.Method {
	return d.New(d.Defaults())
}

// Run gives a method one turn of so many steps, and returns the turn and what it yielded.
func Run(m search.Method, rng *rand.Rand, start *plan.Plan, steps int) (*search.Turn, []vrp.Solution) {
	var yielded []vrp.Solution
	turn := &search.Turn{
		Plan: start, Mate: Start(rng, start.Space).Solution(), Budget: &Steps{Limit: steps}, Rand: rng,
		Cooling: search.Cooling{To: 1, Effort: float64(steps) / 200_000 / float64(start.Customers())},
		Yield:   func(s vrp.Solution) { yielded = append(yielded, s) },
	}
	m.Search(turn)
	return turn, yielded
}
