package relaxed

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Tied reports whether a vehicle must go on from one customer to the other. Customers tied in a row are a block, which
// can only move as one.
func Tied(p *plan.Plan, from, to int32) bool {
	return p.Pinned(from) && p.Pinned(to) && p.AllowsArc(from, to) && !p.AllowsArc(from, 0)
}

// Dissolve empties a route into the others, at the least price under the weights. It reports false, leaving customers
// out, if the constraints allow one no place or the meter runs out.
func Dissolve(p *plan.Plan, r int, w plan.Weights, m *search.Meter) bool {
	return reinsert(p, p.Remove(r, 1, p.Size(r), nil), w, m)
}

// Conform moves blocks, at the least price under the weights, until every arc is allowed. The plan must have its fixed
// arcs between customers already. It fails as [Dissolve] does.
func Conform(p *plan.Plan, w plan.Weights, m *search.Meter) bool {
	var removed []int32
	for r := range p.Routes() {
		for !p.Conforms(r) {
			first, last := offendingBlock(p, r)
			removed = p.Remove(r, first, last-first+1, removed)
		}
	}
	return reinsert(p, removed, w, m)
}

// offendingBlock returns the positions of a block at one end of the route's first forbidden arc.
func offendingBlock(p *plan.Plan, r int) (first, last int) {
	visits := p.Visits(r)
	for p.AllowsArc(visits[first].Stop, visits[first+1].Stop) {
		first++
	}
	if first == 0 || first < p.Size(r) && !p.Pinned(visits[first].Stop) {
		first++
	}
	last = first
	for Tied(p, visits[first-1].Stop, visits[first].Stop) {
		first--
	}
	for Tied(p, visits[last].Stop, visits[last+1].Stop) {
		last++
	}
	return first, last
}

func reinsert(p *plan.Plan, customers []int32, w plan.Weights, m *search.Meter) bool {
	var routes []int
	for len(customers) > 0 {
		size := 1
		for size < len(customers) && Tied(p, customers[size-1], customers[size]) {
			size++
		}
		if p.Tabled() {
			routes = usedRoutes(p, routes[:0])
		} else {
			routes = nearRoutes(p, p.Near(customers[0]), routes[:0])
		}
		if !insertBlock(p, customers[:size], routes, w, m) {
			return false
		}
		customers = customers[size:]
	}
	return true
}

func insertBlock(p *plan.Plan, block []int32, routes []int, w plan.Weights, m *search.Meter) bool {
	best, least := plan.Splice{}, math.Inf(1)
	for _, r := range routes {
		for after := range p.Size(r) + 1 {
			move := plan.Splice{Route: r, After: after, Middle: block, Tail: r, From: after + 1}
			if price := w.Of(p.Price(move)); price < least && p.Allows(move) {
				best, least = move, price
			}
		}
		m.Charge(2 * p.Size(r) * len(block))
	}
	if best.Middle == nil {
		return false
	}
	p.Apply(best)
	return m.Charge(p.Size(best.Route))
}

func usedRoutes(p *plan.Plan, routes []int) []int {
	for r := range p.Routes() {
		if p.Size(r) > 0 {
			routes = append(routes, r)
		}
	}
	return routes
}

// nearRoutes appends the route of each neighbour, once.
func nearRoutes(p *plan.Plan, neighbours []int32, routes []int) []int {
	for _, v := range neighbours {
		if r, _ := p.Where(v); r != plan.Absent && !slices.Contains(routes, r) {
			routes = append(routes, r)
		}
	}
	return routes
}
