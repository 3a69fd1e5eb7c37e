package ruin

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
)

// The chances, one in so many, that a step tries to serve a customer who is waiting, or one who is remote.
const admissionOdds, remoteOdds = 4, 64

// drawUnserved returns the customer whom this step should try to serve, or 0 if it is an ordinary one.
func (a *annealer) drawUnserved() int32 {
	switch w := &a.crowd; {
	case len(w.waiting)+len(w.remote) == 0 || !a.plan.Cost().Feasible():
		return 0
	case len(w.waiting) > 0 && a.dice.Below(admissionOdds) == 0:
		return w.draw(a.plan, &a.dice)
	case len(w.remote) > 0 && a.dice.Below(remoteOdds) == 0:
		return w.remote[a.dice.Below(len(w.remote))]
	default:
		return 0
	}
}

// admit ruins a feasible plan around an unserved customer, and lets it and other unserved ones compete for the room.
func (a *annealer) admit(guest int32, allowance float64) {
	p, before := a.plan, a.plan.Cost()
	a.makeRoom(guest)
	margin := -a.crowd.unrest * math.Log(1-a.dice.Float())
	loss, placed := a.placeAll(margin)
	change := p.Cost().Minus(before)
	if placed && change.Feasible() && a.welcome(loss, change, allowance, margin) && p.Conforms(p.Touched()...) {
		a.crowd.update(p, loss, a.loose, a.guests)
		a.keep()
	} else {
		p.Undo()
	}
}

// placeAll serves the loose customers that it can, and returns how much more is lost than before the ruin. It gives up
// as soon as that passes the margin.
func (a *annealer) placeAll(margin float64) (loss plan.Loss, placed bool) {
	p := a.plan
	for _, c := range a.guests {
		loss = loss.Minus(p.Worth(c))
	}
	for _, c := range a.loose {
		if p.Met(c) || a.found(c) || p.Place(c) {
			continue
		}
		if loss = loss.Plus(p.Worth(c)); loss.Rank() > 0 && a.crowd.weigh(loss) > margin || p.Pinned(c) {
			return loss, false
		}
	}
	return loss, true
}

// welcome reports whether to keep an admission. One that serves more always is.
func (a *annealer) welcome(loss plan.Loss, change plan.Cost, allowance, margin float64) bool {
	switch {
	case loss.Rank() < 0:
		return true
	case a.plan.Vehicles() > a.fleet:
		return false
	case a.crowd.unrest == 0 || !a.swapped():
		return loss.Rank() == 0 && float64(change.Distance)+a.boom*loss.Prize < allowance
	}
	bulk := a.bulkGained()
	if loss.Rank() > 0 {
		bulk = max(0, bulk) // serving less always leaves room
	}
	expense := a.crowd.unrest * (float64(change.Distance) + loss.Prize) / (lenience * allowance)
	return a.crowd.weigh(loss)+bulkWeight*bulk+expense < margin
}

// swapped reports whether the step has changed who is served.
func (a *annealer) swapped() bool {
	return slices.ContainsFunc(a.loose, func(c int32) bool { return a.plan.Met(c) == slices.Contains(a.guests, c) })
}

func (a *annealer) bulkGained() (sum float64) {
	for _, c := range a.loose {
		if a.plan.Met(c) {
			sum += a.plan.Bulk(c)
		}
		if !slices.Contains(a.guests, c) {
			sum -= a.plan.Bulk(c)
		}
	}
	return sum
}
