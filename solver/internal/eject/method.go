// Package eject empties routes by an ejection pool (Nagata and Bräysy, 2009). The customers of one route go into a
// pool. Each is put back where it fits; or squeezed in, and the damage mended; or put in at the cost of ejecting others,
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
		{Name: "ejected", Summary: "most customers ejected to make room for one", Default: 3, Min: 1, Max: 8, Whole: true},
		{Name: "shakes", Summary: "random moves tried after an ejection", Default: 300, Max: 100_000, Whole: true},
		{Name: "near", Summary: "neighbours with which a squeeze tries moves", Default: 40, Min: 1, Max: 64, Whole: true},
		{Name: "x1", Max: 1e9}, {Name: "x2", Max: 1e9}, {Name: "x3", Max: 1e9}, {Name: "x4", Max: 1e9},
	},
	New: func(params map[string]float64) search.Method { return New(params) },
}

// routesDrawn is how many routes are looked at to choose one to empty.
const routesDrawn = 6

// A Remover is the method. An attempt lasts from turn to turn, for as long as the starts are no better than its own.
type Remover struct {
	shakes         int
	x1, x2, x3, x4 float64

	plan     *plan.Plan
	goal     vrp.Score // what the attempt must improve on
	pool     []int32
	failures []int // by customer: one more than the times that it found no room
	dice     search.Dice
	work     int // moves priced since the budget was last charged
	best     search.Best

	squeezer squeezer
	ejector  ejector
	move     move

	Tries, Smallest int
}

// New returns a remover, given a value for each parameter of the Definition.
func New(params map[string]float64) *Remover {
	return &Remover{
		shakes:   int(params["shakes"]),
		squeezer: squeezer{near: int(params["near"]), balance: 1},
		ejector:  ejector{most: int(params["ejected"])},
		x1:       params["x1"], x2: params["x2"], x3: params["x3"], x4: params["x4"],
	}
}

// Search removes routes for one turn.
func (m *Remover) Search(t *search.Turn) {
	m.dice = search.Dice(t.Rand.Uint64())
	m.best.Reset(t.Plan.Score())
	defer m.best.Flush(t)
	if !m.canResume(t.Plan) && !m.begin(t.Plan) {
		t.Idle = true
		return
	}
	for t.Budget.Spend(m.steps()) {
		m.placeNext()
		if len(m.pool) > 0 {
			continue
		}
		m.best.Offer(m.plan)
		if !m.begin(m.plan) {
			return
		}
	}
}

func (m *Remover) steps() int {
	steps := 1 + m.work/500
	m.work %= 500
	return steps
}

// canResume reports whether the attempt under way is still worth more than a new one from the start.
func (m *Remover) canResume(start *plan.Plan) bool {
	return m.plan != nil && m.plan.Space == start.Space && len(m.pool) > 0 &&
		!m.plan.Constrained() && !start.Constrained() &&
		m.goal.Unserved <= start.Unserved() && m.goal.Vehicles <= start.Vehicles()
}

// begin starts an attempt on a feasible plan, and reports whether there is anything to attempt.
func (m *Remover) begin(p *plan.Plan) bool {
	m.plan, m.goal, m.pool = p, p.Score(), p.Absentees(m.pool[:0])
	m.failures = slices.Grow(m.failures[:0], len(p.Stops))[:len(p.Stops)]
	for c := range m.failures {
		m.failures[c] = 1
	}
	if len(m.pool) == 0 && p.Instance.Objective == vrp.Fleet && p.Vehicles() > fewestVehicles(p) {
		m.dropRoute()
	}
	p.Commit()
	m.Tries, m.Smallest = 0, len(m.pool)
	return len(m.pool) > 0
}

// fewestVehicles returns how many vehicles the load alone needs.
func fewestVehicles(p *plan.Plan) int {
	var load int64
	for r := range p.Routes() {
		load += p.RouteLoad(r)
	}
	return int(max(1, (load+p.Capacity-1)/max(1, p.Capacity)))
}

// dropRoute empties into the pool the shortest of a few routes drawn at random, of those with no fixed arc.
func (m *Remover) dropRoute() {
	p, drop := m.plan, plan.Absent
	pinned := func(v plan.Visit) bool { return p.Pinned(v.Stop) }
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

// placeNext serves the customer who came into the pool last.
func (m *Remover) placeNext() {
	c := m.pool[len(m.pool)-1]
	m.pool = m.pool[:len(m.pool)-1]
	if !m.insert(c) && !m.squeeze(c) {
		m.failures[c]++
		m.Tries++
		if !m.eject(c) {
			m.pool = slices.Insert(m.pool, 0, c)
		}
		m.shake(c)
	}
	m.Smallest = min(m.Smallest, len(m.pool))
	m.plan.Commit()
}

func (m *Remover) insert(c int32) bool {
	var s plan.Insertion
	s.Begin(m.plan, c, plan.Strict(), plan.Unlimited)
	s.Everywhere()
	m.work += m.plan.Customers()
	if s.Found() {
		m.plan.Insert(c, s.Route, s.After)
	}
	return s.Found()
}

func (m *Remover) Pool() int { return len(m.pool) }
