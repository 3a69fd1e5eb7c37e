package warehouse

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

func (w *Warehouse) takeOffer(data []byte) {
	offer, err := subjects.Unmarshal[subjects.Offer](data)
	if err != nil {
		w.dropped.Garbage++
		return
	}
	a := w.enrol(offer.Actor, offer.Method)
	if a == nil {
		return
	}
	a.Sent++
	if offer.Turn != 0 && offer.Turn != a.turn.id {
		w.dropped.Late++
		return
	}
	switch s := w.check(offer.Routes, offer.Types, a); {
	case s == nil:
	case misstates(&offer, s):
		w.dropped.Misstated++
	case offer.Part:
		if w.acceptPart(s) {
			a.turn.lease.offered = s
		}
	default:
		w.takeWhole(s, offer.Turn != 0 && a.turn.trainee != nil)
	}
}

func misstates(offer *subjects.Offer, s *solution) bool {
	const tolerance = 1e-6
	right := math.Abs(offer.Distance-s.score.Distance) <= tolerance*max(1, s.score.Distance)
	return !right || offer.Vehicles != s.score.Vehicles
}

// takeWhole takes a solution to the whole instance. One that a post-optimiser sends comes of age when the turn ends.
func (w *Warehouse) takeWhole(s *solution, polished bool) {
	if isNew := w.pool.isNew(s); !isNew && !polished {
		w.dropped.Repeated++
		return
	}
	if w.beats(s.score) {
		w.crown(s)
	}
	w.parts.consider(s)
	if polished {
		s.sender.turn.polished = s
	} else {
		w.store(s)
	}
}

// store puts a new solution in training, or among the adults if there is no post-optimiser.
func (w *Warehouse) store(s *solution) {
	if w.polishing() {
		w.pool.train(s)
	} else {
		w.pool.admit(s)
	}
}

func (w *Warehouse) polishing() bool {
	return slices.ContainsFunc(w.config.Searchers, func(s configs.Searcher) bool {
		return s.Role == configs.Polish && s.Fits(w.in.Customers()) && s.Active(w.clock.progress)
	})
}

// acceptPart reports whether routes may replace what their sender has on lease. If the shared plan would then be the
// best so far, it is the best from now on, whatever the part goes on to become.
func (w *Warehouse) acceptPart(part *solution) bool {
	l := part.sender.turn.lease
	switch {
	case !w.parts.honours(l):
		w.dropped.Late++
		return false
	case !l.allows(part, w.in.Objective):
		w.dropped.Infeasible++
		return false
	}
	if w.in.Objective == vrp.Cost || w.beats(l.scoreWith(part)) { // a cost is known only of the whole
		if whole := l.plan.with(l, part); w.beats(whole.score) {
			w.crown(whole)
		}
	}
	return true
}

// returnPart ends a lease. The part becomes current if that is set, else its last offer, or else stays as it was.
func (w *Warehouse) returnPart(l *lease, current *solution) {
	if !w.parts.honours(l) {
		return
	}
	part := cmp.Or(current, l.offered)
	l.plan.release(l, part)
	if part == nil {
		return
	}
	part.credit()
	w.parts.trails.note(part.Routes)
	if w.parts.snapshotDue(&w.clock) {
		if snapshot := l.plan.snapshot(part.sender); w.pool.isNew(snapshot) {
			w.store(snapshot)
		}
	}
}
