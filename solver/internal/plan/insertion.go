package plan

import "slices"

// An Insertion looks for the cheapest place for the order of one absent customer, among the places that it is shown.
type Insertion struct {
	// Route and After name the best place so far. Route is Absent while none is cheaper than the limit.
	Route, After int
	// Price is the distance and penalties that the best place adds, or else the limit.
	Price int64

	bar            int64 // what a place must beat by the first test; on a plain day, Price
	plan           *Plan
	reach          // of the customer being tried
	overload, warp rate
	demand         int64 // coarse
	coarseRate     int64

	lead     int32
	order    *order
	shape    shape
	delivery reach   // of a pair
	trial    []int32 // the middle of the splice being tried
	best     []int32 // and that of the best; empty for the lead alone
	resume   int     // the position at which the best goes on
}

// Begin starts a search for a place for the order that customer c leads, which costs less than limit. It passes over
// places that would split a fixed arc or make a prohibited one. Only one search of a plan can be under way at a time.
func (s *Insertion) Begin(p *Plan, c int32, w Weights, limit int64) {
	s.plan, s.lead, s.shape, s.best = p, c, nil, s.best[:0]
	s.take(Absent, 0, limit)
	s.overload.set(w.Overload)
	s.warp.set(w.Warp)
	s.coarseRate = min(s.overload.of(1<<coarse), 1<<40)
	if s.aim(c); p.orders != nil {
		s.beginOrder(&p.orders[c])
	}
}

func (s *Insertion) aim(c int32) {
	s.reach.aim(s.plan, c, 0)
	s.demand = s.stop.Demand >> coarse
}

func (s *Insertion) beginOrder(o *order) {
	s.plan.scratch.searches++
	if s.order, s.shape = o, o.shape; o.shape == (pair{}) {
		s.delivery.aim(s.plan, o.members[1], 1)
	}
}

func (s *Insertion) weights() Weights { return Weights{s.overload.weight, s.warp.weight} }

// Apply serves the order at the best place, and reports whether there was any.
func (s *Insertion) Apply() bool {
	switch {
	case !s.Found():
		return false
	case len(s.best) == 0:
		s.plan.Insert(s.lead, s.Route, s.After)
	case len(s.best) == 1:
		s.plan.Insert(s.best[0], s.Route, s.After)
	default:
		s.plan.Apply(Splice{s.Route, s.After, s.best, s.Route, s.resume})
	}
	return true
}

// Splice returns the move to the best place that has been found, in memory of its own.
func (s *Insertion) Splice() Splice {
	if len(s.best) == 0 {
		return Splice{s.Route, s.After, []int32{s.lead}, s.Route, s.After + 1}
	}
	return Splice{s.Route, s.After, slices.Clone(s.best), s.Route, s.resume}
}

// Found reports whether any place was cheaper than the limit.
func (s *Insertion) Found() bool { return s.Route != Absent }

// Nearby tries the places beside all the order's neighbours.
func (s *Insertion) Nearby() {
	if s.shape != nil {
		s.shape.likeliest(s, maxGates, -1)
	} else {
		s.Beside(s.plan.Near(s.customer))
	}
}

// Beside tries the places just before and after each of the neighbours.
func (s *Insertion) Beside(neighbours []int32) {
	for _, v := range neighbours {
		if r, at := s.plan.Where(v); r != Absent {
			s.Along(r, at-1, at)
		}
	}
}

// Along tries the places on route r that follow the positions first to last.
func (s *Insertion) Along(r, first, last int) {
	if s.shape != nil {
		s.shape.along(s, r, first, last)
		return
	}
	route := &s.plan.routes[r]
	surcharge := s.surcharge(route)
	if surcharge-s.plan.shortcut >= max(s.bar, 1) {
		return
	}
	visits, in, out := route.visits[:last+2], s.distIn, s.distOut
	if !s.plan.Tabled() {
		s.fill(s.plan, visits[first:])
	}
	for i := first; i < len(visits)-1; i++ {
		head, tail := &visits[i], &visits[i+1]
		if price := surcharge + int64(in[head.Stop]) + int64(out[tail.Stop]) - int64(head.Leg); price < s.bar {
			s.consider(route, r, i, price)
		}
	}
}

