package eject

import "github.com/caravan/caravan/solver/internal/plan"

const (
	// balanceStep is the factor by which a failed squeeze shifts weight to the rule that it could not restore.
	balanceStep = 1.01
	maxBalance  = 100
	// maxShift is the farthest that a squeeze moves a customer within its route.
	maxShift = 10
)

// A squeezer mends a plan that has had a customer forced into it. It looks at overload and lateness alone.
type squeezer struct {
	near    int
	balance float64 // the weight of lateness against overload, each measured in mean customers

	plan    *plan.Plan
	warp    float64 // what a tick of warp weighs, in ticks of overload
	best    candidate
	relief  float64 // the change in harm that best makes
	move    move
	priced  int
	natural float64
	space   *plan.Space
}

// squeeze forces a customer in where it does least harm, and mends the plan by the best moves out of broken routes. If
// that fails, the plan is as it was.
func (m *remover) squeeze(c int32) bool {
	p, s := m.plan, &m.squeezer
	s.prepare(p)
	defer func() { m.work += s.priced }()
	if !s.force(c) {
		return false
	}
	for !p.Cost().Feasible() {
		if !s.mend(m.brokenRoute(), m.dice.Below(p.Customers())) {
			s.rebalance()
			p.Undo()
			return false
		}
	}
	return true
}

// brokenRoute draws one of the infeasible routes.
func (m *remover) brokenRoute() int {
	drawn, seen := plan.Absent, 0
	for _, r := range m.plan.Touched() {
		if !m.plan.RouteCost(r).Feasible() {
			if seen++; m.dice.Below(seen) == 0 {
				drawn = r
			}
		}
	}
	return drawn
}

func (s *squeezer) prepare(p *plan.Plan) {
	if s.space != p.Space {
		demand, time := p.MeanLoad()*float64(max(1, p.Customers()-p.Unserved())), 1.0
		for r := range p.Routes() {
			for _, v := range p.Visits(r)[:p.Size(r)+1] {
				time += float64(v.Travel + p.Stops[v.Stop].Service)
			}
		}
		s.space, s.natural = p.Space, demand/time
	}
	s.plan, s.warp, s.priced = p, s.balance*s.natural, 0
}

func (s *squeezer) rebalance() {
	if left := s.plan.Cost(); float64(left.Overload) < s.natural*float64(left.Warp) {
		s.balance = min(s.balance*balanceStep, maxBalance)
	} else {
		s.balance = max(s.balance/balanceStep, 1.0/maxBalance)
	}
}

// harm returns that of a route with so much more load, and so much warp in all, by the first test.
func (s *squeezer) harm(r int, more, warp int64) float64 {
	return float64(s.plan.Excess(r, more)) + s.warp*float64(warp)
}

func (s *squeezer) harmOf(cost plan.Cost) float64 {
	return float64(cost.Overload) + s.warp*float64(cost.Warp)
}

func (s *squeezer) routeHarm(r int) float64 { return s.harmOf(s.plan.RouteCost(r)) }

// force inserts a customer where it does least harm.
func (s *squeezer) force(c int32) bool {
	// At these weights a tick of harm outweighs most distances, and no harm reaches the limit.
	const scale = 1 << 4
	var at plan.Insertion
	at.Begin(s.plan, c, plan.Weights{Overload: scale, Warp: scale * s.warp}, plan.Unlimited)
	at.Everywhere()
	s.priced += 2 * s.plan.Customers()
	return at.Apply()
}

// mend makes the move out of a route that lessens the harm most, or the first that ends it, looking from the position
// after skip on. It reports whether any move lessens the harm.
func (s *squeezer) mend(a, skip int) bool {
	p, harm := s.plan, s.routeHarm(a)
	slight := 1e-9 * (1 + harm)
	s.relief = -slight
	visits, size := p.Visits(a), p.Size(a)
	for k := 0; k < size && s.relief > slight-harm; k++ {
		i := 1 + (skip+k)%size
		without := s.harm(a, -p.Stops[visits[i].Stop].Demand, p.Warp(&visits[i-1], &visits[i+1]))
		if without < harm {
			s.tryCustomer(a, i, harm, without)
		}
	}
	if s.relief == -slight {
		return false
	}
	p.Apply(s.move.spell(p, s.best)...)
	return true
}

