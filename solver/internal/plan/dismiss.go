package plan

import "slices"

// Dismiss takes some customers off their routes, and with them whatever cannot stay without them: the rest of their
// orders, a route without its locked head, backhauls without a delivery, and reloads without a trip. It passes over
// stops that are no customers, and appends the lead of each order to a list.
func (p *Plan) Dismiss(stops, removed []int32) []int32 {
	p.scratch.struck = p.scratch.struck[:0]
	for _, c := range stops {
		removed = p.strike(c, removed)
	}
	for done := 0; done < len(p.scratch.struck); { // closing up may strike more
		removed, done = p.closeUp(p.scratch.struck[done], removed), done+1
	}
	return removed
}

// removeTied is [Plan.Remove] on a tied day. A reload goes only if it is all that is asked for, or its trip is emptied.
func (p *Plan) removeTied(r, from, count int, removed []int32) []int32 {
	p.scratch.leaving = appendStops(p.scratch.leaving[:0], p.routes[r].visits[from:from+count])
	if slices.ContainsFunc(p.scratch.leaving, func(c int32) bool { return !p.IsReload(c) }) {
		return p.Dismiss(p.scratch.leaving, removed)
	}
	p.Apply(Splice{r, from - 1, nil, r, from + count})
	return removed
}

// strike marks a customer's order as absent, and notes the routes that still hold it.
func (p *Plan) strike(c int32, removed []int32) []int32 {
	if p.IsReload(c) || !p.Served(c) {
		return removed
	}
	if p.strikeOne(c); p.orders == nil {
		return append(removed, c)
	}
	o := &p.orders[c]
	for _, member := range o.members {
		p.strikeOne(member)
	}
	if o.lead == 0 {
		return removed
	}
	return append(removed, o.lead)
}

func (p *Plan) strikeOne(c int32) {
	r, _ := p.Where(c)
	if struck := p.scratch.struck; r != Absent && (len(struck) == 0 || struck[len(struck)-1] != r) {
		p.scratch.struck = append(p.scratch.struck, r)
	}
	p.places[c].route = Absent
}

// closeUp rewrites a route without the customers that are struck.
func (p *Plan) closeUp(r int, removed []int32) []int32 {
	route := &p.routes[r]
	stops := appendStops(p.scratch.middle[:0], route.visits[1:len(route.visits)-1])
	for c := p.stranded(stops); c != 0; c = p.stranded(stops) {
		removed = p.strike(c, removed)
	}
	held := p.Held(r)
	if held > 0 && !p.Served(route.vehicle.head[0]) {
		for _, c := range stops {
			removed = p.strike(c, removed)
		}
	}
	p.scratch.middle = p.survivors(stops, held)
	p.rewrite(r, p.scratch.middle)
	return removed
}

// survivors keeps, in place, the served customers and the reloads between them, and a reload that ends a locked head.
func (p *Plan) survivors(stops []int32, held int) []int32 {
	kept := stops[:0]
	for _, c := range stops {
		if p.IsReload(c) && len(kept) > 0 && !p.IsReload(kept[len(kept)-1]) || !p.IsReload(c) && p.Served(c) {
			kept = append(kept, c)
		}
	}
	if last := len(kept) - 1; last >= held && p.IsReload(kept[last]) {
		return kept[:last]
	}
	return kept
}

// rewrite gives a route some of its stops, by the shortest splice.
func (p *Plan) rewrite(r int, stops []int32) {
	visits := p.routes[r].visits
	after, from := 0, len(visits)-1
	if len(stops) == from-1 {
		return
	}
	for len(stops) > 0 && stops[0] == visits[after+1].Stop {
		stops, after = stops[1:], after+1
	}
	for len(stops) > 0 && stops[len(stops)-1] == visits[from-1].Stop {
		stops, from = stops[:len(stops)-1], from-1
	}
	p.Apply(Splice{r, after, stops, r, from})
}

// Shed takes customers off a route until it is feasible, the most harmful first, and appends them to a list. Where a
// bundle is spread over several routes, it takes that off the others too.
func (p *Plan) Shed(r int, removed []int32) []int32 {
	for at := p.Size(r); at > 0; at = min(at-1, p.Size(r)) {
		if p.misplaced(r, p.Visits(r)[at].Stop) {
			removed = p.Remove(r, at, 1, removed)
		}
	}
	for !p.RouteCost(r).Feasible() {
		removed = p.Remove(r, p.mostHarmful(r), 1, removed)
	}
	return removed
}

// misplaced reports whether a stop cannot stay on a route, whoever else goes.
func (p *Plan) misplaced(r int, c int32) bool {
	if !p.Skilled(p.Type(r), c) {
		return true
	}
	if p.orders == nil || p.orders[c].shape == (group{}) {
		return false
	}
	return slices.ContainsFunc(p.orders[c].members, func(member int32) bool { return int(p.places[member].route) != r })
}

// mostHarmful returns the position of the stop whose removal does most for lateness, and then for load. It spares a
// locked head while there is anything else.
func (p *Plan) mostHarmful(r int) int {
	worst, relief := 1, Cost{}
	for at := p.Held(r) + 1; at <= p.Size(r); at++ {
		price := p.Relief(r, at)
		if at == p.Held(r)+1 || price.Warp < relief.Warp || price.Warp == relief.Warp && price.Overload < relief.Overload {
			worst, relief = at, price
		}
	}
	return worst
}

// Relief returns the change in cost if the stop at a position left its route, with the rest of its order.
func (p *Plan) Relief(r, at int) Cost {
	visits := p.routes[r].visits
	c := visits[at].Stop
	if p.orders == nil || p.orders[c].shape == nil {
		return p.Price(Splice{r, at - 1, nil, r, at + 1})
	}
	rest := appendStops(p.scratch.middle[:0], visits[1:len(visits)-1])
	p.scratch.middle = slices.DeleteFunc(rest, func(other int32) bool { return p.Lead(other) == p.Lead(c) })
	return p.priceAfresh(p.routes[r].vehicle, p.scratch.middle).Minus(p.routes[r].cost)
}
