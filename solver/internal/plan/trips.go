package plan

import "slices"

// newTripRule returns the rule that lets a vehicle reload only at its own docks, between trips that are neither empty
// nor too many.
func newTripRule(s *Space) rule {
	if s.docks == nil {
		return nil
	}
	return ban(func(d *draft) (breaches int64) {
		stops, trips := d.stops(), 1
		for i, c := range stops {
			if !s.IsReload(c) {
				continue
			}
			empty := i == 0 || s.IsReload(stops[i-1]) || i == len(stops)-1 && !d.open
			if trips++; empty || !slices.Contains(d.vehicle.docks, c) || trips > d.vehicle.trips {
				breaches++
			}
		}
		return breaches
	})
}

// A manifest knows one kind of load at each stop, for walking a route.
type manifest struct {
	*Space
	loadKind
	own     []cargo
	shipped []int64 // the part of what is picked up that stays aboard through a reload
}

func (s *Space) newManifest(k loadKind) manifest {
	m := manifest{s, k, make([]cargo, len(s.Stops)), make([]int64, len(s.Stops))}
	for c := 1; c <= s.customers; c++ {
		m.own[c], m.shipped[c] = s.cargoAt(c, &k), s.shipped(c, &k)
	}
	return m
}

// excess sums what each trip has too much of at its fullest.
func (m *manifest) excess(stops []int32, capacity int64) (excess int64) {
	var trip cargo
	var shipped int64
	for _, c := range stops {
		if m.IsReload(c) {
			excess, trip = excess+positive(trip.peak-capacity), cargo{picked: shipped, peak: shipped}
		}
		trip, shipped = trip.then(m.own[c]), shipped+m.shipped[c]
	}
	return excess + positive(trip.peak-capacity)
}

// aboard appends what the vehicle carries on each leg.
func (m *manifest) aboard(legs []int64, stops []int32) []int64 {
	var shipped int64
	for trip := range m.trips(stops) {
		load := shipped
		for _, c := range trip {
			load += m.own[c].delivered
		}
		legs = append(legs, load)
		for _, c := range trip {
			load, shipped = load-m.own[c].delivered+m.own[c].picked, shipped+m.shipped[c]
			legs = append(legs, load)
		}
	}
	return legs
}

// tripLoads stands in for the [loadRule] on a day with reloads.
type tripLoads struct {
	sumless
	kinds      []manifest
	capacities []int64 // by type, then by kind
}

func newTripLoads(s *Space) rule {
	if s.docks == nil {
		return nil
	}
	l := &tripLoads{capacities: s.capacities(s.loads)}
	for _, k := range s.loads {
		l.kinds = append(l.kinds, s.newManifest(k))
	}
	return l
}

func (l *tripLoads) fork() rule { return l }

func (l *tripLoads) amend(d *draft, cost Cost) Cost {
	cost.Overload -= d.first.Overload
	for k := range l.kinds {
		cost.Overload += l.kinds[k].excess(d.stops(), l.capacities[d.vehicle.index*len(l.kinds)+k])
	}
	return cost
}
