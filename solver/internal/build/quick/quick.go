// Package quick completes a plan when there is no time for anything better. It needs no table and no neighbours: it
// cuts a curve through the customers into routes, and asks the checker about each.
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
	// horizon is how many customers a route may pass by for want of a skill.
	horizon = 500
)

// Complete adds routes for the unserved customers of a feasible solution, as far as the fleet allows.
func Complete(in *vrp.Instance, s vrp.Solution) vrp.Solution {
	s = s.Clone().Compact()
	c := newCutter(in, s)
	for len(c.waiting) > 0 && len(c.idle) > 0 {
		t, found := c.vehicleFor(c.waiting[0])
		if !found {
			c.waiting = c.waiting[1:]
			continue
		}
		if route := c.fill(t); c.pays(t, route) {
			c.take(t)
			if len(in.Types) > 0 {
				s.Types = append(append(s.Types, make([]int, len(s.Routes)-len(s.Types))...), t)
			}
			s.Routes = append(s.Routes, route)
		}
	}
	return s
}

// A cutter makes routes of the customers at the head of a queue.
type cutter struct {
	in      *vrp.Instance
	checker *vrp.RouteChecker
	misses  int
	usual   int // the length of the last route

	waiting []int // the most important first, and then along the curve
	slot    []int // by customer, its place in the order that every route keeps

	fleet []vrp.VehicleType
	left  []int // vehicles, by type
	idle  []int // the types that have any
}

func newCutter(in *vrp.Instance, s vrp.Solution) *cutter {
	c := &cutter{
		in: in, checker: vrp.NewRouteChecker(in), fleet: in.Fleet(), waiting: in.Unserved(s),
		misses: min(effort/max(1, in.Customers()), mostMisses),
	}
	for t, v := range c.fleet {
		c.left, c.idle = append(c.left, v.Count), append(c.idle, t)
	}
	for r := range s.Routes {
		c.take(s.Type(r))
	}
	sortAlongCurve(in, c.waiting)
	c.slot = make([]int, len(in.Stops))
	for slot, stop := range sortedBy(c.waiting, func(stop int) float64 { return in.Stops[stop].Hours().Close }) {
		c.slot[stop] = slot
	}
	c.waiting = sortedBy(c.waiting, func(stop int) float64 { return -importance(&in.Stops[stop]) })
	return c
}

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

func (c *cutter) take(t int) {
	if c.left[t]--; c.left[t] == 0 {
		c.idle = slices.DeleteFunc(c.idle, func(other int) bool { return other == t })
	}
}

// vehicleFor returns an idle type that can serve a customer alone: of some, the one with the shortest way.
func (c *cutter) vehicleFor(customer int) (best int, found bool) {
	var shortest float64
	for i := range min(auditions+c.misses, len(c.idle)) {
		t := c.idle[(customer+i)%len(c.idle)]
		if timetable, ok := c.checker.Try(t, []int{customer}); ok && (!found || timetable.Distance < shortest) {
			best, shortest, found = t, timetable.Distance, true
		}
	}
	return best, found
}

// fill makes a route of the first waiting customer and those after it who fit. It tries them in batches, which are
// small where the last route was full, and shrink when they do not fit. Whoever is passed by stays first in the queue.
func (c *cutter) fill(t int) []int {
	route, rest := []int{c.waiting[0]}, c.waiting[1:]
	var passed []int
	for batch, misses := 1+c.usual*7/8, 0; len(rest) > 0 && misses < c.misses && len(passed) < horizon; {
		batch = min(batch, len(rest))
		if _, lacks := c.fleet[t].Lacks(&c.in.Stops[rest[0]]); lacks {
			passed, rest = append(passed, rest[0]), rest[1:]
		} else if longer, fits := c.extend(t, route, rest[:batch]); fits {
			route, rest = longer, rest[batch:]
			batch = min(2*batch, 1+abs(c.usual-len(route)))
		} else if batch > 1 {
			batch = max(1, batch/3)
		} else {
			passed, rest, misses = append(passed, rest[0]), rest[1:], misses+1
		}
	}
	c.waiting, c.usual = c.waiting[len(route):], len(route)
	copy(c.waiting, passed)
	return route
}

func abs(n int) int { return max(n, -n) }

func (c *cutter) extend(t int, route, more []int) (longer []int, fits bool) {
	longer = slices.Concat(route, more)
	slices.SortFunc(longer, func(a, b int) int { return c.slot[a] - c.slot[b] })
	_, fits = c.checker.Try(t, longer)
	return longer, fits
}

// pays reports whether a route is better than leaving its customers out.
func (c *cutter) pays(t int, route []int) bool {
	var prizes float64
	for _, stop := range route {
		if importance(&c.in.Stops[stop]) > 0 {
			return true
		}
		prizes += c.in.Stops[stop].Prize
	}
	timetable, _ := c.checker.Try(t, route)
	return c.in.Objective == vrp.Cost && prizes > timetable.Cost
}
