package seed

import "github.com/caravan/caravan/solver/internal/plan"

// Thin takes off a feasible plan the optional customers, and the whole routes of them, that cost more than their
// prizes. It reports whether there were any, and commits.
func Thin(p *plan.Plan) (thinned bool) {
	if !p.Selective() {
		return false
	}
	before := p.Unserved()
	for r := range p.Routes() {
		for at := p.Size(r); at > 0; at-- {
			if !pays(p, r, at, at) {
				p.Remove(r, at, 1, nil)
			}
		}
		if p.Size(r) > 0 && !pays(p, r, 1, p.Size(r)) {
			empty(p, r)
		}
	}
	p.Commit()
	return p.Unserved() > before
}

// pays reports whether the customers between two positions of a route are worth serving, or must be served.
func pays(p *plan.Plan, r, first, last int) bool {
	var prizes float64
	for _, v := range p.Visits(r)[first : last+1] {
		if !p.Optional(v.Stop) || p.Pinned(v.Stop) {
			return true
		}
		prizes += p.Worth(v.Stop).Prize
	}
	move := plan.Splice{Route: r, After: first - 1, Tail: r, From: last + 1}
	price := p.Price(move)
	saves := float64(-price.Distance) > prizes || p.FleetFirst() && price.Vehicles < 0
	return !saves || !price.Feasible() || !p.Allows(move)
}
