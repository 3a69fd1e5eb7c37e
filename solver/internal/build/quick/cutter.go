package quick

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// horizon is how many customers a route may pass by for want of a skill.
const horizon = 500

// cut adds routes to a solution of a day on which no customer's place depends on another's.
func cut(in *vrp.Instance, s vrp.Solution) vrp.Solution {
	c := newCutter(in, s)
	for len(c.waiting) > 0 && len(c.idle) > 0 {
		t, found := c.vehicleFor(c.waiting[0])
		if !found {
			c.waiting = c.waiting[1:]
			continue
		}
		if route := c.fill(t); c.pays(t, route) {
			c.take(t)
			c.addRoute(&s, t, route)
		}
	}
	return s
}

// A cutter makes routes of the customers at the head of a queue, all in one order.
type cutter struct {
	*yard
	usual int // the length of the last route

	waiting []int // the most important first, and then along the curve
	slot    []int // by customer, its place in the order that every route keeps
}

func newCutter(in *vrp.Instance, s vrp.Solution) *cutter {
	c := &cutter{yard: newYard(in, s), waiting: in.Unserved(s)}
	sortAlongCurve(in, c.waiting)
	c.slot = make([]int, len(in.Stops))
	for slot, stop := range sortedBy(c.waiting, func(stop int) float64 { return in.Stops[stop].Hours().Close }) {
		c.slot[stop] = slot
	}
	c.waiting = sortedBy(c.waiting, func(stop int) float64 { return -importance(&in.Stops[stop]) })
	return c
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
