package plan

// A pair is the shape of a shipment. The insertion's own reach is the pickup's.
type pair struct{}

func (pair) likeliest(s *Insertion, count, skip int) { s.nearRoutes(count, skip) }

func (pair) alone(_ *Plan, o *order, _ *Vehicle, stops []int32) []int32 {
	return append(stops, o.members...)
}

func (pair) along(s *Insertion, r, _, _ int) {
	p, route := s.plan, &s.plan.routes[r]
	if t := route.vehicle.index; !s.firstLook(r) || !p.Skilled(t, s.customer) || !p.Skilled(t, s.delivery.customer) {
		return
	}
	if !p.Tabled() {
		s.fill(p, route.visits)
		s.delivery.fill(p, route.visits)
	}
	link := p.Dist(s.customer, s.delivery.customer)
	for i := p.Held(r); i < len(route.visits)-1; i++ {
		head, tail := &route.visits[i], &route.visits[i+1]
		if head.Leave > s.stop.Close && s.tooLate(route, head.Leave-s.stop.Close, s.Price) {
			return
		}
		approach := int64(s.distIn[head.Stop]) - int64(head.Leg)
		together := approach + link + int64(s.delivery.distOut[tail.Stop])
		if apart := approach + int64(s.distOut[tail.Stop]); min(together, apart-p.leniency) < s.bar {
			if s.pickUp(r, i, together, apart); route.vehicle.docks != nil {
				s.withReload(r, i, s.customer, s.delivery.customer)
			}
		}
	}
}

// tooLate reports whether so much warp on a route would add the price of a budget.
func (s *Insertion) tooLate(route *route, warp, budget int64) bool {
	return s.warp.of(positive(warp-route.warp)) >= budget
}

// pickUp tries the pickup after a position. It adds one length if the delivery follows at once, and otherwise another.
func (s *Insertion) pickUp(r, after int, together, apart int64) {
	p, route := s.plan, &s.plan.routes[r]
	head, tail := &route.visits[after], &route.visits[after+1]
	leave, warp := s.stop.Serve(head.Leave + s.timeIn[head.Stop])
	at := Visit{Stop: s.customer, Leave: leave, WarpBefore: head.WarpBefore + warp}
	budget := s.Price - route.vehicle.leastFor(min(together, apart-p.leniency))
	if s.tooLate(route, at.WarpBefore, budget) || s.tooFull(route, after, budget) {
		return
	}
	if together < s.bar {
		s.deliver(r, after, after, together, s.delivery.stop.warpBetween(
			&at, p.Time(s.customer, s.delivery.customer), s.delivery.timeOut[tail.Stop], tail))
	}
	at.Travel = s.timeOut[tail.Stop]
	s.carry(r, after, at, apart)
}

// carry takes the goods along the route from their pickup, and tries the delivery after each stop, for as long as the
// way there leaves anything to pay for it with.
func (s *Insertion) carry(r, after int, at Visit, added int64) {
	p, route, d := s.plan, &s.plan.routes[r], &s.delivery
	least := route.vehicle.leastFor(added - p.leniency)
	for j := after + 1; j < len(route.visits)-1; j++ {
		here, next := &route.visits[j], &route.visits[j+1]
		arrival := at.Leave + at.Travel
		leave, late := p.Stops[here.Stop].Serve(arrival)
		certain := max(positive(arrival-here.Latest)+here.WarpAfter, late+positive(leave-d.stop.Close))
		if s.tooLate(route, at.WarpBefore+certain, s.Price-least) || s.tooFull(route, j, s.Price-least) {
			return
		}
		at.Leave, at.Travel, at.WarpBefore = leave, here.Travel, at.WarpBefore+late
		if detour := added + int64(d.distIn[here.Stop]) + int64(d.distOut[next.Stop]) - int64(here.Leg); detour < s.bar {
			s.deliver(r, after, j, detour, d.stop.warpBetween(&at, d.timeIn[here.Stop], d.timeOut[next.Stop], next))
		}
	}
}

// tooFull reports whether carrying the goods on from a position would add the price of a budget.
func (s *Insertion) tooFull(route *route, at int, budget int64) bool {
	l := s.plan.cargo
	if l == nil {
		return false
	}
	excess := l.excessWith(s.customer, route.vehicle, route.visits[at].Stop, route.visits[at+1].Stop)
	return excess > route.cost.Overload && s.overload.of(excess-route.cost.Overload) >= budget
}

// deliver offers the pickup after position i and the delivery after position j, given the first test's figures.
func (s *Insertion) deliver(r, i, j int, detour, warp int64) {
	route := &s.plan.routes[r]
	if s.tooLate(route, warp, s.Price-route.vehicle.leastFor(detour)) {
		return
	}
	s.trial = append(appendStops(append(s.trial[:0], s.customer), route.visits[i+1:j+1]), s.delivery.customer)
	load := route.load + s.stop.Demand + s.delivery.stop.Demand
	s.offer(Splice{r, i, s.trial, r, j + 1}, route.vehicle.total(route.length+detour, load, warp, true))
}
