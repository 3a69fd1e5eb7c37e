package ruin

import "slices"

// cutTied is the end of cutAround on a tied day. It removes a string but for the stretch that is spared after its
// front, and with it whatever depends on it. A locked head stays.
func (a *annealer) cutTied(r, first, front, spared, count int) {
	p := a.plan
	a.stops = p.Following(a.stops[:0], r, 0, first-1+count+spared)
	kept := min(max(first-1, p.Held(r)), len(a.stops))
	a.stops = slices.Delete(a.stops, max(kept, first-1+front), max(kept, first-1+front+spared))
	a.loose = p.Dismiss(a.stops[kept:], a.loose)
	if p.Reloads() && a.dice.Below(2) == 0 {
		p.SkipReloads(r)
	}
	a.gaps = append(a.gaps, gap{r, max(p.Held(r), a.lastPlace(a.stops[:kept]))})
}

// isCut reports whether a route has a gap. One that is all head has not been touched for it.
func (a *annealer) isCut(r int) bool {
	return slices.ContainsFunc(a.gaps, func(g gap) bool { return g.route == r })
}

// lastPlace returns the position of the last of some stops that is a customer and still served, or 0.
func (a *annealer) lastPlace(stops []int32) int {
	for _, c := range slices.Backward(stops) {
		if !a.plan.IsReload(c) && a.plan.Served(c) {
			_, at := a.plan.Where(c)
			return at
		}
	}
	return 0
}

// refund returns the price of the vehicles that a ruin has left idle, which the loose customers may soon win back.
func (a *annealer) refund(vehicles int64) float64 {
	return a.idling * float64(max(0, vehicles-a.plan.Cost().Vehicles))
}
