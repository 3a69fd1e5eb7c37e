package ruin

import "github.com/caravan/caravan/solver/internal/plan"

const (
	// partners is how many of a customer's neighbours it may trade with.
	partners = 16
	// longestGift is the most customers that a route gives away for nothing in return.
	longestGift = 6
	// longestTrade is the most that it exchanges.
	longestTrade = 100
)

// A deal is the moves between two routes that lead from one customer straight to another. A ruin would have to be very
// lucky to exchange two long stretches, and a deal that fails costs a small share of a ruin that does.
type deal struct {
	plan    *plan.Plan
	weights plan.Weights

	a, i, b, j   int          // the moves make the arc from a[i] to b[j+1]
	x, y         []plan.Visit // the routes from a[i] on, and from b[j] on
	giver, taker plan.Trip    // of b[j+1], and of a[i]
	allowance    float64
	limit        float64 // the allowance and the routes' penalties: the most distance that a move could add
	opening      int64   // the new arc, less the two that it displaces
	middle       [2][]int32
}

// trade offers deals to a batch of customers, and keeps those that pass a threshold drawn around the temperature.
func (a *annealer) trade(temperature float64) {
	a.deal.plan, a.deal.weights = a.plan, a.weights
	moved := false
	for range a.trades {
		if a.deal.around(a.centre(), a.dice.Below(2) == 0, 2*a.dice.Float()*temperature) {
			moved = true
			a.findBroken()
		}
	}
	if moved {
		a.keep()
	}
}

// around makes the first acceptable move that puts a neighbour after customer c or, if not leading, before it. Windows
// leave each neighbour only one side, and then it takes the likeliest arcs, whichever way they lead.
func (d *deal) around(c int32, leading bool, allowance float64) bool {
	d.allowance = allowance
	if p := d.plan; p.Waits() && p.Tabled() {
		for rank := range min(partners, p.LikelyArcs(c)) {
			if d.open(p.LikelyArc(c, rank)) && d.close() {
				return true
			}
		}
		return false
	}
	near := d.plan.Near(c)
	for _, v := range near[:min(partners, len(near))] {
		from, to := v, c
		if leading {
			from, to = c, v
		}
		if d.open(from, to) && d.close() {
			return true
		}
	}
	return false
}

// close makes the first acceptable move of an open deal.
func (d *deal) close() bool { return d.tails() || d.take() || d.give() || d.exchange() }

// open prepares the moves that make an arc, and reports whether any could be acceptable.
func (d *deal) open(from, to int32) bool {
	p := d.plan
	a, i := p.Where(from)
	b, j := p.Where(to)
	if a == b || a == plan.Absent || b == plan.Absent {
		return false
	}
	x, y := p.Visits(a)[i:], p.Visits(b)[j-1:]
	limit := d.allowance + d.weights.Penalty(p.RouteCost(a).Plus(p.RouteCost(b)))
	opening := p.Dist(from, to) - int64(x[0].Leg) - int64(y[0].Leg)
	_, late := p.Stops[to].Serve(x[0].Leave + p.Time(from, to))
	if float64(opening)+d.weights.Warp*float64(late) > limit {
		return false
	}
	d.a, d.i, d.b, d.j, d.x, d.y, d.limit, d.opening = a, i, b, j-1, x, y, limit, opening
	d.taker, d.giver = p.TripOf(from, a), p.TripOf(to, b)
	return true
}

// tails exchanges all that follows.
func (d *deal) tails() bool {
	p, x, y := d.plan, &d.x[0], &d.y[0]
	return d.affordable(p.Dist(y.Stop, d.x[1].Stop), d.giver.Load-y.Load-d.taker.Load+x.Load) && d.try(
		plan.Splice{Route: d.a, After: d.i, Tail: d.b, From: d.j + 1},
		plan.Splice{Route: d.b, After: d.j, Tail: d.a, From: d.i + 1})
}