// tryCustomer offers the moves of a[i] with its neighbours, given the route's harm with it and without.
func (s *squeezer) tryCustomer(a, i int, harm, without float64) {
	near := s.plan.Near(s.plan.Visits(a)[i].Stop)
	for _, v := range near[:min(s.near, len(near))] {
		switch b, j := s.plan.Where(v); b {
		case plan.Absent:
		case a:
			s.tryShift(a, i, j)
		default:
			s.tryPair(a, i, b, j, harm+s.routeHarm(b), without)
		}
	}
}

// tryPair offers the moves that put a[i] beside b[j], or in its place. The two routes' harm is now before.
func (s *squeezer) tryPair(a, i, b, j int, before, without float64) {
	p := s.plan
	x, y := p.Visits(a), p.Visits(b)
	u, v := x[i].Stop, y[j].Stop
	s.priced += 10

	if load := p.Stops[u].Demand; without+s.harm(b, load, 0)-before < s.relief {
		s.offer(candidate{relocation, a, i, b, j - 1}, without+s.harm(b, load, p.WarpVia(&y[j-1], u, &y[j]))-before)
		s.offer(candidate{relocation, a, i, b, j}, without+s.harm(b, load, p.WarpVia(&y[j], u, &y[j+1]))-before)
	}
	shift := p.Stops[v].Demand - p.Stops[u].Demand
	if change := s.harm(a, shift, 0) + s.harm(b, -shift, 0) - before; change < s.relief {
		if change += s.warp * float64(p.WarpVia(&y[j-1], u, &y[j+1])); change < s.relief {
			s.offer(candidate{exchange, a, i, b, j}, change+s.warp*float64(p.WarpVia(&x[i-1], v, &x[i+1])))
		}
	}
	s.tryTails(candidate{tails, a, i, b, j - 1}, x, y, before)
	s.tryTails(candidate{tails, a, i - 1, b, j}, x, y, before)
}

func (s *squeezer) tryTails(c candidate, x, y []plan.Visit, before float64) {
	p, shift := s.plan, x[c.i].Load-y[c.j].Load
	if change := s.harm(c.b, shift, 0) + s.harm(c.a, -shift, 0) - before; change < s.relief {
		s.offer(c, change+s.warp*float64(p.Warp(&x[c.i], &y[c.j+1])+p.Warp(&y[c.j], &x[c.i+1])))
	}
}

// tryShift offers to move a[i] just beyond a[j].
func (s *squeezer) tryShift(a, i, j int) {
	if j < i-maxShift || j > i+maxShift || s.plan.RouteCost(a).Warp == 0 {
		return
	}
	if j < i {
		j--
	}
	c := candidate{relocation, a, i, a, j}
	s.priced += 20
	s.offer(c, s.warp*float64(s.plan.Price(s.move.spell(s.plan, c)[0]).Warp))
}

func (s *squeezer) offer(c candidate, change float64) {
	if change < s.relief {
		s.take(c, change)
	}
}

// take makes a move the best so far, if it still is once the further rules are counted.
func (s *squeezer) take(c candidate, change float64) {
	if s.plan.Amended() {
		change, s.priced = 0, s.priced+30
		for _, splice := range s.move.spell(s.plan, c) {
			change += s.harmOf(s.plan.Price(splice))
		}
	}
	if change < s.relief && (!s.plan.Constrained() || s.plan.Allows(s.move.spell(s.plan, c)...)) {
		s.best, s.relief = c, change
	}
}
