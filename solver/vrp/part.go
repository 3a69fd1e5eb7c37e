package vrp

import "slices"

// Subset returns the instance that has only the depots and the given customers: its stop i+1 is customers[i].
func (in *Instance) Subset(customers []int) *Instance {
	var depots []int
	for depot := in.Customers() + 1; depot < len(in.Stops); depot++ {
		depots = append(depots, depot)
	}
	return in.restrict(customers, depots, slices.Clone(in.Types))
}

// Part returns the instance that has only the given customers, and vehicles[t] vehicles of each type t of
// [Instance.Fleet]. Its stop i+1 is customers[i], and its type k is types[k]. It keeps the first depot, and the others
// that its vehicles use. There must be a vehicle.
func (in *Instance) Part(customers, vehicles []int) (part *Instance, types []int) {
	if len(in.Types) == 0 && len(vehicles) > 0 {
		part = in.restrict(customers, nil, nil)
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
		fleet, types, depots = append(fleet, v), append(types, t), append(depots, v.Start, v.End)
	}
	slices.Sort(depots)
	depots = slices.DeleteFunc(slices.Compact(depots), func(depot int) bool { return depot <= 0 })
	return in.restrict(customers, depots, fleet), types
}

// restrict takes extra depots in rising order, and a fleet that it may change.
func (in *Instance) restrict(customers, depots []int, fleet []VehicleType) *Instance {
	kept := slices.Concat([]int{0}, customers, depots)
	sub := *in
	sub.Stops, sub.ExtraDepots, sub.Types = pick(in.Stops, kept), len(depots), fleet
	for t := range fleet {
		for _, end := range []*int{&fleet[t].Start, &fleet[t].End} {
			if rank, extra := slices.BinarySearch(depots, *end); extra {
				*end = 1 + len(customers) + rank
			}
		}
	}
	if in.Places != nil {
		sub.Places = pick(in.Places, kept)
		return &sub
	}
	sub.Distances, sub.Durations, sub.Profiles = in.Distances.subset(kept), in.Durations.subset(kept), nil
	for _, p := range in.Profiles {
		if slices.ContainsFunc(fleet, func(v VehicleType) bool { return v.Profile == p.Name }) {
			sub.Profiles = append(sub.Profiles,
				Profile{p.Name, p.Distances.subset(kept), p.Durations.subset(kept), p.Tolls.subset(kept)})
		}
	}
	return &sub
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
