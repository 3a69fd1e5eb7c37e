package plan

// affordableLegs is the most legs worth working out, with no table, to try every absent customer at every place.
const affordableLegs = 10_000_000

// Place puts an absent customer at its cheapest feasible place on a route in use, or failing that on a spare route. It
// reports whether there was any; for an optional customer, any that its prize pays for. With no table it looks beside
// the customer's neighbours, and further only if it can afford to.
func (p *Plan) Place(c int32) bool {
	var s Insertion
	s.Begin(p, c, Strict(), p.Afford(c))
	if p.Tabled() {
		s.Everywhere()
	} else {
		s.Beside(p.Near(c))
	}
	if !s.Found() || p.Rich && !p.FleetFirst() {
		s.Alone()
	}
	if !s.Found() && !p.Tabled() && !p.Optional(c) && p.Unserved()*p.Customers() <= affordableLegs {
		s.Everywhere()
	}
	if s.Found() {
		p.Insert(c, s.Route, s.After)
	}
	return s.Found()
}

// Alone tries a route of the customer's own, on each type of which the fleet has a vehicle to spare.
func (s *Insertion) Alone() {
	for t := range s.plan.Types {
		s.AloneOn(t)
	}
}

// AloneOn tries a route of the customer's own, if a vehicle of that type is idle.
func (s *Insertion) AloneOn(t int) {
	p := s.plan
	if !p.Idle(t) || !p.Skilled(t, s.customer) {
		return
	}
	v := &p.Types[t]
	if v.Fixed+v.leastFor(p.Dist(v.start.Stop, s.customer)+p.Dist(s.customer, v.end.Stop)) >= s.Price {
		return
	}
	price := s.priceOf(p.PriceAlone(s.customer, t))
	if price < s.Price && p.arcs.admit(v.start.Stop, s.customer, v.end.Stop) {
		s.take(p.Spare(t), 0, price)
	}
}
