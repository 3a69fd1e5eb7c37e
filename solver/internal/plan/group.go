package plan

import "slices"

// A group is the shape of an order that any one of its members meets.
type group struct{}

func (g group) along(s *Insertion, r, first, last int) { g.each(s, func() { s.Along(r, first, last) }) }
func (g group) likeliest(s *Insertion, count, skip int) {
	g.each(s, func() { s.Likeliest(count, skip) })
}

// each lets the search look for a place for each member, as it would for a single customer.
func (g group) each(s *Insertion, look func()) {
	s.shape = nil
	for _, c := range g.eligible(s.plan, s.order) {
		s.aim(c)
		look()
	}
	s.shape = g
}

// eligible returns the member that a fixed arc ends at, or else all.
func (group) eligible(p *Plan, o *order) []int32 {
	if p.Constrained() {
		if i := slices.IndexFunc(o.members, p.arcs.pins); i >= 0 {
			return o.members[i : i+1]
		}
	}
	return o.members
}

func (g group) alone(p *Plan, o *order, v *Vehicle, stops []int32) []int32 {
	var best int32
	var least float64
	members := g.eligible(p, o)
	for i, c := range members {
		if price := Strict().Of(p.priceAfresh(v, members[i:i+1])); i == 0 || price < least {
			best, least = c, price
		}
	}
	return append(stops, best)
}

// rivals reports whether two stops are of one group, and so never on one leg.
func (s *Space) rivals(a, b int32) bool {
	return s.orders[a].lead == s.orders[b].lead && s.orders[a].shape == group{}
}

// shareHomes lets the lead of each group count as near a depot as its nearest member.
func (s *Space) shareHomes() {
	for c := range s.orders {
		if o := &s.orders[c]; o.shape == (group{}) {
			s.homes[o.lead].trip = min(s.homes[o.lead].trip, s.homes[c].trip)
		}
	}
}
