package plan

import "slices"

// Type returns the type of a route's vehicle. That of an empty route means nothing.
func (p *Plan) Type(r int) int { return p.routes[r].vehicle.index }

// Out returns how many vehicles of a type have a route.
func (p *Plan) Out(t int) int { return p.out[t] }

// Idle reports whether a vehicle of the type is to spare.
func (p *Plan) Idle(t int) bool { return p.out[t] < p.Types[t].Count }

// Spare returns an empty route on a vehicle of that type, or Absent if none is idle. It may add to the number of
// routes, and may be the route that the last call returned.
func (p *Plan) Spare(t int) int {
	if !p.Idle(t) || p.Vehicles() >= p.Fleet {
		return Absent
	}
	if p.Vehicles() < len(p.routes) {
		for r := range slices.Backward(p.routes) {
			if p.Size(r) == 0 {
				p.assign(r, t)
				return r
			}
		}
	}
	return p.addRoute(t)
}

// addRoute appends an empty route, in the memory of a former one where there is any.
func (p *Plan) addRoute(t int) int {
	r := len(p.routes)
	p.routes, p.rooms = slices.Grow(p.routes, 1)[:r+1], append(p.rooms, 0)
	added, v := &p.routes[r], &p.Types[t]
	added.visits, added.tally = append(added.visits[:0], v.start, v.end), tally{vehicle: v}
	p.refresh(r, 0, 1)
	return r
}

// PriceOn returns the change in cost if a route went to a vehicle of another type, whether or not one is idle.
func (p *Plan) PriceOn(r, t int) Cost {
	route := &p.routes[r]
	p.scratch.middle = appendStops(p.scratch.middle[:0], route.visits[1:len(route.visits)-1])
	return p.priceAfresh(&p.Types[t], p.scratch.middle).Minus(route.cost)
}

func (p *Plan) priceAfresh(v *Vehicle, stops []int32) Cost {
	first := p.firstTest(v, &v.start, stops, &v.parked, 1)
	return p.amend(p.draft(v, v.parked.visits[:1], stops, v.parked.visits[1:], first))
}

// GlanceOn returns, in constant time, about the least that a route which is not empty would cost on a vehicle of
// another type, and its overload by the first test.
func (p *Plan) GlanceOn(r, t int) Cost {
	route, v := &p.routes[r], &p.Types[t]
	first, last := &route.visits[1], &route.visits[len(route.visits)-2]
	length := p.Dist(v.Start(), first.Stop) + last.Dist - first.Dist + p.Dist(last.Stop, v.End())
	return v.total(v.Fixed+v.leastFor(length), route.load, 0, true)
}

// Retype gives a route to a vehicle of another type. It is the caller's to see that one is idle, or is about to be.
func (p *Plan) Retype(r, t int) {
	p.touch(r)
	p.assign(r, t)
}

func (p *Plan) assign(r, t int) {
	route, v := &p.routes[r], &p.Types[t]
	if route.vehicle == v {
		return
	}
	p.recount(route, Cost{})
	last := len(route.visits) - 1
	route.vehicle, route.visits[0], route.visits[last] = v, v.start, v.end
	p.refresh(r, 0, last)
}

// MayGoOn reports whether a route of a rich day could make some stops after its last, if it did not have to get to its
// end. If not, no route that begins so is feasible.
func (p *Plan) MayGoOn(r int, stops []int32) bool {
	own, open := &p.routes[r], &p.scratch.open
	v, head := own.vehicle, own.visits[:len(own.visits)-1]
	open.visits = append(open.visits[:0], v.start, Visit{Stop: p.nowhere(), Latest: v.end.Latest})
	d := p.draft(v, head, stops, open.visits[1:], p.firstTest(v, &head[len(head)-1], stops, open, 1))
	d.open, d.partial = true, true
	return p.amend(d).Feasible()
}
