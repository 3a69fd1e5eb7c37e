package taburoute

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/paper/relaxed"
	"github.com/caravan/caravan/solver/internal/plan"
)

// A rewiring is a route with a customer put in or taken out, and the stretches about it in another order. Its positions
// are those of a tour: the route, or its mirror image.
type rewiring struct {
	found, mirrored bool
	guest           int32   // who comes straight after the head, if not zero
	head, tail      int     // the last position kept before the change, and the first after it
	spans           [3]span // what lies between; unused ones are zero
	price           plan.Cost
}

// A span is a stretch of a tour, served backwards if from is the greater.
type span struct{ from, to int }

// A stringer finds the moves of GENI and US (Gendreau, Hertz and Laporte, 1992). Each adds arcs only between near
// neighbours. The stretches that it moves never include the depot, for that would turn the whole day round.
type stringer struct {
	links int // the size of a neighbourhood, p in the paper
	walk  *relaxed.Walk

	tour   tour
	best   rewiring
	least  float64 // the penalised price of best
	middle []int32
}

// stringing returns the cheapest way to put an absent customer on a route: between two consecutive stops, or by an
// insertion of type I or II in either direction.
func (g *stringer) stringing(c int32, r int) rewiring {
	p := g.begin(r)
	var plain plan.Insertion
	plain.Begin(p, c, g.walk.Weights, plan.Unlimited)
	if plain.Along(r, 0, p.Size(r)); plain.Found() {
		g.consider(&rewiring{guest: c, head: plain.After, tail: plain.After + 1})
	}
	near := g.tour.nearest(c, g.links)
	for _, g.tour.mirrored = range [...]bool{false, true} {
		for i := range g.tour.each(&near) {
			for j := range g.tour.each(&near) {
				if i < j && j < g.tour.last && g.tour.mayPrecede(j, i+1) {
					g.stringBetween(c, i, j)
				}
			}
		}
	}
	return g.best
}

// stringBetween tries the insertions that lead from position i through c to position j.
func (g *stringer) stringBetween(c int32, i, j int) {
	t := &g.tour
	for k := range t.each(t.around(i+1, g.links)) {
		if j < k && k < t.last && t.mayPrecede(k, j+1) {
			g.screen(&rewiring{guest: c, head: i, spans: [3]span{{j, i + 1}, {k, j + 1}}, tail: k + 1})
		}
		if k < j+2 || !t.mayPrecede(k-1, i+1) {
			continue
		}
		for l := range t.each(t.around(j+1, g.links)) {
			if i+2 <= l && l <= j {
				g.screen(&rewiring{guest: c, head: i, spans: [3]span{{j, l}, {j + 1, k - 1}, {l - 1, i + 1}}, tail: k})
			}
		}
	}
}

// unstringing returns the cheapest way to take the customer at a position off a route: by closing the gap, or by a
// removal of type I or II in either direction.
func (g *stringer) unstringing(r, at int) rewiring {
	g.begin(r)
	g.consider(&rewiring{head: at - 1, tail: at + 1})
	t := &g.tour
	for _, t.mirrored = range [...]bool{false, true} {
		i := t.turn(at)
		for k := range t.each(t.around(i-1, g.links)) {
			if i < k && k < t.last && t.mayPrecede(k, i+1) {
				g.unstringTowards(i, k)
			}
		}
	}
	return g.best
}

// unstringTowards tries the removals of position i that lead from the stop before it to position k.
func (g *stringer) unstringTowards(i, k int) {
	t := &g.tour
	for j := range t.each(t.around(i+1, g.links)) {
		if k < j && j < t.last && t.mayPrecede(j, k+1) {
			g.screen(&rewiring{head: i - 1, spans: [3]span{{k, i + 1}, {j, k + 1}}, tail: j + 1})
		}
		if j < i+2 || j >= k {
			continue
		}
		for l := range t.each(t.around(k+1, g.links)) {
			if j <= l && l < k {
				g.screen(&rewiring{head: i - 1, spans: [3]span{{k, l + 1}, {j - 1, i + 1}, {j, l}}, tail: k + 1})
			}
		}
	}
}

// restring unstrings each customer of a route and strings it again, and keeps what makes the route cheaper.
func (g *stringer) restring(r int) {
	w, p := g.walk, g.walk.Plan
	for at := 1; at <= p.Size(r) && w.Charge(6*p.Size(r)); at++ {
		c, before := p.Visits(r)[at].Stop, p.RouteCost(r)
		if p.Pinned(c) {
			continue
		}
		out := g.unstringing(r, at)
		if !out.found {
			continue
		}
		p.Apply(g.splice(r, &out))
		if in := g.stringing(c, r); in.found && w.Of(p.RouteCost(r).Plus(in.price).Minus(before)) < 0 {
			p.Apply(g.splice(r, &in))
			w.Commit()
		}
		p.Undo()
	}
}

func (g *stringer) begin(r int) *plan.Plan {
	g.tour.load(g.walk, r)
	g.best, g.least = rewiring{}, math.Inf(1)
	return g.walk.Plan
}

// screen considers a rewiring only if the arcs that it exchanges make it look cheaper than the best.
func (g *stringer) screen(w *rewiring) {
	t := &g.tour
	at, change := t.stop(w.head), -t.leg(w.head)
	if w.guest == 0 {
		change -= t.leg(w.head + 1)
	} else {
		at, change = w.guest, change+t.dist(at, w.guest)
	}
	for _, s := range w.spans {
		if s.from != 0 {
			at, change = t.stop(s.to), change+t.dist(at, t.stop(s.from))-t.leg(max(s.from, s.to))
		}
	}
	if g.walk.Charge(4); float64(change+t.dist(at, t.stop(w.tail))) < g.least {
		g.consider(w)
	}
}

func (g *stringer) consider(w *rewiring) {
	p := g.walk.Plan
	w.found, w.mirrored = true, g.tour.mirrored
	move := g.splice(g.tour.route, w)
	w.price = p.Price(move)
	if price := g.walk.Of(w.price); price < g.least && p.Allows(move) {
		g.best, g.least = *w, price
	}
	g.walk.Charge(4 + len(move.Middle))
}

// splice spells a rewiring out. The result is good until the next call.
func (g *stringer) splice(r int, w *rewiring) plan.Splice {
	p := g.walk.Plan
	view := view{last: p.Size(r) + 1, mirrored: w.mirrored}
	g.middle = g.middle[:0]
	if w.guest != 0 {
		g.middle = append(g.middle, w.guest)
	}
	for _, s := range w.spans {
		if s.from != 0 {
			g.middle = p.Stretch(g.middle, r, view.turn(s.from), view.turn(s.to))
		}
	}
	if w.mirrored {
		slices.Reverse(g.middle)
	}
	head, tail := view.turn(w.head), view.turn(w.tail)
	return plan.Splice{Route: r, After: min(head, tail), Middle: g.middle, Tail: r, From: max(head, tail)}
}
