package plan

// An outline knows enough of each trip to turn down most of the places that the rules for reloads and releases would,
// and spares them the walk.
type outline struct {
	*Space
	sketches []sketch // by customer
}

// A Trip is the load of the first test between two reloads.
type Trip struct {
	Room int64 // negative where there is overload
	Load int64 // of the route, up to the trip's end
}

// TripOf returns the trip of a customer, who is on that route.
func (p *Plan) TripOf(c int32, r int) Trip {
	if p.docks != nil {
		return p.outline.sketches[c].Trip
	}
	return Trip{p.routes[r].room, p.routes[r].load}
}

// Excess returns the overload that the trip would have with so much more to carry.
func (t Trip) Excess(more int64) int64 { return positive(more - t.Room) }

// A sketch is a trip as seen from one of its customers, by the first test.
type sketch struct {
	Trip
	lastStart  int64 // of the trip
	into, from moment
}

// A moment is the departure from a stop: the earliest, with the goods released, and the least time since they were.
type moment struct {
	leave, busy int64
}

func newOutline(s *Space) *outline {
	if s.docks == nil && s.releases == nil {
		return nil
	}
	return &outline{s, make([]sketch, len(s.Stops))}
}

// draw sketches the trips of a route.
func (o *outline) draw(v *Vehicle, visits []Visit) {
	arrival := visits[0].Leave
	for first, last := 0, 1; last < len(visits); last++ {
		if last == len(visits)-1 || o.IsReload(visits[last].Stop) {
			arrival, first = o.drawTrip(visits[first:last+1], arrival, v.Capacity/int64(v.trips)), last
		}
	}
}

// drawTrip takes the visits from one reload to the next, and when the vehicle gets to the first. It returns when it
// gets to the second.
func (o *outline) drawTrip(trip []Visit, arrival, capacity int64) int64 {
	last, loading := len(trip)-1, &o.Stops[trip[0].Stop]
	for i := 1; i < last && o.releases != nil; i++ {
		arrival = max(arrival, o.releases[trip[i].Stop])
	}
	now := moment{busy: loading.Service}
	now.leave, _ = loading.Serve(arrival)
	whole := sketch{
		Trip:      Trip{capacity - trip[last].Load + trip[0].Load, trip[last].Load},
		lastStart: trip[1].Latest - trip[0].Travel - loading.Service,
	}
	for i := 1; i < last; i++ {
		stop, travel := &o.Stops[trip[i].Stop], trip[i-1].Travel
		whole.into = now
		now.leave, _ = stop.Serve(now.leave + travel)
		now.busy += travel + stop.Service
		whole.from = now
		o.sketches[trip[i].Stop] = whole
	}
	return now.leave + trip[last-1].Travel
}

// breach returns about the least overload and warp that the customer would add to a route, between two visits.
func (s *Insertion) breach(route *route, head, tail *Visit) Cost {
	o := s.plan.outline
	trip := &o.sketches[head.Stop]
	var at moment
	switch {
	case o.IsCustomer(head.Stop):
		at = trip.from
	case o.IsCustomer(tail.Stop):
		trip = &o.sketches[tail.Stop]
		at = trip.into
	default:
		return Cost{}
	}
	var released int64
	if o.releases != nil {
		released = o.releases[s.customer]
	}
	from := Visit{Leave: max(at.leave, released+at.busy)}
	warp := max(s.stop.warpBetween(&from, s.timeIn[head.Stop], s.timeOut[tail.Stop], tail), released-trip.lastStart)
	return Cost{Overload: trip.Excess(s.stop.Demand) - route.cost.Overload, Warp: warp - route.cost.Warp}
}
