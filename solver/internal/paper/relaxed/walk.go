package relaxed

import (
	"github.com/caravan/caravan/solver/internal/build/construct"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// ShrinkParam is the parameter for [Walk.Take].
var ShrinkParam = search.Param{
	Name: "shrink", Summary: "the share of turns that first try for one vehicle fewer", Default: 0.5, Max: 1,
}

// patience is the share of a turn in which a walk on one vehicle fewer must find a feasible plan.
const patience = 0.6

// A Walk is the frame of a search that moves one customer at a time to another route. It keeps the best feasible plan,
// bounds the fleet, and knows which routes have changed. Its zero value is ready.
type Walk struct {
	*search.Turn
	*search.Meter
	Penalties
	Best     search.Best
	Shortest int64 // the distance of the best plan

	fleet   int
	offered int   // the type of the empty route among the targets
	stamps  []int // by route; no two states of any routes ever have the same
	clock   int
	targets []int
}

// Take takes a turn. Roam searches from the plan as it finds it, for as long as [Walk.Goes]. With the chance shrink it
// is first set to work on one vehicle fewer, and if that comes to nothing it is called again on the start.
func (w *Walk) Take(t *search.Turn, shrink float64, roam func()) {
	p := t.Plan
	w.Turn, w.Meter = t, search.NewMeter(t.Budget)
	w.Best.Reset(p.Score())
	w.Shortest, w.offered = p.Cost().Distance, 0
	defer w.Best.Flush(t)
	construct.Complete(p)
	if w.offer(); p.Vehicles() == 0 {
		t.Idle = true
		return
	}
	if MayShrink(p) && t.Rand.Float64() < shrink {
		start := p.Solution()
		if Dissolve(p, w.shortRoute(), w.Weights, w.Meter) {
			w.Begin(p.Vehicles())
			roam()
		}
		p.Load(start)
	}
	if w.Charge(1) {
		w.Begin(Fleet(p.Space, w.Best.Score))
		roam()
	}
}

// shortRoute returns the shorter of two routes drawn at random.
func (w *Walk) shortRoute() int {
	p, used := w.Plan, usedRoutes(w.Plan, nil)
	a, b := used[w.Rand.IntN(len(used))], used[w.Rand.IntN(len(used))]
	if p.Size(b) < p.Size(a) {
		return b
	}
	return a
}

// Begin sets out from a plan that has been rebuilt, with at most so many vehicles.
func (w *Walk) Begin(fleet int) {
	w.fleet, w.stamps = fleet, w.stamps[:0]
	w.Commit()
}

// Goes reports whether to make another move. The idle types take it in turns to be open to it.
func (w *Walk) Goes() bool {
	for range w.Plan.Types {
		if w.offered = (w.offered + 1) % len(w.Plan.Types); w.Plan.Idle(w.offered) {
			break
		}
	}
	shrinking := w.fleet < Fleet(w.Plan.Space, w.Best.Score)
	return w.Charge(50) && !(shrinking && w.Budget.Used() > patience)
}

// Commit makes the changes to the plan permanent, and reports whether it is now the best of the turn.
func (w *Walk) Commit() bool {
	p := w.Plan
	w.stampNewRoutes()
	for _, r := range p.Touched() {
		w.clock++
		w.stamps[r] = w.clock
		w.Charge(4 * p.Size(r))
	}
	p.Commit()
	if !w.offer() {
		return false
	}
	w.fleet = Fleet(p.Space, w.Best.Score)
	return true
}

func (w *Walk) offer() bool {
	best := w.Best.Offer(w.Plan)
	if best {
		w.Shortest = w.Plan.Cost().Distance
	}
	return best
}

func (w *Walk) stampNewRoutes() {
	for len(w.stamps) < w.Plan.Routes() {
		w.clock++
		w.stamps = append(w.stamps, w.clock)
	}
}

// Stamp returns a number that changes whenever the route does, and is never zero. A later change has a greater one.
func (w *Walk) Stamp(r int) int { return w.stamps[r] }

// Now returns the greatest stamp so far.
func (w *Walk) Now() int { return w.clock }

// Removal prices taking a customer off its route. It reports false if it is on none, or the constraints forbid it.
func (w *Walk) Removal(c int32) (plan.Cost, bool) {
	p := w.Plan
	r, at := p.Where(c)
	if r == plan.Absent || p.Pinned(c) {
		return plan.Cost{}, false
	}
	move := plan.Splice{Route: r, After: at - 1, Tail: r, From: at + 1}
	return p.Price(move), p.Allows(move)
}

// Targets returns the routes of a customer's nearest neighbours, and an empty one if the fleet has any. Where there are
// no more routes than half of near, it returns them all. The list is good until the next call.
func (w *Walk) Targets(c int32, near int) []int {
	p := w.Plan
	if neighbours := p.Near(c); 2*p.Vehicles() <= near {
		w.targets = usedRoutes(p, w.targets[:0])
	} else {
		w.targets = nearRoutes(p, neighbours[:min(near, len(neighbours))], w.targets[:0])
	}
	if p.Vehicles() < w.fleet && p.Idle(w.offered) {
		w.targets = append(w.targets, p.Spare(w.offered))
		w.stampNewRoutes()
	}
	return w.targets
}
