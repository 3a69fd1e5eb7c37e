package solver

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/build/construct"
	"github.com/caravan/caravan/solver/internal/build/quick"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/vrp"
)

// Repair makes a feasible solution of any solution at all, changing little. It drops what is no customer or is served
// twice, takes customers off routes that break a rule or are beyond the fleet, and then places every customer that
// it can. It also returns the customers that it had to take off their routes.
func Repair(problem *Problem, s vrp.Solution) (repaired vrp.Solution, displaced []int) {
	score, broken := vrp.Check(problem.Instance, s)
	if broken == nil && score.Unserved == 0 && score.Priority < vrp.LockedPriority {
		return s.Clone().Compact(), nil
	}
	s = onceEach(problem.Instance, s)
	p := plan.New(problem.space(), s)
	shed(p)
	for arc := range s.Arcs() {
		if !problem.Instance.IsDepot(arc.To) && !p.Served(int32(arc.To)) {
			displaced = append(displaced, arc.To)
		}
	}
	slices.Sort(displaced)
	if construct.Complete(p); p.Halted() {
		return quick.Complete(problem.Instance, p.Solution()), displaced
	}
	return p.Solution(), displaced
}

// onceEach keeps the first visit to each customer or group, and the depots. A type that is none becomes the first.
func onceEach(in *vrp.Instance, s vrp.Solution) vrp.Solution {
	s, seen, ties := s.Clone(), make([]bool, 1+in.Customers()), in.Ties()
	for r, t := range s.Types {
		if t < 0 || t >= len(in.Types) {
			s.Types[r] = 0
		}
	}
	again := func(c int) bool {
		if c <= 0 || c >= len(seen) {
			return !in.IsDepot(c)
		}
		if ties != nil && ties[c].Group != nil {
			c = ties[c].Group[0]
		}
		defer func() { seen[c] = true }()
		return seen[c]
	}
	for r, route := range s.Routes {
		s.Routes[r] = slices.DeleteFunc(route, again)
	}
	return s
}

// shed takes customers off their routes until the plan is feasible and within the fleet, and returns them. A route
// that its vehicle cannot drive, or that has none left for it, first looks for an idle one.
func shed(p *plan.Plan) (removed []int32) {
	for r := 0; !p.Cost().Feasible(); r = (r + 1) % p.Routes() { // a bundle may leave a route that has been seen to
		if !p.RouteCost(r).Feasible() && !reassign(p, r) {
			removed = p.Shed(r, removed)
		}
	}
	longestFirst := make([]int, p.Routes())
	for r := range longestFirst {
		longestFirst[r] = r
	}
	slices.SortStableFunc(longestFirst, func(a, b int) int { return p.Size(b) - p.Size(a) })
	kept := make([]int, len(p.Types))
	for _, r := range longestFirst {
		if t := p.Type(r); p.Size(r) > 0 && kept[t] == p.Types[t].Count && !reassign(p, r) {
			removed = p.Remove(r, 1, p.Size(r), removed)
		} else if p.Size(r) > 0 {
			kept[p.Type(r)]++
		}
	}
	return removed
}

// reassign gives a route the cheapest idle vehicle that can drive it, and reports whether there is one.
func reassign(p *plan.Plan, r int) (found bool) {
	var best int
	var least int64
	for t := range p.Types {
		if !p.Idle(t) {
			continue
		}
		if cost := p.PriceOn(r, t).Plus(p.RouteCost(r)); cost.Feasible() && (!found || cost.Distance < least) {
			best, least, found = t, cost.Distance, true
		}
	}
	if found {
		p.Retype(r, best)
	}
	return found
}
