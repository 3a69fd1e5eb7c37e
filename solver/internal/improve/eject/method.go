// Package eject empties routes by an ejection pool (Nagata and Bräysy, 2009). The customers of one route go into a
// pool. Each is put back where it fits; or squeezed in, and the damage mended; or put in at the cost of ejecting
// those that have been easiest to place so far. Customers that a plan leaves unserved are handled the same way.
package eject

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "route-removal",
	Summary: "empties a route, or serves the unserved, by an ejection pool",
	Params: []search.Param{
		{Name: "ejected", Summary: "most customers ejected to make room for one", Default: 4, Min: 1, Max: 8, Whole: true},
		{Name: "shakes", Summary: "random moves tried after an ejection", Default: 1000, Max: 100_000, Whole: true},
		{Name: "heat", Summary: "temperature of those moves, in mean legs", Default: 0.2, Max: 1000},
		{Name: "near", Summary: "neighbours whose routes a customer may enter", Default: 20, Min: 1, Max: 64, Whole: true},
		{Name: "patience", Summary: "share of the run spent on an attempt that gets nowhere", Default: 1, Max: 1},
	},
	Rich: true,
	New:  func(params map[string]float64) search.Method { return newRemover(params) },
}

func newRemover(params map[string]float64) *remover {
	return &remover{
		shakes: int(params["shakes"]), heat: params["heat"], near: int(params["near"]),
		outlook:  outlook{patience: params["patience"]},
		squeezer: squeezer{near: int(params["near"]), balance: 1},
		ejector:  ejector{most: int(params["ejected"])},
	}
}

const (
	// routesDrawn is how many routes are looked at to choose one to empty.
	routesDrawn = 6
	// On a rich day the unserved are taken on only if they are few, or fewer than one customer in crowded.
	fewUnserved, crowded = 5, 12
	// movesPerStep converts moves priced to steps of the budget.
	movesPerStep = 500
)

// A remover is the method. An attempt lasts from turn to turn, for as long as the starts are no better than its own.
type remover struct {
	shakes, near int
	heat         float64

	plan     *plan.Plan
	goal     vrp.Score // what the attempt must improve on
	serving  bool      // whether it is for the unserved, and not to empty a route
	pool     []int32
	failures []int // by customer: one more than the times that it found no room
	outlook  outlook
	dice     search.Dice
	work     int // moves priced since the budget was last charged
	best     search.Best

	squeezer   squeezer
	ejector    ejector
	reshuffler reshuffler
	move       move
	routes     []int
}

func (m *remover) Search(t *search.Turn) {
	m.dice = search.Dice(t.Rand.Uint64())
	m.best.Reset(t.Plan.Score())
	if !m.canResume(t.Plan) && !m.begin(t.Plan, t.Progress) || m.outlook.hopeless(t.Progress) {
		t.Idle = true
		return
	}
	for t.Budget.Spend(m.steps()) && !m.outlook.hopeless(t.Progress) {
		if m.plan.Tied {
			m.reshuffle()
		} else {
			m.placeNext()
		}
		if m.outlook.note(len(m.pool), t.Progress) && m.plan.Score().Unserved <= m.goal.Unserved {
			m.best.Offer(m.plan)
			m.best.Flush(t)
		}
		if len(m.pool) == 0 && !m.begin(m.plan, t.Progress) {
			return
		}
	}
}

func (m *remover) steps() int {
	steps := 1 + m.work/movesPerStep
	m.work %= movesPerStep
	return steps
}

// canResume reports whether the attempt under way is still worth more than a new one from the start.
func (m *remover) canResume(start *plan.Plan) bool {
	return m.plan != nil && m.plan.Space == start.Space && len(m.pool) > 0 &&
		!m.plan.Constrained() && !start.Constrained() &&
		m.goal.Unserved <= start.Score().Unserved && m.goal.Vehicles <= start.Vehicles()
}

