package eject

import (
	"math"

	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	// shakeNeighbours is how many of a customer's neighbours a random move may pair it with.
	shakeNeighbours = 30
	// shakesPerCustomer bounds a shake of a small plan, which soon has nothing new to try.
	shakesPerCustomer = 3
	// nearShare of the moves of a shake that cannot cover the plan are on the routes near the last guest.
	nearShare = 0.8
)

// shake tries random feasible moves, so that the next ejection meets another plan. It favours those that shorten the
// plan, for a short plan has time to spare.
func (m *remover) shake(guest int32) {
	p := m.plan
	if p.Customers() < 2 {
		return
	}
	temperature := m.heat * float64(p.Driven()) / float64(p.Customers())
	for range min(m.shakes, shakesPerCustomer*p.Customers()) {
		u := m.drawMover(guest)
		if c, ok := m.draw(u, m.neighbour(u)); ok && m.fits(c) {
			m.tryMove(c, int64(-temperature*math.Log(1-m.dice.Float())))
		}
		m.work += 10
	}
	if len(p.Types) > 1 && p.Vehicles() > 0 {
		m.changeVehicles()
	}
}

func (m *remover) drawMover(guest int32) int32 {
	p := m.plan
	if m.shakes < shakesPerCustomer*p.Customers() && m.dice.Float() < nearShare {
		if r, _ := p.Where(m.neighbour(guest)); r != plan.Absent {
			return p.Visits(r)[1+m.dice.Below(p.Size(r))].Stop
		}
	}
	return int32(1 + m.dice.Below(p.Customers()))
}

func (m *remover) neighbour(c int32) int32 {
	near := m.plan.Near(c)
	return near[m.dice.Below(min(len(near), shakeNeighbours))]
}

// draw picks a move that brings two customers together, or swaps them.
func (m *remover) draw(u, v int32) (candidate, bool) {
	a, i := m.plan.Where(u)
	b, j := m.plan.Where(v)
	c := candidate{kind(m.dice.Below(3)), a, i, b, j}
	switch {
	case a == plan.Absent || b == plan.Absent:
		return c, false
	case a == b:
		c.kind, c.j = relocation, j-m.dice.Below(2)
		return c, c.j != i && c.j != i-1
	case c.kind == relocation:
		c.j -= m.dice.Below(2)
	case c.kind == tails:
		c.j--
	}
	return c, true
}

// fits is a quick test of whether a move on a feasible plan can be feasible.
func (m *remover) fits(c candidate) bool {
	if c.a == c.b {
		return true
	}
	p := m.plan
	a, b := p.Visits(c.a), p.Visits(c.b)
	u, roomB := a[c.i].Stop, p.Room(c.b)
	switch c.kind {
	case relocation:
		return p.Stops[u].Demand <= roomB && p.WarpVia(&b[c.j], u, &b[c.j+1]) == 0
	case exchange:
		return p.Stops[u].Demand-p.Stops[b[c.j].Stop].Demand <= roomB && p.WarpVia(&b[c.j-1], u, &b[c.j+1]) == 0
	default:
		return p.Warp(&a[c.i], &b[c.j+1]) == 0 && p.Warp(&b[c.j], &a[c.i+1]) == 0
	}
}

// tryMove makes a move if it is feasible, allowed, empties no route, and adds less distance than the limit.
func (m *remover) tryMove(c candidate, limit int64) {
	var price plan.Cost
	splices := m.move.spell(m.plan, c)
	for _, s := range splices {
		price = price.Plus(m.plan.Price(s))
	}
	if price.Feasible() && price.Vehicles == 0 && price.Distance < limit && m.plan.Allows(splices...) {
		m.plan.Apply(splices...)
		m.work += 50
	}
}

// changeVehicles tries to give a few routes an idle vehicle that is no smaller, or to let two exchange theirs.
func (m *remover) changeVehicles() {
	const tries = 4
	p := m.plan
	for range tries {
		a, b, t := m.dice.Below(p.Routes()), m.dice.Below(p.Routes()), m.dice.Below(len(p.Types))
		switch own, other := p.Type(a), p.Type(b); {
		case p.Size(a) == 0:
		case p.Idle(t) && p.Types[t].Capacity >= p.Types[own].Capacity && p.PriceOn(a, t).Feasible():
			p.Retype(a, t)
		case p.Size(b) > 0 && own != other && p.PriceOn(a, other).Feasible() && p.PriceOn(b, own).Feasible():
			p.Retype(a, other)
			p.Retype(b, own)
		}
		m.work += 10 * p.Size(a)
	}
}
