package solver

import (
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/vrp"
)

// likeliestPlaces is how many places beside its neighbours an order is tried at first.
const likeliestPlaces = 24

// A Move is a change that a [Plan] has priced, and that makes no route break a rule that it kept. It is good until
// the plan changes.
type Move struct {
	// Change is what the move adds to each part of the plan's score. [vrp.Objective.Compare] ranks two moves by it, and
	// a move is an improvement if it ranks before the zero score.
	Change vrp.Score

	plan    *Plan
	version int
	splices [2]plan.Splice
	count   int // of the splices
	vehicle int // the type, if the first splice opens a route
}

// Insertion prices a place for the unserved order of c: the best beside its neighbours, on the routes that the trial
// has changed, or on an idle vehicle. Only if there is none does it look further. It returns false if the order is
// served, or if it finds no place. An optional order gets a place even if its prize does not pay for it.
func (p *Plan) Insertion(c int) (Move, bool) {
	if !p.seek(c) {
		return Move{}, false
	}
	routes, s := p.routes, &p.insertion
	s.Likeliest(likeliestPlaces, -1)
	for _, r := range routes.Touched() {
		if size := routes.Size(r); size > 0 {
			s.Along(r, 0, size)
		}
	}
	if !s.Found() && routes.Tabled() {
		s.Everywhere()
	}
	if !s.Found() || !routes.FleetFirst() {
		s.Alone()
	}
	if !s.Found() && !routes.Tabled() {
		s.Everywhere()
	}
	return p.found()
}

// InsertionWith is [Plan.Insertion] on one route alone, the one that serves the other customer.
func (p *Plan) InsertionWith(c, other int) (Move, bool) {
	r, _, served := p.where(other)
	if !p.seek(c) || !served {
		return Move{}, false
	}
	p.insertion.Along(r, 0, p.routes.Size(r))
	return p.found()
}

// seek starts the search for a place, and reports whether c's order needs one.
func (p *Plan) seek(c int) bool {
	if !p.isCustomer(c) || p.routes.Met(int32(c)) {
		return false
	}
	p.insertion.Begin(p.routes, p.routes.Lead(int32(c)), plan.Strict(), plan.Unlimited)
	return true
}

func (p *Plan) found() (Move, bool) {
	s := &p.insertion
	if !s.Found() {
		return Move{}, false
	}
	splice, price := s.Splice(), plan.Cost{Distance: s.Price}
	if p.routes.Size(s.Route) == 0 {
		price.Vehicles = 1
	}
	return Move{
		Change: p.routes.ScoreOf(price, plan.Loss{}.Minus(p.routes.Gain(splice))),
		plan:   p, version: p.version, splices: [2]plan.Splice{splice}, count: 1, vehicle: p.routes.Type(s.Route),
	}, true
}

// Join prices the 2-opt move after which b comes straight after a. Two routes exchange their tails. On one route, where
// a must come first, the stretch from the stop after a to b is turned round. It returns false if there is no such
// move, or if it would break a rule or a constraint.
func (p *Plan) Join(a, b int) (Move, bool) {
	r, i, servedA := p.where(a)
	other, j, servedB := p.where(b)
	if !servedA || !servedB || r == other && j <= i+1 {
		return Move{}, false
	}
	m := Move{plan: p, version: p.version, count: 2, splices: [2]plan.Splice{
		{Route: r, After: i, Tail: other, From: j}, {Route: other, After: j - 1, Tail: r, From: i + 1},
	}}
	if r == other {
		m.count, m.splices[0].From = 1, j+1
		m.splices[0].Middle = p.routes.Stretch(make([]int32, 0, j-i), r, j, i+1)
	}
	var total plan.Cost
	for _, splice := range m.splices[:m.count] {
		price := p.routes.Price(splice)
		if !price.Feasible() || !p.routes.Allows(splice) {
			return Move{}, false
		}
		total = total.Plus(price)
	}
	m.Change = p.routes.ScoreOf(total, plan.Loss{})
	return m, true
}

// Apply adds a move to the trial. It panics unless this plan has priced the move, and has not changed since.
func (p *Plan) Apply(m Move) {
	if m.plan != p || m.version != p.version {
		panic("solver: the move was not priced on the plan as it stands")
	}
	p.version++
	first := &m.splices[0]
	if p.routes.Size(first.Route) == 0 { // pricing other moves may have given the empty route another vehicle
		first.Route = p.routes.Spare(m.vehicle)
		first.Tail = first.Route
	}
	if len(first.Middle) == 1 {
		p.routes.Insert(first.Middle[0], first.Route, first.After)
	} else {
		p.routes.Apply(m.splices[:m.count]...)
	}
}
