package problem

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// HasReloads reports whether any vehicle may reload.
func (p *Problem) HasReloads() bool {
	return slices.ContainsFunc(p.Instance.Types, func(v vrp.VehicleType) bool { return len(v.Reloads) > 0 })
}

// ReloadsAt reports whether any vehicle may reload at a stop.
func (p *Problem) ReloadsAt(stop int) bool {
	there := func(v vrp.VehicleType) bool { return slices.Contains(v.Reloads, stop) }
	return p.Instance.IsDepot(stop) && slices.ContainsFunc(p.Instance.Types, there)
}

// MayReload reports whether a type may reload at a stop. One that is not in the fleet may wherever any does.
func (p *Problem) MayReload(t, stop int) bool {
	if t < 0 || t >= len(p.Instance.Types) {
		return p.ReloadsAt(stop)
	}
	return slices.Contains(p.Instance.Types[t].Reloads, stop)
}

// WithoutIdleReloads returns a route with only the reloads that are between two customers, and that its type may make.
func (p *Problem) WithoutIdleReloads(t int, route []int) (kept []int) {
	in := p.Instance
	for _, stop := range route {
		if !in.IsDepot(stop) || len(kept) > 0 && !in.IsDepot(kept[len(kept)-1]) && p.MayReload(t, stop) {
			kept = append(kept, stop)
		}
	}
	if last := len(kept) - 1; last >= 0 && in.IsDepot(kept[last]) {
		return kept[:last]
	}
	return kept
}
