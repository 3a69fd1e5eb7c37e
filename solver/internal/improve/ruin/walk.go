package ruin

import (
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

const (
	// longestStray is the most steps in a row that the walk may spend on infeasible plans.
	longestStray = 500
	// longestLag is the same for plans that serve less than it has served before.
	longestLag = 5000
	// dearestReturn is the most that a plan may have risen by, in temperatures, on its way through infeasible ones. The
	// price of a breach climbs until it is mended, and in the end any mend would pass.
	dearestReturn = 15
)

// A walk knows how far the annealing has strayed from plans that are worth having.
type walk struct {
	best     search.Best
	lastGood plan.Snapshot // feasible, and serving as much as any plan before it
	goodCost int64         // its distance
	leash    float64       // how much more a plan may cost that has come back from being infeasible
	strayed  bool          // whether any since the last good plan has been
	broken   []int         // the routes that are late or overloaded
	astray   int           // steps since there were none
	lagging  int           // steps since the last good plan
}

// keep makes the plan the one that the walk goes on from.
func (a *annealer) keep() {
	a.plan.Commit()
	if a.findBroken(); len(a.broken) > 0 {
		a.strayed = true
		return
	}
	if a.astray = 0; a.crowd.lags() {
		return
	}
	if a.strayed && a.overpaid() {
		a.lastGood.Restore(a.plan)
	}
	a.lagging, a.crowd.deficit, a.strayed, a.goodCost = 0, plan.Loss{}, false, a.plan.Cost().Distance
	a.lastGood.Take(a.plan)
	a.best.Offer(a.plan)
	if a.plan.FleetFirst() {
		a.fleet = a.plan.Vehicles()
	}
}

// overpaid reports whether the plan costs too much more than the last good one, with nothing to show for it. On a rich
// day a dear mend may be the only way to a vehicle that pays once it is full.
func (a *annealer) overpaid() bool {
	p := a.plan
	return float64(p.Cost().Distance-a.goodCost) > a.leash && !p.Rich && p.Unserved() == 0 &&
		a.crowd.deficit == plan.Loss{} && (!p.FleetFirst() || p.Vehicles() == a.fleet)
}

// callBack returns a walk that has strayed for too long to its last good plan.
func (a *annealer) callBack() {
	a.astray, a.lagging = a.astray+batch, a.lagging+batch
	lost := len(a.broken) > 0 && a.astray > longestStray
	if !lost && (!a.crowd.lags() || a.crowd.unrest > 0 && a.lagging <= longestLag) {
		return
	}
	if a.lastGood.Restore(a.plan); a.crowd.lags() {
		a.crowd.begin(a.plan)
	}
	a.keep()
}

func (a *annealer) findBroken() {
	a.broken = a.broken[:0]
	if a.plan.Cost().Feasible() {
		return
	}
	for r := range a.plan.Routes() {
		if !a.plan.RouteCost(r).Feasible() {
			a.broken = append(a.broken, r)
		}
	}
}
