package vrp

import "slices"

// Subset returns the instance that has only the depots and the given customers: its stop i+1 is customers[i]. No
// vehicle may serve a customer whose [Tie.Bundle] is not all there. The caller must not split a group, nor use a type
// unless all of its locked head is there, with the deliveries of its pickups.
func (in *Instance) Subset(customers []int) *Instance {
	var depots []int
	for depot := in.Customers() + 1; depot < len(in.Stops); depot++ {
		depots = append(depots, depot)
	}
	types := make([]int, len(in.Types))
	for t := range types {
		types[t] = t
	}
	return in.restrict(customers, depots, slices.Clone(in.Types), types)
}

// Part returns the instance that has only the given customers, and vehicles[t] vehicles of each type t of
// [Instance.Fleet]. Its stop i+1 is customers[i], and its type k is types[k]. It keeps the first depot, and the others
// that its vehicles use. There must be a vehicle, and what [Instance.Subset] says of bundles, groups and heads holds.
func (in *Instance) Part(customers, vehicles []int) (part *Instance, types []int) {
	if len(in.Types) == 0 && len(vehicles) > 0 {
		part = in.restrict(customers, nil, nil, nil)
		part.Vehicles = vehicles[0]
		return part, []int{0}
	}
	var fleet []VehicleType
	var depots []int
	priced := in.statesCosts()
	for t, count := range vehicles {
		if count == 0 {
			continue
		}
		v := in.Types[t]
		if v.Count = count; v.Costs == nil && priced {
			v.Costs = &Costs{} // the types that state theirs may all be left behind
		}
		fleet, types, depots = append(fleet, v), append(types, t), append(append(depots, v.Start, v.End), v.Reloads...)
	}
	slices.Sort(depots)
	depots = slices.DeleteFunc(slices.Compact(depots), func(depot int) bool { return depot <= 0 })
	return in.restrict(customers, depots, fleet, types), types
}

// A restriction is an instance on its way to being a part of another.
type restriction struct {
	in, sub          *Instance
	customers, types []int // of the part, by their numbers in the whole
	numbers          []int // by stop of the whole, its number in the part, or zero; nil without ties
	ties             []Tie // of the whole
}

func (p *restriction) typeNumber(t int) int {
	if number, kept := slices.BinarySearch(p.types, t); kept {
		return number
	}
	return NoType
}

// list renumbers the stops that are in the part.
func (p *restriction) list(stops []int) (kept []int) {
	for _, stop := range stops {
		if stop == 0 || p.numbers[stop] > 0 {
			kept = append(kept, p.numbers[stop])
		}
	}
	return kept
}

// lists renumbers those that have at least two stops in the part.
func (p *restriction) lists(lists [][]int) (kept [][]int) {
	for _, stops := range lists {
		if stops = p.list(stops); len(stops) > 1 {
			kept = append(kept, stops)
		}
	}
	return kept
}

func (p *restriction) renumberRules(kept []int) {
	if p.ties = p.in.Ties(); p.ties == nil {
		return
	}
	p.numbers = make([]int, len(p.in.Stops))
	for number, stop := range kept {
		p.numbers[stop] = number
	}
	for _, r := range rules {
		if r.restrict != nil {
			r.restrict(p)
		}
	}
}

// restrict takes extra depots in rising order, and a fleet that it may change, with the types that it was.
func (in *Instance) restrict(customers, depots []int, fleet []VehicleType, types []int) *Instance {
	kept := slices.Concat([]int{0}, customers, depots)
	sub := *in
	sub.Stops, sub.ExtraDepots, sub.Types = pick(in.Stops, kept), len(depots), fleet
	number := func(depot int) int {
		if rank, extra := slices.BinarySearch(depots, depot); extra {
			return 1 + len(customers) + rank
		}
		return depot
	}
	for t := range fleet {
		v := &fleet[t]
		v.Start, v.End, v.Reloads = number(v.Start), number(v.End), slices.Clone(v.Reloads)
		for i, depot := range v.Reloads {
			v.Reloads[i] = number(depot)
		}
	}
	(&restriction{in: in, sub: &sub, customers: customers, types: types}).renumberRules(kept)
	if in.Places != nil {
		sub.Places = pick(in.Places, kept)
		return &sub
	}
	sub.Distances, sub.Durations, sub.Profiles = in.Distances.subset(kept), in.Durations.subset(kept), nil
	for _, p := range in.Profiles {
		if slices.ContainsFunc(fleet, func(v VehicleType) bool { return v.Profile == p.Name }) {
			sub.Profiles = append(sub.Profiles, p.subset(kept))
		}
	}
	return &sub
}

func (p Profile) subset(kept []int) Profile {
	return Profile{p.Name, p.Distances.subset(kept), p.Durations.subset(kept), p.Tolls.subset(kept)}
}

func (m Matrix) subset(kept []int) Matrix {
	if m == nil {
		return nil
	}
	sub := NewMatrix(len(kept))
	for i, from := range kept {
		for j, to := range kept {
			sub[i][j] = m[from][to]
		}
	}
	return sub
}

func pick[T any](list []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = list[index]
	}
	return picked
}
