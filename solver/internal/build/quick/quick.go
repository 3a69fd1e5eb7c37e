// Package quick completes a plan when there is no time for anything better. It needs no table and no neighbours: it
// cuts a curve through the customers into routes, and asks the checker about each. Where rules tie customers to each
// other or to places, it weaves them into the routes one at a time.
package quick

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

const (
	// effort, over the number of customers, is how many may fail to fit before a route counts as full. The time then
	// hardly grows with the day.
	effort, mostMisses = 200_000, 200
	// auditions is how many types are considered for a route, besides one for each of those misses.
	auditions = 8
)

// Complete serves the unserved customers of a feasible solution, as far as the fleet allows. The result is feasible and
// no worse. Its routes may gain customers, and lose some only to make room for those who are locked to their vehicle.
func Complete(in *vrp.Instance, s vrp.Solution) vrp.Solution {
	s = s.Clone().Compact()
	ties := in.Ties()
	if ties == nil && !ordersMatter(in) {
		return cut(in, s)
	}
	if ties == nil {
		ties = make([]vrp.Tie, len(in.Stops))
	}
	woven := weave(in, ties, s)
	if cleared := makeRoom(in, ties, s, woven); len(cleared.Routes) < len(s.Routes) {
		again := weave(in, ties, cleared)
		first, _ := vrp.Check(in, woven)
		if second, _ := vrp.Check(in, again); in.Objective.Compare(second, first) < 0 {
			return again
		}
	}
	return woven
}

// ordersMatter reports whether a day without ties has routes that one order of the customers cannot give.
func ordersMatter(in *vrp.Instance) bool {
	return in.Backhauls != vrp.MixedIn || len(in.Apart) > 0 ||
		slices.ContainsFunc(in.Types, func(v vrp.VehicleType) bool { return len(v.Reloads) > 0 }) ||
		slices.ContainsFunc(in.Stops, func(s vrp.Stop) bool { return needs(&s).Position != vrp.Anywhere })
}

// makeRoom returns a start without the routes of the types whose locked customers its completion leaves out.
func makeRoom(in *vrp.Instance, ties []vrp.Tie, start, completed vrp.Solution) vrp.Solution {
	crowded := map[int]bool{}
	for _, stop := range in.Unserved(completed) {
		if ties[stop].Urgent() {
			crowded[ties[stop].Type] = true
		}
	}
	start.Routes = slices.Clone(start.Routes)
	for r := range start.Routes {
		if crowded[start.Type(r)] {
			start.Routes[r] = nil
		}
	}
	return start.Compact()
}

// A yard holds the vehicles that have no route yet.
type yard struct {
	in      *vrp.Instance
	checker *vrp.RouteChecker
	misses  int

	fleet []vrp.VehicleType
	left  []int // vehicles, by type
	idle  []int // the types that have any
}

func newYard(in *vrp.Instance, s vrp.Solution) *yard {
	y := &yard{
		in: in, checker: vrp.NewRouteChecker(in), fleet: in.Fleet(), misses: min(effort/max(1, in.Customers()), mostMisses),
	}
	for t, v := range y.fleet {
		y.left, y.idle = append(y.left, v.Count), append(y.idle, t)
	}
	for r := range s.Routes {
		y.take(s.Type(r))
	}
	return y
}

func (y *yard) take(t int) {
	if y.left[t]--; y.left[t] == 0 {
		y.idle = slices.DeleteFunc(y.idle, func(other int) bool { return other == t })
	}
}

func (y *yard) addRoute(s *vrp.Solution, t int, route []int) {
	if len(y.in.Types) > 0 {
		s.Types = append(append(s.Types, make([]int, len(s.Routes)-len(s.Types))...), t)
	}
	s.Routes = append(s.Routes, route)
}

var noNeeds vrp.Needs

func needs(stop *vrp.Stop) *vrp.Needs { return cmp.Or(stop.Needs, &noNeeds) }

func importance(stop *vrp.Stop) float64 {
	if stop.Optional() {
		return float64(stop.Priority)
	}
	return float64(stop.Priority) + 0.5
}

// sortedBy returns a list in the rising order of a key, which is worked out once for each. Ties keep their order.
func sortedBy(list []int, key func(int) float64) []int {
	type keyed struct {
		key float64
		at  int
	}
	keys, sorted := make([]keyed, len(list)), make([]int, len(list))
	for at, item := range list {
		keys[at] = keyed{key(item), at}
	}
	slices.SortFunc(keys, func(a, b keyed) int { return cmp.Or(cmp.Compare(a.key, b.key), a.at-b.at) })
	for i, k := range keys {
		sorted[i] = list[k.at]
	}
	return sorted
}
