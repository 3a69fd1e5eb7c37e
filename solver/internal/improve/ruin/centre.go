package ruin

import "github.com/caravan/caravan/solver/internal/plan"

const (
	brokenShare = 0.5 // of the ruins of an infeasible plan, those aimed at a broken route
	roughShare  = 0.2 // of the others, those aimed at a long leg
	legsDrawn   = 12  // to find a long one
)

// centre draws the customer to ruin around, with a bias to where the plan is broken or rough.
func (a *annealer) centre() int32 {
	switch {
	case len(a.broken) > 0 && a.dice.Float() < brokenShare:
		return a.orAnyone(a.culprit(a.broken[a.dice.Below(len(a.broken))]))
	case a.dice.Float() < roughShare:
		return a.orAnyone(a.onLongLeg())
	default:
		return a.anyone()
	}
}

func (a *annealer) anyone() int32 { return int32(1 + a.dice.Below(a.plan.Customers())) }

func (a *annealer) orAnyone(c int32) int32 {
	if a.plan.IsReload(c) {
		return a.anyone()
	}
	return c
}

// culprit draws a customer who may be to blame for a broken route. If it is late, those are the ones between the last
// wait and the first lateness.
func (a *annealer) culprit(r int) int32 {
	visits := a.plan.Visits(r)
	first, last := 1, len(visits)-2
	for i := 1; i <= last && a.plan.RouteCost(r).Warp > 0; i++ {
		if stop := &a.plan.Stops[visits[i].Stop]; visits[i].WarpBefore > 0 {
			last = i
		} else if visits[i].Leave == stop.Open+stop.Service {
			first = i
		}
	}
	return visits[first+a.dice.Below(last-first+1)].Stop
}

// onLongLeg returns an end of the longest of a few legs between customers. Most of what can be saved is on a few.
func (a *annealer) onLongLeg() int32 {
	end, longest, side := a.anyone(), int32(0), a.dice.Below(2)
	for range legsDrawn {
		if r, at := a.plan.Where(a.anyone()); r != plan.Absent && at < a.plan.Size(r) {
			if visits := a.plan.Visits(r); visits[at].Leg > longest {
				end, longest = visits[at+side].Stop, visits[at].Leg
			}
		}
	}
	return end
}
