package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A haul says whether goods are brought to a stop from a depot, and whether any are taken from it to one.
type haul struct {
	brings, takes bool
}

// findHauls leaves them nil unless deliveries must come first. A leg from a backhaul to a delivery then counts as a
// missing road, so that the first test turns down most of what the rule would.
func (s *Space) findHauls() {
	if s.Instance.Backhauls == vrp.MixedIn {
		return
	}
	s.hauls, s.charted = make([]haul, len(s.Stops)), true
	for c := 1; c <= s.customers; c++ {
		s.hauls[c] = haul{s.Instance.Stops[c].Brings(), s.Instance.Stops[c].Takes()}
	}
}

// Backhauls reports whether deliveries must come before them.
func (s *Space) Backhauls() bool { return s.hauls != nil }

// Outward returns how many stops a route makes before its first backhaul.
func (p *Plan) Outward(r int) int {
	visits := p.routes[r].visits
	if i := slices.IndexFunc(visits, func(v Visit) bool { return p.hauls[v.Stop].takes }); i >= 0 {
		return i - 1
	}
	return len(visits) - 2
}

// turnabout is what it adds to the remoteness of two customers that only one is a backhaul: a trip has one such leg.
func (s *Space) turnabout(a, b, dist int32) int64 {
	if s.hauls == nil || s.hauls[a].takes == s.hauls[b].takes {
		return 0
	}
	return 2 * int64(dist)
}

func newBackhaulRule(s *Space) rule {
	if s.hauls == nil {
		return nil
	}
	return ban(func(d *draft) (breaches int64) {
		for trip := range s.trips(d.stops()) {
			breaches += s.misordered(trip, s.needsDelivery() && (d.open || !d.partial))
		}
		return breaches
	})
}

// misordered counts a trip's deliveries after a backhaul and, if they may not be alone, its backhauls before any
// delivery.
func (s *Space) misordered(trip []int32, neverAlone bool) (count int64) {
	var sofar haul
	for _, c := range trip {
		h := s.hauls[c]
		if h.brings && sofar.takes || neverAlone && h.takes && !h.brings && !sofar.brings {
			count++
		}
		sofar = haul{sofar.brings || h.brings, sofar.takes || h.takes}
	}
	return count
}

func (s *Space) needsDelivery() bool { return s.Instance.Backhauls == vrp.NeverAlone }

// stranded returns a served backhaul whose trip serves no delivery, if that is not allowed, or else 0.
func (p *Plan) stranded(stops []int32) int32 {
	if !p.needsDelivery() {
		return 0
	}
	for trip := range p.trips(stops) {
		if slices.ContainsFunc(trip, func(c int32) bool { return p.hauls[c].brings && p.Served(c) }) {
			continue
		}
		if i := slices.IndexFunc(trip, func(c int32) bool { return p.hauls[c].takes && p.Served(c) }); i >= 0 {
			return trip[i]
		}
	}
	return 0
}
