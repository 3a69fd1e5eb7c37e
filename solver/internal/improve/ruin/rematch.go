package ruin

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
)

// rematches is how many pairs of routes are offered each other's backhauls after each batch.
const rematches = 8

// rematch lets routes exchange their backhauls, or keep them, with each half turned whichever way is shortest. The leg
// between the halves is too long for a move among neighbours to find.
func (a *annealer) rematch(temperature float64) {
	p, moved := a.plan, false
	for i := 0; i < rematches && p.Backhauls() && !p.Reloads() && p.Routes() > 0; i++ {
		r, other := a.dice.Below(p.Routes()), a.dice.Below(p.Routes())
		if i == 0 {
			other = r
		}
		if p.Size(r) > 0 && p.Size(other) > 0 && a.exchangeBackhauls(r, other, a.dice.Float()*temperature) {
			moved = true
		}
	}
	if moved {
		a.keep()
	}
}

func (a *annealer) exchangeBackhauls(r, other int, allowance float64) bool {
	if r == other {
		return attempt(a.plan, a.weights, allowance, a.match(0, r, r))
	}
	return attempt(a.plan, a.weights, allowance, a.match(0, r, other), a.match(1, other, r))
}

// match returns the splice that gives a route's deliveries the backhauls of another.
func (a *annealer) match(side, r, other int) plan.Splice {
	p := a.plan
	out, back := p.Outward(r), p.Outward(other)
	stops := p.Following(p.Following(a.deal.middle[side][:0], r, 0, out), other, back, p.Size(other)-back)
	if a.deal.middle[side] = stops; out > 0 && out < len(stops) {
		orient(p, &p.Types[p.Type(r)], stops[:out], stops[out:])
	}
	return plan.Splice{Route: r, Middle: stops, Tail: r, From: p.Size(r) + 1}
}

// orient turns two halves of a route so that the legs to, between and from them are shortest.
func orient(p *plan.Plan, v *plan.Vehicle, first, second []int32) {
	x, y := [2]int32{first[0], first[len(first)-1]}, [2]int32{second[0], second[len(second)-1]}
	best, least := 0, int64(plan.Unlimited)
	for way := range 4 {
		i, j := way&1, way>>1
		if length := p.Dist(v.Start(), x[i]) + p.Dist(x[1-i], y[j]) + p.Dist(y[1-j], v.End()); length < least {
			best, least = way, length
		}
	}
	if best&1 != 0 {
		slices.Reverse(first)
	}
	if best&2 != 0 {
		slices.Reverse(second)
	}
}
