package searcher

import (
	"slices"

	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// A view is the problem that a method sees in one turn. A part of a plan becomes a small problem of its own, with its
// stops and its vehicle types numbered afresh, so that any method works on parts unawares.
type view struct {
	problem *solver.Problem
	stops   []int       // the run's numbers of the problem's stops; nil if they are the same
	numbers map[int]int // the reverse of stops
	types   []int       // the run's numbers of the problem's vehicle types, rising, if it has any and is a part
}

func newView(whole *solver.Problem, reply *subjects.Reply) view {
	if reply.Lease == nil {
		return view{problem: whole}
	}
	stops, numbers := leasedStops(whole.Instance, reply)
	if len(stops) == 1+whole.Instance.Customers() && hasEveryVehicle(whole.Instance, reply.Lease) {
		return view{problem: whole}
	}
	part, types := leasedPart(whole.Instance, stops[1:], reply.Lease)
	v := view{problem: solver.NewProblem(part), stops: stops, numbers: numbers, types: types}
	v.numberReloads(whole.Instance, part)
	return v
}

func (v *view) numberReloads(whole, part *vrp.Instance) {
	v.stops = append(v.stops, make([]int, part.ExtraDepots)...)
	for k, t := range v.types {
		for i, depot := range whole.Types[t].Reloads {
			number := part.Types[k].Reloads[i]
			v.stops[number], v.numbers[depot] = depot, number
		}
	}
}

func hasEveryVehicle(in *vrp.Instance, lease *subjects.Lease) bool {
	all := func(a subjects.Allowance, v vrp.VehicleType) bool { return a.Count == v.Count }
	return lease.Vehicles == in.Vehicles && slices.EqualFunc(lease.Fleet, in.Types, all)
}

func leasedPart(in *vrp.Instance, customers []int, lease *subjects.Lease) (part *vrp.Instance, types []int) {
	if len(in.Types) == 0 {
		part = in.Subset(customers)
		part.Vehicles = lease.Vehicles
		return part, nil
	}
	return in.Part(customers, leasedVehicles(in, lease))
}

// leasedVehicles returns a count for each type.
func leasedVehicles(in *vrp.Instance, lease *subjects.Lease) []int {
	vehicles := make([]int, len(in.Types))
	for _, a := range lease.Fleet {
		vehicles[a.Type] = a.Count
	}
	return vehicles
}

// leasedStops numbers a part's stops in the order of its routes, so that neighbours share cache lines in its tables.
func leasedStops(in *vrp.Instance, reply *subjects.Reply) (stops []int, numbers map[int]int) {
	stops = slices.Concat([]int{0}, slices.DeleteFunc(slices.Concat(reply.Routes...), in.IsDepot), reply.Lease.Unserved)
	numbers = make(map[int]int, len(stops))
	for number, stop := range stops {
		numbers[stop] = number
	}
	return stops, numbers
}

func (v *view) isWhole() bool { return v.stops == nil }

func (v *view) in(stop int) int  { return v.numbers[stop] }
func (v *view) out(stop int) int { return v.stops[stop] }

func (v *view) typeIn(t int) int  { return slices.Index(v.types, t) }
func (v *view) typeOut(t int) int { return v.types[t] }

func (v *view) inward(s vrp.Solution) vrp.Solution   { return v.renumber(s, v.in, v.typeIn) }
func (v *view) outward(s vrp.Solution) vrp.Solution  { return v.renumber(s, v.out, v.typeOut) }
func (v *view) arcsInward(arcs []vrp.Arc) []vrp.Arc  { return v.renumberArcs(arcs, v.in) }
func (v *view) arcsOutward(arcs []vrp.Arc) []vrp.Arc { return v.renumberArcs(arcs, v.out) }

func (v *view) renumber(s vrp.Solution, number, typeNumber func(int) int) vrp.Solution {
	if v.isWhole() {
		return s
	}
	renumbered := vrp.Solution{Routes: s.Clone().Routes}
	for r, route := range renumbered.Routes {
		for i, stop := range route {
			route[i] = number(stop)
		}
		if v.types != nil {
			renumbered.Types = append(renumbered.Types, typeNumber(s.Type(r)))
		}
	}
	return renumbered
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

func startOf(reply *subjects.Reply) vrp.Solution {
	return vrp.Solution{Routes: reply.Routes, Types: reply.Types}
}

func mateOf(reply *subjects.Reply) vrp.Solution {
	return vrp.Solution{Routes: reply.Mate, Types: reply.MateTypes}
}

// sound reports whether a method can be trusted with a reply. Anyone on the bus may have answered.
func sound(in *vrp.Instance, reply *subjects.Reply) bool {
	if reply.Turn == 0 {
		return true
	}
	for _, s := range []vrp.Solution{startOf(reply), mateOf(reply)} {
		if _, violations := vrp.Check(in, s); len(violations) > 0 {
			return false
		}
	}
	known := func(stop int) bool { return stop >= 0 && stop <= in.Customers() }
	if reply.Lease != nil {
		stops, numbers := leasedStops(in, reply)
		if !known(slices.Min(stops)) || !known(slices.Max(stops)) || len(numbers) < len(stops) || !soundFleet(in, reply) {
			return false
		}
		known = func(stop int) bool { return stop == 0 || numbers[stop] != 0 }
	}
	stray := func(a vrp.Arc) bool { return !known(a.From) || !known(a.To) }
	return reply.Duration > 0 && !slices.ContainsFunc(slices.Concat(reply.Fixed, reply.Prohibited, reply.Leads), stray)
}

// soundFleet reports whether a lease has vehicles that the instance has, and enough of them for its routes.
func soundFleet(in *vrp.Instance, reply *subjects.Reply) bool {
	last := -1
	for _, a := range reply.Lease.Fleet {
		if a.Type <= last || a.Type >= len(in.Types) || a.Count < 1 || a.Count > in.Types[a.Type].Count {
			return false
		}
		last = a.Type
	}
	if len(in.Types) == 0 {
		return true
	}
	left, start := leasedVehicles(in, reply.Lease), startOf(reply).Compact()
	for r := range start.Routes {
		left[start.Type(r)]--
	}
	return last >= 0 && slices.Min(left) >= 0
}
