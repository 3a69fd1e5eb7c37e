package testday

import (
	"fmt"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// The exhaustive search is a second opinion: it reads the instance's fields, and calls nothing of the model's.

// MaxExhaustive is the most customers that [Optimum], [Servable] and [NewJudge] take.
const MaxExhaustive = 9

const (
	slack = 1e-6 // by which a limit may be passed
	noise = 1e-9 // by which two sums of the same terms may differ
)

// Optimum returns the best score that a plan of the day can have. Compare it with another by [Ties].
//
// It starts from a bound on each type's route through each set of customers, and searches the orders of only those sets
// that the best plan so far rests on.
func Optimum(in *vrp.Instance) vrp.Score {
	j := NewJudge(in)
	offers := make([][]*offer, len(j.fleet))
	for t, v := range j.fleet {
		offers[t] = v.offers()
	}
	for {
		best, settled := j.bestPlan(offers), true
		for p := &best; p.last != nil; p = p.rest {
			if !p.last.settled {
				p.last.settle(false)
				settled = false
			}
		}
		if settled && len(in.Types) == 0 && in.Objective != vrp.Cost {
			best.Cost = 0
		}
		if settled {
			return best.Score
		}
	}
}

// Servable reports, by index of stop, whether any feasible route serves a customer.
func Servable(in *vrp.Instance) []bool {
	var offers []*offer
	for _, v := range NewJudge(in).fleet {
		offers = append(offers, v.offers()...)
	}
	slices.SortStableFunc(offers, func(a, b *offer) int { return a.set.size() - b.set.size() })
	var served set
	for _, o := range offers {
		if o.set&^served == 0 {
			continue
		}
		if o.settle(true); o.score != nil {
			served |= o.set
		}
	}
	servable := make([]bool, len(in.Stops))
	for stop := range served.all() {
		servable[stop] = true
	}
	return servable
}

// Ties reports whether two scores are equally good, but for rounding. Under [vrp.Cost] it does not look beyond the
// cost, whose last bits decide between plans that cost the same.
func Ties(o vrp.Objective, a, b vrp.Score) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= 100*slack }
	switch {
	case a.Priority != b.Priority || a.Unserved != b.Unserved:
		return false
	case o == vrp.Cost:
		return near(a.Cost, b.Cost)
	default:
		return near(a.Distance, b.Distance) && (o == vrp.Distance || a.Vehicles == b.Vehicles)
	}
}

func customers(in *vrp.Instance) int {
	n := len(in.Stops) - 1 - in.ExtraDepots
	if n > MaxExhaustive {
		panic(fmt.Sprintf("testday: %d customers are too many for an exhaustive search", n))
	}
	return n
}

// A set has a bit for each of some customers.
type set uint

func setOf(stops ...int) (s set) {
	for _, stop := range stops {
		s |= 1 << (stop - 1)
	}
	return s
}

func (s set) has(stop int) bool { return s&setOf(stop) != 0 }
func (s set) size() int         { return bits.OnesCount(uint(s)) }

func (s set) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for s != 0 && yield(1+bits.TrailingZeros(uint(s))) {
			s &= s - 1
		}
	}
}

// A plan is a list of routes: the last, and the rest.
type plan struct {
	vrp.Score
	last *offer
	rest *plan
}

// bestPlan takes each offer, by type, at its word.
func (j *Judge) bestPlan(offers [][]*offer) plan {
	// plans[set] is the best way to serve exactly that set of customers with the vehicles so far, or nil.
	plans := make([]*plan, j.everyone+1)
	plans[0] = &plan{}
	for _, v := range j.fleet {
		plans[0].Cost += j.in.Fairness.Idle * float64(v.Count)
	}
	for t, v := range j.fleet {
		for left := min(v.Count, j.n); left > 0 && j.addVehicle(plans, offers[t]); {
			left--
		}
	}
	var best plan
	for served, p := range plans {
		if p == nil || j.hasRivals(set(served)) {
			continue
		}
		if score := j.leaveOthersOut(set(served), p.Score); served == 0 || better(j.in.Objective, score, &best.Score) {
			best = plan{score, p.last, p.rest}
		}
	}
	return best
}

// addVehicle lets each plan use one more route, and reports whether any gained by it.
func (j *Judge) addVehicle(plans []*plan, offers []*offer) (gained bool) {
	before := slices.Clone(plans)
	for _, o := range offers {
		others := j.everyone &^ o.set
		for part := others; o.score != nil; part = (part - 1) & others {
			if rest := before[part]; rest != nil {
				score := vrp.Score{
					Vehicles: rest.Vehicles + 1, Distance: rest.Distance + o.score.Distance,
					Cost: rest.Cost + o.score.Cost - j.in.Fairness.Idle,
				}
				if old := plans[part|o.set]; old == nil || better(j.in.Objective, score, &old.Score) {
					plans[part|o.set], gained = &plan{score, o, rest}, true
				}
			}
			if part == 0 {
				break
			}
		}
	}
	return gained
}

func (j *Judge) leaveOthersOut(served set, score vrp.Score) vrp.Score {
	for stop := range (j.everyone &^ served).all() {
		s, b := &j.in.Stops[stop], &j.bonds[stop]
		if b.standIn != 0 && b.standIn != stop || served&b.rivals != 0 {
			continue
		}
		if score.Priority += s.Priority; b.owner >= 0 {
			score.Priority += vrp.LockedPriority
		}
		if score.Cost += s.Prize; s.Prize == 0 {
			score.Unserved++
		}
	}
	return score
}

// better reports whether a is better than b, which may be nil.
func better(o vrp.Objective, a vrp.Score, b *vrp.Score) bool {
	switch {
	case b == nil:
		return true
	case a.Priority != b.Priority:
		return a.Priority < b.Priority
	case a.Unserved != b.Unserved:
		return a.Unserved < b.Unserved
	case o == vrp.Cost && math.Abs(a.Cost-b.Cost) > noise:
		return a.Cost < b.Cost
	case o != vrp.Distance && a.Vehicles != b.Vehicles:
		return a.Vehicles < b.Vehicles
	default:
		return a.Distance < b.Distance
	}
}
