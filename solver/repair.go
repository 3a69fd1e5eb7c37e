package solver

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/build/construct"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/vrp"
)

// Repair makes a feasible solution of any solution at all, changing little. It drops what is no customer or is served
// twice, takes customers off routes that are late, overloaded or beyond the fleet, and then places every customer that
// it can. It also returns the customers that it had to take off their routes.
func Repair(problem *Problem, s vrp.Solution) (repaired vrp.Solution, displaced []int) {
	score, broken := vrp.Check(problem.Instance, s)
	if broken == nil && score.Unserved == 0 {
		return vrp.Solution{Routes: slices.DeleteFunc(s.Clone().Routes, func(r []int) bool { return len(r) == 0 })}, nil
	}
	p := plan.New(problem.space(), onceEach(problem.Instance, s))
	for _, c := range shed(p) {
		displaced = append(displaced, int(c))
	}
	construct.Complete(p)
	slices.Sort(displaced)
	return p.Solution(), displaced
}

// onceEach keeps the first visit to each customer, and nothing else.
func onceEach(in *vrp.Instance, s vrp.Solution) vrp.Solution {
	s, seen := s.Clone(), make([]bool, len(in.Stops))
	for r, route := range s.Routes {
		s.Routes[r] = slices.DeleteFunc(route, func(c int) bool {
			if c <= 0 || c >= len(seen) || seen[c] {
				return true
			}
			seen[c] = true
			return false
		})
	}
	return s
}

// shed takes customers off their routes until the plan is feasible and within the fleet, and returns them.
func shed(p *plan.Plan) (removed []int32) {
	for r := range p.Routes() {
		for !p.RouteCost(r).Feasible() {
			removed = p.Remove(r, mostHarmful(p, r), 1, removed)
		}
	}
	if p.Vehicles() <= p.Fleet {
		return removed
	}
	longestFirst := make([]int, p.Routes())
	for r := range longestFirst {
		longestFirst[r] = r
	}
	slices.SortStableFunc(longestFirst, func(a, b int) int { return p.Size(b) - p.Size(a) })
	for _, r := range longestFirst[p.Fleet:] {
		removed = p.Remove(r, 1, p.Size(r), removed)
	}
	return removed
}

// mostHarmful returns the position of the customer whose removal does most for lateness, and then for load.
func mostHarmful(p *plan.Plan, r int) int {
	worst, relief := 0, plan.Cost{}
	for at := 1; at <= p.Size(r); at++ {
		price := p.Price(plan.Splice{Route: r, After: at - 1, Tail: r, From: at + 1})
		if worst == 0 || price.Warp < relief.Warp || price.Warp == relief.Warp && price.Overload < relief.Overload {
			worst, relief = at, price
		}
	}
	return worst
}
