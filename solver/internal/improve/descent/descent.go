// Package descent takes a plan to a local optimum of 2-opt, 3-opt, Or-opt and exchange moves. Each move joins a
// customer to a near neighbour. Under strict weights a feasible plan stays so; under others it repairs one that is not.
package descent

import (
	"math/rand/v2"
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// near is how many neighbours each customer is tried with.
const near = 16

// A Descent holds the memory that runs reuse. Its zero value is ready.
type Descent struct {
	plan    *plan.Plan
	weights plan.Weights
	moves   int     // made so far
	changed []int   // by route, the number of moves when it last changed
	tried   []int   // by customer, the number of moves when it was last tried
	order   []int32 // of the customers
	bound   float64 // the penalties of the routes at hand: the most distance that a move could add and still pay
	work    int
	middle  [2][]int32
}

// Run improves the plan until no move does, or the meter runs out. It opens routes only up to the fleet.
func (d *Descent) Run(p *plan.Plan, w plan.Weights, fleet int, rng *rand.Rand, meter *search.Meter) {
	d.reset(p, w, rng)
	for before := -1; d.moves > before; {
		before = d.moves
		for _, c := range d.order {
			d.improveAround(c)
			if p.Vehicles() < fleet {
				d.openRoute(c)
			}
			if !meter.Charge(near + d.work) {
				return
			}
			d.work = 0
		}
	}
}

func (d *Descent) reset(p *plan.Plan, w plan.Weights, rng *rand.Rand) {
	d.plan, d.weights, d.moves = p, w, 0
	d.changed = slices.Grow(d.changed[:0], p.Routes())[:p.Routes()]
	clear(d.changed)
	d.tried, d.order = d.tried[:0], d.order[:0]
	for c := range int32(1 + p.Customers()) {
		d.tried = append(d.tried, -1)
		if r, _ := p.Where(c); c != 0 && r != plan.Absent {
			d.order = append(d.order, c)
		}
	}
	rng.Shuffle(len(d.order), func(i, j int) { d.order[i], d.order[j] = d.order[j], d.order[i] })
}

func (d *Descent) improveAround(u int32) {
	p, since := d.plan, d.tried[u]
	d.tried[u] = d.moves
	neighbours := p.Near(u)
	for _, v := range neighbours[:min(near, len(neighbours))] {
		a, _ := p.Where(u)
		if b, _ := p.Where(v); b != plan.Absent && max(d.changed[a], d.changed[b]) > since && !d.join(u, v) {
			d.join(v, u)
		}
	}
}

// join makes the first improving move that leads from x straight to y, and reports whether there was one.
func (d *Descent) join(x, y int32) bool {
	p := d.plan
	a, i := p.Where(x)
	b, j := p.Where(y)
	if a == b && j == i+1 || !p.MayFollow(x, y) {
		return false
	}
	if d.bound = d.penalty(a); a == b {
		return d.joinWithin(a, i, j)
	}
	d.bound += d.penalty(b)
	return d.joinBetween(a, i, b, j)
}

func (d *Descent) penalty(r int) float64 { return d.weights.Penalty(d.plan.RouteCost(r)) }

// openRoute moves a customer to an empty route, alone or with all that follow it.
func (d *Descent) openRoute(c int32) {
	a, i := d.plan.Where(c)
	spare := d.plan.Spare(d.plan.Type(a))
	if spare == plan.Absent {
		return
	}
	if spare == len(d.changed) {
		d.changed = append(d.changed, 0)
	}
	if d.bound = d.penalty(a); !d.exchange(a, i, 1, spare, 1, 0) {
		d.crossTails(a, i-1, spare, 0)
	}
}

// promising reports whether a move that adds so much distance could be an improvement.
func (d *Descent) promising(added int64) bool {
	d.work += 2
	return float64(added) < d.bound
}

// try makes a move if it is an improvement, and allowed.
func (d *Descent) try(splices ...plan.Splice) bool {
	p := d.plan
	var price plan.Cost
	for _, s := range splices {
		price = price.Plus(p.Price(s))
		d.work += 2 + len(s.Middle)
	}
	if d.weights.Of(price) > -1 || !p.Allows(splices...) {
		return false
	}
	p.Apply(splices...)
	p.Commit()
	d.moves++
	for _, s := range splices {
		d.changed[s.Route] = d.moves
		d.work += 3 * p.Size(s.Route)
	}
	return true
}
