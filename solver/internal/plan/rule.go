package plan

// A rule prices what the first test leaves out. It exists only where the instance uses it. It may keep sums by
// customer: those of the route up to each, and those from each on, which may depend on no more of the vehicle than
// makes it [kin].
type rule interface {
	// fork returns the rule with sums of its own, for a new plan.
	fork() rule
	// refresh brings the sums of a route up to date. Those up to position head, and those from position tail, are good.
	refresh(v *Vehicle, visits []Visit, head, tail int)
	// amend returns the cost of a route, given its cost so far. Only the tariff, which comes first, may lower it.
	amend(d *draft, cost Cost) Cost
}

// adoptRules asks each rule whether the day needs it, the quickest to price first.
func (s *Space) adoptRules() {
	s.adopt(newTariff, newSkillRule, newStopLimit, newLoadRule, newTimetable, newBundleRule, newTripLoads,
		newReleaseRule, newTripRule, newPositionRule, newBackhaulRule, newSequenceRule, newGoodsRule)
	s.charging = len(s.further)
	s.adopt(newHandovers, newArranger, newOvertime, newFairness) // each prices the duty that those before it found
	s.findKin()
}

func (s *Space) adopt(rules ...func(*Space) rule) {
	for _, newRule := range rules {
		if r := newRule(s); r != nil {
			s.further = append(s.further, r)
		}
	}
}

func (p *Plan) forkRules() {
	p.outline = newOutline(p.Space)
	for _, r := range p.further {
		r = r.fork()
		switch p.rules = append(p.rules, r); r := r.(type) {
		case *loadRule:
			p.cargo = r
		case *bundleRule:
			p.bundles = r
		}
	}
}

// sumless is part of a rule that keeps no sums, and walks each route that it is asked about.
type sumless struct{}

func (sumless) refresh(*Vehicle, []Visit, int, int) {}

// A ban is a rule that no search may bend. It counts a route's breaches.
type ban func(*draft) int64

func (b ban) fork() rule                        { return b }
func (ban) refresh(*Vehicle, []Visit, int, int) {}
func (b ban) amend(d *draft, cost Cost) Cost    { return d.forbid(cost, b(d)) }

// A charge is a rule that puts a price on a route, in ticks.
type charge func(*draft) float64

func (c charge) fork() rule                        { return c }
func (charge) refresh(*Vehicle, []Visit, int, int) {}

func (c charge) amend(d *draft, cost Cost) Cost {
	cost.Distance += lump(c(d))
	return cost
}

// lump rounds a price, and keeps one that the scale was not chosen for from overflowing.
func lump(price float64) int64 { return int64(min(price+0.5, 1<<(lumpBits+6))) }

// Amended reports whether any rule can find fault with a move that passes the first test, or price it otherwise.
func (s *Space) Amended() bool { return len(s.further) > 0 || len(s.Types) > 1 }

func (p *Plan) amend(d *draft) Cost {
	cost := d.first
	for i := 0; i < len(p.rules) && cost.Vehicles > 0; i++ {
		if i == p.charging {
			d.uncharged = cost.Distance
		}
		cost = p.rules[i].amend(d, cost)
	}
	return cost
}

// priceRich returns the cost of a route that keeps its head, serves the middle, and goes on along another route.
func (p *Plan) priceRich(route *route, after int, middle []int32, other *route, from int) Cost {
	v := route.vehicle
	if v.kin != other.vehicle.kin { // what is known of the tail holds for another vehicle
		p.scratch.middle = appendStops(append(p.scratch.middle[:0], middle...), other.visits[from:len(other.visits)-1])
		middle, other, from = p.scratch.middle, &v.parked, 1
	}
	first := p.firstTest(v, &route.visits[after], middle, other, from)
	return p.amend(p.draft(v, route.visits[:after+1], middle, other.visits[from:], first))
}

// reprice brings every rule's sums of a route up to date, and returns its cost.
func (p *Plan) reprice(route *route, head, tail int, first Cost) Cost {
	p.resum(route, head, tail)
	end := len(route.visits) - 1
	d := p.draft(route.vehicle, route.visits[:end], nil, route.visits[end:], first)
	cost := p.amend(d)
	if route.charges = 0; p.charging < len(p.rules) && cost.Vehicles > 0 && cost.Feasible() && p.customers > fewStops {
		route.charges = cost.Distance - d.uncharged
	}
	return cost
}

func (p *Plan) resum(route *route, head, tail int) {
	if p.outline != nil {
		p.outline.draw(route.vehicle, route.visits)
	}
	if p.docks != nil {
		head, tail = p.offDocks(route.visits, route.visits, head, tail)
	}
	for _, r := range p.rules {
		r.refresh(route.vehicle, route.visits, head, tail)
	}
}
