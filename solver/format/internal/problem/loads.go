package problem

import (
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// LoadName returns the user's name for a kind of load.
func (p *Problem) LoadName(kind int) string {
	if loads := p.Instance.Loads; kind < len(loads) && loads[kind] != "" {
		return loads[kind]
	} else if len(loads) > 1 {
		return "load " + phrase.Amount(float64(kind+1))
	}
	return "demand"
}

// Carries reports whether a kind of load is delivered, picked up or shipped.
func (p *Problem) Carries(kind int) bool {
	return slices.ContainsFunc(p.Instance.Stops, func(s vrp.Stop) bool { return s.Delivery(kind)+s.Pickup(kind) > 0 }) ||
		slices.ContainsFunc(p.Instance.Shipments, func(s vrp.Shipment) bool { return s.Amount(kind) > 0 })
}

// HasPickups reports whether any stop picks anything up.
func (p *Problem) HasPickups() bool {
	return slices.ContainsFunc(p.Instance.Stops, func(s vrp.Stop) bool { return s.Needs != nil && s.Needs.Pickups != nil })
}

// byKind returns an amount for each kind of load.
func (p *Problem) byKind(amount func(kind int) float64) []float64 {
	amounts := make([]float64, p.Instance.LoadKinds())
	for kind := range amounts {
		amounts[kind] = amount(kind)
	}
	return amounts
}

// loadList says which loads the day has.
func (p *Problem) loadList() string {
	if loads := p.Instance.Loads; len(loads) > 0 {
		return "the day has " + phrase.Count(len(loads), "load") + ": " + phrase.QuoteAll(loads)
	}
	return `the day has one load; name several under "loads"`
}

// IfSeveral is byKind for a day with several kinds of load, and nil for any other.
func (p *Problem) IfSeveral(amount func(kind int) float64) []float64 {
	if p.Instance.LoadKinds() == 1 {
		return nil
	}
	return p.byKind(amount)
}

// Pickups returns what a stop picks up of each kind, or nil if it has no pickups.
func (*Problem) Pickups(stop *vrp.Stop) []float64 {
	if stop.Needs == nil {
		return nil
	}
	return stop.Needs.Pickups
}

// ShareCapacity hands the instance's own capacity to each type of its fleet, and reports whether it could. It cannot
// where there are several loads, or where the vehicles have limits of their own, or could have had in VROOM's input.
func (p *Problem) ShareCapacity() bool {
	in := p.Instance
	capacity, limited := in.Capacity, func(v vrp.VehicleType) bool { return v.Capacities != nil }
	if in.Capacity = 0; in.LoadKinds() > 1 || p.Echo != nil || slices.ContainsFunc(in.Types, limited) {
		return false
	}
	for t := range in.Types {
		in.Types[t].Capacities = []float64{capacity}
	}
	return true
}
