package ruin

import (
	"math"

	"github.com/caravan/caravan/solver/internal/improve/eject"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Temper describes a method for a fleet whose shifts are so full that no feasible step can change the shape of a plan.
// It melts the plan until many routes are late, and raises the price of that as it cools. An ejection pool then mends
// what is still broken, and an ordinary annealing sets the plan.
var Temper = search.Definition{
	Name:    "temper",
	Summary: "reshapes a plan whose shifts are nearly full, by way of late and overloaded ones",
	Params: []search.Param{
		{Name: "full", Summary: "share of the shifts that must be work, or it is idle", Default: 0.88, Max: 1},
		{Name: "ample", Summary: "seconds for each customer that a turn must have, or it is idle", Max: 1000},
	},
	Rich: true,
	New: func(params map[string]float64) search.Method {
		return &temperer{annealer: newAnnealer(Definition.Defaults()), full: params["full"], ample: params["ample"]}
	},
}

const (
	// The shares of a turn at which the melting ends, and the mending.
	melted, mended = 0.65, 0.85
	// setting is the point of the annealing's schedule at which a mended plan joins it.
	setting = 0.3
	// fullest is the most that the shifts may be filled by the loss of a route, for that to be tried.
	fullest = 0.97
	// The melting goes from the first of these temperatures, in mean legs, to the last. Meanwhile the logarithm of the
	// weights over the natural ones goes from the first level to the last.
	firstHeat, lastHeat   = 6.0, 2.5
	firstLevel, lastLevel = 1.5, 3.5
)

type temperer struct {
	annealer    *annealer
	full, ample float64

	fleet, turns int // that of the last turn, and how many before it had the same
}

func (m *temperer) Search(t *search.Turn) {
	p, full := t.Plan, busy(t.Plan)
	if t.Idle = !temperable(p) || full < m.full || t.Cooling.Effort < m.ample; t.Idle {
		return
	}
	if m.mayDrop(p, full) {
		dropRoute(p)
	}
	m.annealer.melt(t.Stage(melted))
	for r := range p.Routes() {
		p.Shed(r, nil)
	}
	if eject.Serve(t.Stage(mended)) {
		t.Yield(p.Solution())
		last := t.Stage(1)
		last.Cooling = search.Cooling{From: setting, To: 1}
		m.annealer.Search(last)
	}
}

func temperable(p *plan.Plan) bool {
	return !p.Rich && !p.Constrained() && p.FleetFirst() && p.Unserved() == 0
}

// mayDrop reports whether to try for one vehicle fewer: in every other turn, if loads and shifts have room for that.
func (m *temperer) mayDrop(p *plan.Plan, full float64) bool {
	if m.turns++; p.Vehicles() != m.fleet {
		m.fleet, m.turns = p.Vehicles(), 0
	}
	return m.turns%2 == 0 && m.fleet > eject.FewestVehicles(p) && full*float64(m.fleet)/float64(m.fleet-1) < fullest
}

// dropRoute forces the customers of the smallest route onto the others. It leaves out one who has no road to any.
func dropRoute(p *plan.Plan) {
	drop, weights := 0, plan.Weights{Overload: meanLeg(p) / p.MeanLoad(), Warp: p.Pace()}
	for r := range p.Routes() {
		if p.Size(r) < p.Size(drop) {
			drop = r
		}
	}
	var s plan.Insertion
	for _, c := range p.Remove(drop, 1, p.Size(drop), nil) {
		s.Begin(p, c, weights, plan.Unlimited)
		s.Everywhere()
		s.Apply()
	}
}

// melt walks on a schedule of its own, however long the plan stays broken.
func (a *annealer) melt(t *search.Turn) {
	a.begin(t)
	a.leash, a.fleet = math.Inf(1), a.plan.Vehicles()
	for t.Budget.Spend(batch) {
		used := t.Budget.Used()
		level := firstLevel + (lastLevel-firstLevel)*used
		a.weights = a.penalties.at(level, level)
		a.stir(a.leg * firstHeat * math.Pow(lastHeat/firstHeat, used))
	}
}
