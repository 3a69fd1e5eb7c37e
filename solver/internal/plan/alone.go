package plan

// impossible is the cost of a route for an order that no way was found to serve.
var impossible = Cost{Distance: forbidden, Overload: 1, Vehicles: 1}

// PriceAlone returns the cost of a route that serves one customer's order, on a vehicle of that type.
func (p *Plan) PriceAlone(c int32, t int) Cost {
	v := &p.Types[t]
	if p.orders == nil || p.orders[c].shape == nil {
		p.scratch.alone = append(p.scratch.alone[:0], c)
	} else {
		p.scratch.alone = p.orders[c].shape.alone(p, &p.orders[c], v, p.scratch.alone[:0])
	}
	if len(p.scratch.alone) == 0 {
		return impossible
	}
	return p.priceAfresh(v, p.scratch.alone)
}

// Open gives a customer's order a route of its own on a vehicle of that type. It returns the route, or Absent if no
// vehicle is idle or the route would not be feasible.
func (p *Plan) Open(c int32, t int) int {
	if !p.Idle(t) || p.Vehicles() >= p.Fleet || !p.PriceAlone(c, t).Feasible() {
		return Absent
	}
	r := p.Spare(t)
	p.Apply(Splice{r, 0, p.scratch.alone, r, 1})
	return r
}

// ServesAlone reports whether any vehicle, idle or not, could serve the customer's order on a route of its own. One
// that must follow other stops gets the benefit of the doubt.
func (p *Plan) ServesAlone(c int32) bool {
	for t := range p.Types {
		v := &p.Types[t]
		follows := v.head != nil && !p.AtHead(c) || p.needsDelivery() && p.hauls[c].takes
		if v.Count > 0 && p.Suits(t, c) && (follows || p.PriceAlone(c, t).Feasible()) {
			return true
		}
	}
	return false
}

// Alone tries a route of the order's own, on each type of which the fleet has a vehicle to spare.
func (s *Insertion) Alone() {
	for t := range s.plan.Types {
		s.AloneOn(t)
	}
}

// AloneOn tries a route of the order's own, if a vehicle of that type is idle.
func (s *Insertion) AloneOn(t int) {
	p, c := s.plan, s.lead
	if !p.Idle(t) || !p.Suits(t, c) {
		return
	}
	v := &p.Types[t]
	if s.shape == nil && v.Fixed+v.leastFor(p.Dist(v.start.Stop, c)+p.Dist(c, v.end.Stop)) >= s.Price {
		return
	}
	price := s.priceOf(p.PriceAlone(c, t))
	if stops := p.scratch.alone; price < s.Price && len(stops) > 0 && p.arcs.admitAll(v.start.Stop, stops, v.end.Stop) {
		r := p.Spare(t)
		s.takeSplice(Splice{r, 0, stops, r, 1}, price)
	}
}
