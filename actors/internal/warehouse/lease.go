package warehouse

import (
	"slices"
	"time"

	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// A lease is a part of a shared plan that one turn may change.
type lease struct {
	plan    *sharedPlan
	round   *round // nil if the plan is not divided in rounds
	number  uint64
	routes  []*route
	start   *solution            // those routes
	idle    []subjects.Allowance // the vehicles that it has from the garage
	terms   subjects.Lease
	length  time.Duration
	offered *solution
}

func (l *lease) hold(customers []int) {
	for _, stop := range customers {
		if !l.plan.in.IsDepot(stop) {
			l.plan.holder[stop] = l.number
		}
	}
}

func (l *lease) holds(stop int) bool { return l.plan.holder[stop] == l.number }

func (l *lease) holdsArc(a vrp.Arc) bool {
	return (a.From == 0 || l.holds(a.From)) && (a.To == 0 || l.holds(a.To))
}

// allows reports whether feasible routes keep to the lease, and are worse than its own only as an annealing may be.
func (l *lease) allows(part *solution, objective vrp.Objective) bool {
	for _, stops := range part.Routes {
		if slices.ContainsFunc(stops, func(stop int) bool { return !l.holds(stop) && !l.plan.in.IsDepot(stop) }) {
			return false
		}
	}
	return l.hasVehiclesFor(part) && compareFirm(objective, part.score, l.start.score) <= 0
}

func (l *lease) hasVehiclesFor(part *solution) bool {
	if len(l.plan.in.Types) == 0 {
		return l.plan.in.Vehicles == 0 || part.score.Vehicles <= l.terms.Vehicles
	}
	left := countsOf(l.terms.Fleet)
	for _, t := range part.Types {
		if left[t]--; left[t] < 0 {
			return false
		}
	}
	return true
}

// scoreWith returns the score of the plan with part in the place of the leased routes, to within rounding. It leaves
// the cost as it is, for that of a part is lost among the prizes of all the customers outside it.
func (l *lease) scoreWith(part *solution) vrp.Score {
	whole, before := l.plan.score, l.start.score
	whole.Priority += part.score.Priority - before.Priority
	whole.Unserved += part.score.Unserved - before.Unserved
	whole.Vehicles += part.score.Vehicles - before.Vehicles
	whole.Distance += part.score.Distance - before.Distance
	return whole
}