// Everywhere tries every place on every route that is not empty.
func (s *Insertion) Everywhere() {
	for r := range s.plan.routes {
		if size := s.plan.Size(r); size > 0 {
			s.Along(r, 0, size)
		}
	}
}

// surcharge prices the overload that the customer adds to a route.
func (s *Insertion) surcharge(route *route) int64 {
	return s.overload.of(min(positive(s.stop.Demand-route.room), s.stop.Demand))
}

// consider takes a place that is the cheapest so far by distance and load, if it still is once time is counted.
func (s *Insertion) consider(route *route, r, after int, price int64) {
	if s.plan.Rich {
		if s.considerRich(route, r, after, price); route.vehicle.docks != nil {
			s.withReload(r, after, s.customer)
		}
		return
	}
	head, tail := &route.visits[after], &route.visits[after+1]
	if s.plan.Timed {
		warp := s.stop.warpBetween(head, s.timeIn[head.Stop], s.timeOut[tail.Stop], tail)
		price += s.warp.of(positive(warp - route.warp))
	}
	if price < s.Price && s.plan.arcs.admit(head.Stop, s.customer, tail.Stop) {
		s.Route, s.After, s.Price, s.bar, s.best = r, after, price, price, s.best[:0]
	}
}

// considerRich offers a place that may be the cheapest by the first test.
func (s *Insertion) considerRich(route *route, r, after int, price int64) {
	p, v, surcharge := s.plan, route.vehicle, s.surcharge(route)
	detour, head, tail := price-surcharge, &route.visits[after], &route.visits[after+1]
	least := v.leastFor(detour) + surcharge
	if least >= s.Price || !p.Skilled(v.index, s.customer) {
		return
	}
	var warp int64
	if p.Timed {
		warp = s.stop.warpBetween(head, s.timeIn[head.Stop], s.timeOut[tail.Stop], tail)
		if least+s.warp.of(positive(warp-route.warp)) >= s.Price {
			return
		}
	}
	if p.outline != nil && least-surcharge+s.priceOf(s.breach(route, head, tail)) >= s.Price {
		return
	}
	s.trial = append(s.trial[:0], s.customer)
	s.offer(Splice{r, after, s.trial, r, after + 1}, v.total(route.length+detour, route.load+s.stop.Demand, warp, true))
}

// try offers a splice that serves the order.
func (s *Insertion) try(splice Splice) {
	route := &s.plan.routes[splice.Route]
	first := s.plan.firstTest(route.vehicle, &route.visits[splice.After], splice.Middle, route, splice.From)
	if !s.tooLate(route, first.Warp, s.Price-route.vehicle.leastFor(first.Distance-route.length)) {
		s.offer(splice, first)
	}
}

// offer asks each further rule about a splice that serves the order, for as long as it may be the cheapest.
func (s *Insertion) offer(splice Splice, cost Cost) {
	p, route := s.plan, &s.plan.routes[splice.Route]
	head, tail := route.visits[:splice.After+1], route.visits[splice.From:]
	d := p.draft(route.vehicle, head, splice.Middle, tail, cost)
	d.bundled = route.cost.Overload == 0
	price := s.priceOf(cost.Minus(route.cost))
	for i, rule := range p.rules {
		if i == p.charging && price+route.charges >= s.Price {
			return
		}
		cost = rule.amend(d, cost)
		if price = s.priceOf(cost.Minus(route.cost)); price >= s.Price {
			return
		}
	}
	if price < s.Price && p.arcs.admitAll(head[splice.After].Stop, splice.Middle, tail[0].Stop) {
		s.takeSplice(splice, price)
	}
}

func (s *Insertion) takeSplice(splice Splice, price int64) {
	s.best, s.resume = append(s.best[:0], splice.Middle...), splice.From
	s.take(splice.Route, splice.After, price)
}

func (s *Insertion) priceOf(change Cost) int64 {
	return change.Distance + s.overload.of(positive(change.Overload)) + s.warp.of(positive(change.Warp))
}

func (s *Insertion) take(r, after int, price int64) {
	if s.Route, s.After, s.Price, s.bar = r, after, price, price; s.plan.Rich {
		s.bar = s.plan.longestFor(price)
	}
}
