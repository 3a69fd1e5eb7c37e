package ruin

import "github.com/caravan/caravan/solver/internal/plan"

const junctionNeighbours = 8

// tryMiddles lets two routes exchange the stretches between their gaps and the cheapest other place where they meet.
func (a *Annealer) tryMiddles(g, h gap) bool {
	i, j, ok := a.junction(g, h)
	if !ok {
		return false
	}
	p := a.plan
	g0, g1, h0, h1 := min(g.after, i), max(g.after, i), min(h.after, j), max(h.after, j)
	a.middles[0], a.middles[1] = p.Stretch(a.middles[0][:0], h.route, h0+1, h1), p.Stretch(a.middles[1][:0], g.route, g0+1, g1)
	one := plan.Splice{Route: g.route, After: g0, Middle: a.middles[0], Tail: g.route, From: g1 + 1}
	other := plan.Splice{Route: h.route, After: h0, Middle: a.middles[1], Tail: h.route, From: h1 + 1}
	if !p.Price(one).Feasible() || !p.Price(other).Feasible() {
		return false
	}
	p.Apply(one, other)
	return true
}

func (a *Annealer) junction(g, h gap) (bestI, bestJ int, ok bool) {
	p := a.plan
	x, y := p.Visits(g.route), p.Visits(h.route)
	roomX, roomY := p.Capacity-p.RouteLoad(g.route), p.Capacity-p.RouteLoad(h.route)
	best := int64(plan.Unlimited)
	for i := 1; i < len(x)-1; i++ {
		near := p.Near(x[i].Stop)
		for _, v := range near[:min(len(near), junctionNeighbours)] {
			r, j := p.Where(v)
			if j--; r != h.route || (i-g.after)*(j-h.after) <= 0 {
				continue
			}
			gain := y[j].Load - y[h.after].Load - x[i].Load + x[g.after].Load
			if i < g.after {
				gain = -gain
			}
			if gain > roomX || -gain > roomY {
				continue
			}
			price := p.Dist(x[i].Stop, v) + p.Dist(y[j].Stop, x[i+1].Stop) - int64(x[i].Leg) - int64(y[j].Leg)
			if price < best && p.Warp(&x[i], &y[j+1])+p.Warp(&y[j], &x[i+1]) == 0 {
				best, bestI, bestJ, ok = price, i, j, true
			}
		}
	}
	return bestI, bestJ, ok
}
