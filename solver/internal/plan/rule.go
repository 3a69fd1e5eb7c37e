package plan

// A rule prices what the first test leaves out. It exists only where the instance uses it. It keeps its sums by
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
	for _, adopt := range []func(*Space) rule{newTariff, newSkillRule, newStopLimit, newLoadRule, newTimetable} {
		if r := adopt(s); r != nil {
			s.further = append(s.further, r)
		}
	}
	s.findKin()
}

func (s *Space) forkRules() (rules []rule) {
	for _, r := range s.further {
		rules = append(rules, r.fork())
	}
	return rules
}

// Amended reports whether any rule can find fault with a move that passes the first test, or price it otherwise.
func (s *Space) Amended() bool { return len(s.further) > 0 || len(s.Types) > 1 }

// A draft is a route that a move would make. It serves at least one customer.
type draft struct {
	vehicle *Vehicle
	head    []Visit // from the start
	middle  []int32
	tail    []Visit // to the end
	first   Cost    // by the first test
}

// last returns the stop at which the head ends, and next the one at which the tail begins.
func (d *draft) last() int32 { return d.head[len(d.head)-1].Stop }
func (d *draft) next() int32 { return d.tail[0].Stop }
func (d *draft) end() int32  { return d.tail[len(d.tail)-1].Stop }

func (p *Plan) draft(v *Vehicle, head []Visit, middle []int32, tail []Visit, first Cost) *draft {
	d := &p.scratch.draft
	d.vehicle, d.head, d.middle, d.tail, d.first = v, head, middle, tail, first
	return d
}

func (p *Plan) amend(d *draft) Cost {
	cost := d.first
	for i := 0; i < len(p.rules) && cost.Vehicles > 0; i++ {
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
	return p.amend(p.draft(route.vehicle, route.visits[:end], nil, route.visits[end:], first))
}

func (p *Plan) resum(route *route, head, tail int) {
	for _, r := range p.rules {
		r.refresh(route.vehicle, route.visits, head, tail)
	}
}

func appendStops(list []int32, visits []Visit) []int32 {
	for i := range visits {
		list = append(list, visits[i].Stop)
	}
	return list
}