// begin starts an attempt on a feasible plan, and reports whether there is anything to attempt.
func (m *remover) begin(p *plan.Plan, progress float64) bool {
	m.plan, m.goal = p, p.Score()
	m.forgetFailures()
	m.pool = slices.DeleteFunc(p.Absentees(m.pool[:0]), m.beyondReach)
	if p.Rich && len(m.pool) > max(fewUnserved, p.Customers()/crowded) {
		m.pool = m.pool[:0] // not all will fit, and choosing among them is the annealing's work
		return false
	}
	m.serving = len(m.pool) > 0
	if !m.serving && vehiclesCount(p) && p.Vehicles() > FewestVehicles(p) {
		m.dropRoute()
	}
	p.Commit()
	m.outlook.begin(len(m.pool), p.Customers(), progress)
	return len(m.pool) > 0
}

func (m *remover) forgetFailures() {
	m.failures = slices.Grow(m.failures[:0], len(m.plan.Stops))[:len(m.plan.Stops)]
	for c := range m.failures {
		m.failures[c] = 1
	}
}

// beyondReach reports whether a customer is optional, or would stay in the pool for ever: no vehicle can serve
// it even alone.
func (m *remover) beyondReach(c int32) bool { return m.plan.Optional(c) || !m.plan.ServesAlone(c) }

// vehiclesCount reports whether they come first, or their fixed costs are most of what the plan costs.
func vehiclesCount(p *plan.Plan) bool {
	var fixed int64
	for t := range p.Types {
		fixed += int64(p.Out(t)) * p.Types[t].Fixed
	}
	return p.FleetFirst() || 2*fixed > p.Cost().Distance
}

// FewestVehicles returns how many vehicles the load alone needs.
func FewestVehicles(p *plan.Plan) int {
	var load int64
	for r := range p.Routes() {
		load += p.RouteLoad(r)
	}
	return int(max(1, p.VehiclesFor(load)))
}

// dropRoute empties into the pool the shortest of a few routes drawn at random, of those with no fixed arc or lock.
func (m *remover) dropRoute() {
	p, drop := m.plan, plan.Absent
	pinned := func(v plan.Visit) bool { return p.Pinned(v.Stop) || p.Locked(v.Stop) }
	for range routesDrawn {
		r := m.dice.Below(p.Routes())
		for p.Size(r) == 0 {
			r = m.dice.Below(p.Routes())
		}
		if (drop == plan.Absent || p.Size(r) < p.Size(drop)) && !slices.ContainsFunc(p.Visits(r), pinned) {
			drop = r
		}
	}
	if drop != plan.Absent {
		m.pool = p.Remove(drop, 1, p.Size(drop), m.pool)
	}
}

// pop takes out of the pool the customer who came into it last. Where the fleet may be too small for all, it takes any:
// the pool may never empty, and those at the bottom must get their chance.
func (m *remover) pop() int32 {
	last := len(m.pool) - 1
	i := last
	if m.serving {
		i = m.dice.Below(len(m.pool))
	}
	c := m.pool[i]
	m.pool[i], m.pool = m.pool[last], m.pool[:last]
	return c
}

// placeNext serves one customer of the pool, by the gentlest means that works.
func (m *remover) placeNext() {
	c := m.pop()
	if !m.insert(c) && !m.plan.Optional(c) && !m.squeeze(c) {
		m.failures[c]++
		m.outlook.fail(m.failures[c])
		if !m.eject(c) {
			m.pool = slices.Insert(m.pool, 0, c)
		}
		m.shake(c)
	}
	m.plan.Commit()
}

// insert serves a customer at its cheapest feasible place. Only an attempt to serve the unserved may add a route.
func (m *remover) insert(c int32) bool {
	var s plan.Insertion
	s.Begin(m.plan, c, plan.Strict(), m.plan.Afford(c))
	s.Everywhere()
	m.work += m.plan.Customers()
	if !s.Found() && m.serving {
		s.Alone()
	}
	return s.Apply()
}