// take moves a few customers from the second route to the first.
func (d *deal) take() bool {
	p, x, y := d.plan, d.x, d.y
	for n := 1; n <= min(len(y)-2, longestGift); n++ {
		added := p.Dist(y[n].Stop, x[1].Stop) + p.Dist(y[0].Stop, y[n+1].Stop) - int64(y[n].Leg)
		if d.affordable(added, y[n].Load-y[0].Load) && d.swap(d.i, 0, d.j, n) {
			return true
		}
	}
	return false
}

// give moves a few customers from the first route to the second.
func (d *deal) give() bool {
	p, x, y, visits := d.plan, d.x, d.y, d.plan.Visits(d.a)
	for m := 1; m <= min(d.i, longestGift); m++ {
		head := &visits[d.i-m]
		added := p.Dist(y[0].Stop, visits[d.i-m+1].Stop) + p.Dist(head.Stop, x[1].Stop) - int64(head.Leg)
		if d.affordable(added, head.Load-x[0].Load) && d.swap(d.i-m, m, d.j, 0) {
			return true
		}
	}
	return false
}

// exchange swaps two stretches of any length that carry about the same load, for full routes allow no others.
func (d *deal) exchange() bool {
	p, x, y := d.plan, d.x, d.y
	link := p.Dist(y[0].Stop, x[1].Stop)
	if len(x) < 3 || float64(d.opening+link-(int64(x[0].Leg)+int64(y[0].Leg))/2) > d.limit {
		return false // the far ends would have to win back too much
	}
	for n, even := 1, 1; n <= min(len(y)-2, longestTrade); n++ {
		load := y[n].Load - y[0].Load
		for even < len(x)-2 && x[even].Load-x[0].Load < load {
			even++
		}
		for m := max(1, even-1); m <= even; m++ {
			closing := p.Dist(y[n].Stop, x[m+1].Stop) + p.Dist(x[m].Stop, y[n+1].Stop) - int64(y[n].Leg) - int64(x[m].Leg)
			if d.affordable(link+closing, load-x[m].Load+x[0].Load) && d.swap(d.i, m, d.j, n) {
				return true
			}
		}
	}
	return false
}

// affordable is a quick test of a move that adds so much distance to the opening, and so much load to the first route.
func (d *deal) affordable(added, shift int64) bool {
	return float64(d.opening+added) < d.limit && d.bearable(added, shift)
}

// bearable is seldom reached. Inlined, it would keep affordable from being so.
//
//go:noinline
func (d *deal) bearable(added, shift int64) bool {
	overload := d.taker.Excess(shift) + d.giver.Excess(-shift)
	return float64(d.opening+added)+d.weights.Overload*float64(overload) < d.limit
}

// swap tries to exchange the m customers after a[i] with the n customers after b[j].
func (d *deal) swap(i, m, j, n int) bool {
	d.middle[0], d.middle[1] = d.plan.Following(d.middle[0][:0], d.b, j, n), d.plan.Following(d.middle[1][:0], d.a, i, m)
	return d.try(
		plan.Splice{Route: d.a, After: i, Middle: d.middle[0], Tail: d.a, From: i + m + 1},
		plan.Splice{Route: d.b, After: j, Middle: d.middle[1], Tail: d.b, From: j + n + 1})
}

func (d *deal) try(one, other plan.Splice) bool {
	p := d.plan
	if (p.Tied || p.Punctual) && d.weights.Warp*float64(p.Delay(one)+p.Delay(other)) > d.limit-float64(d.opening) {
		return false // and the rules that walk the routes need not be asked
	}
	return attempt(p, d.weights, d.allowance, one, other)
}

// attempt makes a move if it changes the cost, adds less than the allowance, and is allowed.
func attempt(p *plan.Plan, w plan.Weights, allowance float64, move ...plan.Splice) bool {
	var change plan.Cost
	for _, s := range move {
		change = change.Plus(p.Price(s))
	}
	if w.Of(change) >= allowance || change == (plan.Cost{}) || !p.Allows(move...) {
		return false
	}
	p.Apply(move...)
	return true
}
