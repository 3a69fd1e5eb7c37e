package ruin

import "github.com/caravan/caravan/solver/internal/plan"

// twists is how many customers are offered a reversal after each batch, and twistPartners with how many neighbours.
const twists, twistPartners = 16, 8

// twist turns routes and stretches of routes round, on a day without windows. A route is then much the same
// either way, but exchanges its tail only with those that run its way.
func (a *annealer) twist(temperature float64) {
	p := a.plan
	if p.Waits() || p.Routes() == 0 {
		return
	}
	r := a.dice.Below(p.Routes())
	moved := p.Size(r) > 1 && a.reverse(r, 1, p.Size(r), a.dice.Float()*temperature)
	for range twists {
		moved = a.twistAt(a.anyone(), 2*a.dice.Float()*temperature) || moved
	}
	if moved {
		a.keep()
	}
}

// twistAt makes the first acceptable reversal that puts a customer beside a neighbour on its own route.
func (a *annealer) twistAt(c int32, allowance float64) bool {
	p, side := a.plan, a.dice.Below(2)
	r, i := p.Where(c)
	near := p.Near(c)
	for _, v := range near[:min(twistPartners, len(near))] {
		other, j := p.Where(v)
		if r != plan.Absent && other == r && a.reverse(r, min(i, j)+side, max(i, j)-1+side, allowance) {
			return true
		}
	}
	return false
}

func (a *annealer) reverse(r, first, last int, allowance float64) bool {
	p, v := a.plan, a.plan.Visits(r)
	if first >= last {
		return false
	}
	added := p.Dist(v[first-1].Stop, v[last].Stop) + p.Dist(v[first].Stop, v[last+1].Stop)
	if float64(added-int64(v[first-1].Leg)-int64(v[last].Leg)) >= allowance {
		return false
	}
	a.loose = p.Stretch(a.loose[:0], r, last, first)
	move := plan.Splice{Route: r, After: first - 1, Middle: a.loose, Tail: r, From: last + 1}
	if a.weights.Of(p.Price(move)) >= allowance || !p.Allows(move) {
		return false
	}
	p.Apply(move)
	return true
}
