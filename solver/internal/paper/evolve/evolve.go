// Package evolve is the paper's two evolutionary methods, which differ only in the crossover. Parents are giant tours,
// their routes laid end to end. A child is split into routes, and repaired by a descent under penalties.
package evolve

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/caravan/caravan/solver/internal/build/construct"
	"github.com/caravan/caravan/solver/internal/improve/descent"
	"github.com/caravan/caravan/solver/internal/paper/relaxed"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// A crossover returns a new order of the customers that two tours both hold. There is at least one, and their numbers
// are below stops.
type crossover func(a, b []int32, stops int, rng *rand.Rand) []int32

// define describes the method that has this crossover.
func define(name, summary string, cross crossover) search.Definition {
	return search.Definition{
		Name: name, Summary: summary, NeedsMate: true, Rich: true, Refuses: search.Tying(),
		Params: []search.Param{
			{Name: "mutation", Summary: "the chance of each arc of a parent's copy to be broken", Default: 0.01, Max: 1},
			{Name: "family", Summary: "the most plans that breed within a turn", Default: 6, Min: 2, Max: 1000, Whole: true},
			{Name: "shrink", Summary: "the share of children that try for one vehicle fewer", Default: 0.15, Max: 1},
		},
		New: func(params map[string]float64) search.Method {
			return &breeder{cross: cross, mutation: params["mutation"], size: int(params["family"]), shrink: params["shrink"]}
		},
	}
}

const (
	// adaptation is the factor by which each child moves the penalties.
	adaptation = 1.15
	// A child that is still infeasible gets so many more descents, each under penalties so much harsher.
	repairs, repairFactor = 2, 8
)

type breeder struct {
	cross            crossover
	mutation, shrink float64
	size             int

	*search.Turn
	meter     *search.Meter
	space     *plan.Space // that the penalties have adapted to
	penalties relaxed.Penalties
	tours     tours
	family    []member // the best first
	descent   descent.Descent
	best      search.Best
}

type member struct {
	tour  []int32
	score vrp.Score
}

// Search breeds the start with the mate, and then the best of the family that grows from them.
func (b *breeder) Search(t *search.Turn) {
	p := t.Plan
	b.Turn, b.meter = t, search.NewMeter(t.Budget)
	if b.space != p.Space {
		b.space, b.penalties = p.Space, relaxed.NewPenalties(p.Space, 1, 1)
	}
	b.best.Reset(p.Score())
	defer b.best.Flush(t)
	construct.Complete(p)
	if b.best.Offer(p); p.Vehicles() == 0 {
		t.Idle = true
		return
	}
	b.tours = newTours(p)
	b.family = append(b.family[:0], member{b.tours.of(p.Solution()), p.Score()})
	mateScore, _ := vrp.Check(p.Instance, t.Mate)
	b.adopt(member{b.tours.of(t.Mate), mateScore})
	for mayShrink := relaxed.MayShrink(p); b.meter.Charge(20 * p.Customers()); {
		if !b.raise(b.conceive(), mayShrink && t.Rand.Float64() < b.shrink) {
			continue
		}
		if b.best.Offer(p) {
			mayShrink = relaxed.MayShrink(p)
		}
		b.adopt(member{b.tours.of(p.Solution()), p.Score()})
	}
}

// conceive crosses mutated copies of two members.
func (b *breeder) conceive() []int32 {
	size := len(b.family)
	first := b.Rand.IntN(size)
	second := (first + 1 + b.Rand.IntN(max(1, size-1))) % size
	return b.cross(b.mutated(b.family[first].tour), b.mutated(b.family[second].tour), len(b.Plan.Stops), b.Rand)
}

// mutated returns a copy of a tour in which each arc may have been led to another customer.
func (b *breeder) mutated(tour []int32) []int32 {
	tour = slices.Clone(tour)
	for i := range tour {
		if b.Rand.Float64() < b.mutation {
			j := b.Rand.IntN(len(tour))
			tour[i], tour[j] = tour[j], tour[i]
		}
	}
	return tour
}

// raise turns a child into the plan, and reports whether that is feasible and keeps the constraints.
func (b *breeder) raise(child []int32, smaller bool) bool {
	p, weights, fleet := b.Plan, b.penalties.Weights, relaxed.Fleet(b.space, b.best.Score)
	if smaller {
		fleet--
	}
	p.Load(b.tours.split(child, weights, b.meter))
	sound := b.meter.Charge(1) && relaxed.Conform(p, weights, b.meter)
	for sound && p.Vehicles() > fleet {
		sound = relaxed.Dissolve(p, shortestRoute(p), weights, b.meter)
	}
	if !sound || !keepCounts(p, weights, b.meter) {
		return false
	}
	if b.descent.Run(p, weights, fleet, b.Rand, b.meter); !smaller {
		b.penalties.Follow(p.Cost(), adaptation)
	}
	for try := 0; try < repairs && !p.Cost().Feasible(); try++ {
		weights.Overload, weights.Warp = weights.Overload*repairFactor, weights.Warp*repairFactor
		b.descent.Run(p, weights, fleet, b.Rand, b.meter)
	}
	return p.Cost().Feasible()
}

// keepCounts gives each route whose type is overdrawn to the idle type that suits it best. The routes must not
// outnumber the fleet. It reports false if the meter runs out.
func keepCounts(p *plan.Plan, w plan.Weights, meter *search.Meter) bool {
	for r := range p.Routes() {
		best, least := p.Type(r), math.Inf(1)
		if p.Size(r) == 0 || p.Out(best) <= p.Types[best].Count {
			continue
		}
		for t := range p.Types {
			if !p.Idle(t) {
				continue
			}
			if price := w.Of(p.PriceOn(r, t)); price < least {
				best, least = t, price
			}
			if !meter.Charge(p.Size(r)) {
				return false
			}
		}
		p.Retype(r, best)
	}
	return true
}

func shortestRoute(p *plan.Plan) int {
	shortest := plan.Absent
	for r := range p.Routes() {
		if p.Size(r) > 0 && (shortest == plan.Absent || p.Size(r) < p.Size(shortest)) {
			shortest = r
		}
	}
	return shortest
}

// adopt takes a plan into the family unless one has the same score, and drops the worst if there are too many.
func (b *breeder) adopt(m member) {
	rank, twin := slices.BinarySearchFunc(b.family, m, func(x, y member) int {
		return b.space.Instance.Objective.Compare(x.score, y.score)
	})
	if !twin {
		b.family = slices.Insert(b.family, rank, m)
		b.family = b.family[:min(len(b.family), b.size)]
	}
}
