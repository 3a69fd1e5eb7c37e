package searcher

import (
	"slices"

	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// A view is the problem that a method sees in one turn. A part of a plan becomes a small problem of its own, with its
// stops numbered afresh, so that any method works on parts unawares.
type view struct {
	problem *solver.Problem
	stops   []int       // the run's numbers of the problem's stops; nil if they are the same
	numbers map[int]int // the reverse of stops
}

func newView(whole *solver.Problem, reply *subjects.Reply) view {
	if reply.Lease == nil {
		return view{problem: whole}
	}
	stops, numbers := leasedStops(reply)
	if len(stops) == len(whole.Instance.Stops) && reply.Lease.Vehicles == whole.Instance.Vehicles {
		return view{problem: whole}
	}
	part := whole.Instance.Subset(stops[1:])
	part.Vehicles = reply.Lease.Vehicles
	return view{problem: solver.NewProblem(part), stops: stops, numbers: numbers}
}

// leasedStops numbers a part's stops in the order of its routes, so that neighbours share cache lines in its tables.
func leasedStops(reply *subjects.Reply) (stops []int, numbers map[int]int) {
	stops = slices.Concat([]int{0}, slices.Concat(reply.Routes...), reply.Lease.Unserved)
	numbers = make(map[int]int, len(stops))
	for number, stop := range stops {
		numbers[stop] = number
	}
	return stops, numbers
}

func (v *view) isWhole() bool { return v.stops == nil }

func (v *view) in(stop int) int  { return v.numbers[stop] }
func (v *view) out(stop int) int { return v.stops[stop] }

func (v *view) inward(routes [][]int) [][]int        { return v.renumber(routes, v.in) }
func (v *view) outward(routes [][]int) [][]int       { return v.renumber(routes, v.out) }
func (v *view) arcsInward(arcs []vrp.Arc) []vrp.Arc  { return v.renumberArcs(arcs, v.in) }
func (v *view) arcsOutward(arcs []vrp.Arc) []vrp.Arc { return v.renumberArcs(arcs, v.out) }

func (v *view) renumber(routes [][]int, number func(int) int) [][]int {
	if v.isWhole() {
		return routes
	}
	routes = vrp.Solution{Routes: routes}.Clone().Routes
	for _, route := range routes {
		for i, stop := range route {
			route[i] = number(stop)
		}
	}
	return routes
}

func (v *view) renumberArcs(arcs []vrp.Arc, number func(int) int) []vrp.Arc {
	if v.isWhole() {
		return arcs
	}
	arcs = slices.Clone(arcs)
	for i, a := range arcs {
		arcs[i] = vrp.Arc{From: number(a.From), To: number(a.To)}
	}
	return arcs
}

// sound reports whether a method can be trusted with a reply. Anyone on the bus may have answered.
func sound(in *vrp.Instance, reply *subjects.Reply) bool {
	if reply.Turn == 0 {
		return true
	}
	for _, routes := range []subjects.Routes{reply.Routes, reply.Mate} {
		if _, violations := vrp.Check(in, vrp.Solution{Routes: routes}); len(violations) > 0 {
			return false
		}
	}
	known := func(stop int) bool { return stop >= 0 && stop < len(in.Stops) }
	if reply.Lease != nil {
		stops, numbers := leasedStops(reply)
		if !known(slices.Min(stops)) || !known(slices.Max(stops)) || len(numbers) < len(stops) {
			return false
		}
		known = func(stop int) bool { return stop == 0 || numbers[stop] != 0 }
	}
	stray := func(a vrp.Arc) bool { return !known(a.From) || !known(a.To) }
	return reply.Duration > 0 && !slices.ContainsFunc(reply.Fixed, stray) && !slices.ContainsFunc(reply.Prohibited, stray)
}
