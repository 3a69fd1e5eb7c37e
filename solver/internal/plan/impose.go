package plan

import "github.com/caravan/caravan/solver/vrp"

// Impose changes a feasible plan to keep the constraints, by feasible moves that add no vehicle, and binds it to them.
// It returns the arcs that it could not honour, and commits.
func (p *Plan) Impose(c vrp.Constraints) (givenUp []vrp.Arc) {
	if len(c.Fixed)+len(c.Prohibited) == 0 {
		return nil
	}
	p.arcs.prepare(1 + p.Customers())
	// What already holds is accepted first, so that mending the rest cannot undo it.
	toMake := p.accept(c.Fixed, p.Has, p.arcs.fix)
	toBreak := p.accept(c.Prohibited, func(arc vrp.Arc) bool { return !p.Has(arc) }, p.arcs.prohibit)
	givenUp = p.accept(toMake, p.makeArc, p.arcs.fix)
	givenUp = append(givenUp, p.accept(toBreak, p.breakArc, p.arcs.prohibit)...)
	p.Commit()
	return givenUp
}

// accept records each arc for which holds is true, and returns the others.
func (p *Plan) accept(arcs []vrp.Arc, holds func(vrp.Arc) bool, record func(from, to int32)) (rest []vrp.Arc) {
	for _, arc := range arcs {
		known := arc.From != arc.To && min(arc.From, arc.To) >= 0 && max(arc.From, arc.To) <= p.Customers()
		if known && holds(arc) {
			record(int32(arc.From), int32(arc.To))
		} else {
			rest = append(rest, arc)
		}
	}
	return rest
}

// makeArc makes the cheapest move that adds the arc.
func (p *Plan) makeArc(arc vrp.Arc) bool {
	if p.Has(arc) {
		return true
	}
	from, to, best := int32(arc.From), int32(arc.To), mend{plan: p}
	a, i := p.Where(from)
	b, j := p.Where(to)
	switch {
	case from != 0 && a == Absent || to != 0 && b == Absent:
	case from == 0:
		for r := range p.routes {
			best.offerRelocation(to, r, 0)
		}
	case to == 0:
		for r := range p.routes {
			best.offerRelocation(from, r, p.Size(r))
		}
	default:
		best.offerRelocation(to, a, i)
		best.offerRelocation(from, b, j-1)
		best.offerTails(a, i, b, j-1)
	}
	return best.apply()
}

// breakArc makes the cheapest move that takes the arc away.
func (p *Plan) breakArc(arc vrp.Arc) bool {
	if !p.Has(arc) {
		return true
	}
	from, to, best := int32(arc.From), int32(arc.To), mend{plan: p}
	p.arcs.prohibit(from, to)
	for _, c := range [...]int32{from, to} {
		for _, v := range p.Near(c) {
			if r, at := p.Where(v); r != Absent {
				best.offerRelocation(c, r, at-1)
				best.offerRelocation(c, r, at)
			}
		}
	}
	banned := &p.arcs.byStop[from].banned
	*banned = (*banned)[:len(*banned)-1]
	return best.apply()
}

// A mend is the cheapest feasible and allowed move of those offered.
type mend struct {
	plan  *Plan
	move  []Splice
	price int64
}

func (m *mend) offerRelocation(c int32, r, after int) {
	if m.plan.Size(r) > 0 {
		m.offer(m.plan.relocation(c, r, after))
	}
}

func (m *mend) offerTails(a, i, b, j int) {
	if a != b {
		m.offer([]Splice{{a, i, nil, b, j + 1}, {b, j, nil, a, i + 1}})
	}
}

func (m *mend) offer(move []Splice) {
	var price Cost
	for _, s := range move {
		price = price.Plus(m.plan.Price(s))
	}
	if move != nil && price.Feasible() && (m.move == nil || price.Distance < m.price) && m.plan.Allows(move...) {
		m.move, m.price = move, price.Distance
	}
}

func (m *mend) apply() bool {
	m.plan.Apply(m.move...)
	return m.move != nil
}

// relocation returns the move that puts a served customer after a position of a route, or nil if it is there already.
// It allocates, and so is no use to an inner loop.
func (p *Plan) relocation(c int32, r, after int) []Splice {
	switch from, at := p.Where(c); {
	case from != r:
		return []Splice{{from, at - 1, nil, from, at + 1}, {r, after, []int32{c}, r, after + 1}}
	case after < at-1:
		return []Splice{{r, after, p.Stretch([]int32{c}, r, after+1, at-1), r, at + 1}}
	case after > at:
		return []Splice{{r, at - 1, append(p.Stretch(nil, r, at+1, after), c), r, after + 1}}
	default:
		return nil
	}
}

// Stretch appends to a list the customers of a route from position first to position last, backwards if last is less.
func (p *Plan) Stretch(list []int32, r, first, last int) []int32 {
	visits, step := p.routes[r].visits, 1
	if last < first {
		step = -1
	}
	for i := first; i != last+step; i += step {
		list = append(list, visits[i].Stop)
	}
	return list
}

// Following appends to a list the count customers that come after a position of a route.
func (p *Plan) Following(list []int32, r, after, count int) []int32 {
	visits := p.routes[r].visits[after+1 : after+1+count]
	for i := range visits {
		list = append(list, visits[i].Stop)
	}
	return list
}
