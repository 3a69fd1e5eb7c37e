package ruin

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	// optionalGuests is the most optional customers that a step offers a place.
	optionalGuests = 10
	// promise is the share of their prizes that the guests who are yet to be tried are expected to leave as gain.
	promise = 0.5
	// eagerShare of the steps take in customers at up to twice their prizes, for a cluster may pay where no one does.
	eagerShare = 0.3
	// ventureShare of the batches try a new route.
	ventureShare = 0.3
)

// boom returns the factor on prizes at a point of the cooling. They count double at first, and for what they are from
// half way: a route that does not pay is easily dropped, and one that would is hard to find.
func boom(cooled float64) float64 { return max(1, 2-2*cooled) }

func (a *annealer) prize(c int32) float64 { return a.boom * a.plan.Worth(c).Prize }

// choose is recreate where customers are optional: each of those goes back only if its prize pays.
func (a *annealer) choose(before plan.Cost, allowance, each float64) bool {
	p, eagerness := a.plan, 1.0
	if a.dice.Float() < eagerShare {
		eagerness += a.dice.Float()
	}
	var untried float64 // the guests' prizes
	for _, c := range a.guests {
		untried += a.prize(c)
	}
	for i, c := range a.loose {
		if slices.Contains(a.guests, c) {
			untried, allowance = untried-a.prize(c), allowance+a.prize(c)
		}
		hope := a.refund(before.Vehicles) + promise*untried
		limit := allowance + hope - a.rise(before) - each*float64(len(a.loose)-len(a.guests)-1-i)
		if limit <= 0 {
			return false
		}
		if p.Optional(c) {
			limit = min(limit, eagerness*a.prize(c))
		}
		if a.found(c) || a.insert(c, int64(min(limit, plan.Unlimited))) {
			continue
		}
		if allowance -= a.prize(c); !p.Optional(c) || p.Pinned(c) {
			return false
		}
	}
	return a.rise(before) < allowance
}

// venture opens a route for optional customers, and keeps it if all of them together pay for it, as none would alone.
func (a *annealer) venture(allowance float64) {
	p, before := a.plan, a.plan.Cost()
	if !p.Selective() || a.dice.Float() >= ventureShare {
		return
	}
	seed := a.anyone()
	if a.gaps, a.founder = a.gaps[:0], a.drawType(); a.taken(seed) || !a.found(seed) {
		return
	}
	if a.loose = append(a.loose[:0], p.Near(seed)...); p.Tabled() {
		a.loose = p.Absentees(a.loose[:0])
	}
	r, won := a.gaps[0].route, a.prize(seed)
	a.loose = slices.DeleteFunc(a.loose, a.taken)
	for _, share := range [...]float64{0.25, 0.5, 1} { // the best bargains first
		won += a.gather(r, share)
	}
	if float64(p.Cost().Minus(before).Distance)-won < allowance && p.Conforms(r) {
		a.keep()
	} else {
		p.Undo()
	}
}

// taken reports whether a customer is anything but optional and unserved.
func (a *annealer) taken(c int32) bool { return !a.plan.Missed(c) || !a.plan.Optional(c) }

// gather puts on a route the loose customers who cost less than a share of their prizes, and returns the prizes won.
func (a *annealer) gather(r int, share float64) (won float64) {
	p, s := a.plan, &a.insertion
	a.loose = slices.DeleteFunc(a.loose, func(c int32) bool {
		s.Begin(p, c, plan.Strict(), int64(min(share*a.prize(c), plan.Unlimited)))
		if s.Along(r, 0, p.Size(r)); s.Apply() {
			won += a.prize(c)
		}
		return s.Found()
	})
	return won
}
