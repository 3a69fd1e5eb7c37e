package plan

// An Insertion looks for the cheapest place for one absent customer, among the places that it is shown.
type Insertion struct {
	// Route and After name the best place so far. Route is Absent while none is cheaper than the limit.
	Route, After int
	// Price is the distance and penalties that the best place adds, or else the limit.
	Price int64

	bar             int64 // what a place must beat by the first test; on a plain day, Price
	plan            *Plan
	customer        int32
	stop            *Stop
	overload, warp  rate
	demand          int64 // coarse
	coarseRate      int64
	distIn, distOut []int32
	timeIn, timeOut []int64
	middle          [1]int32
}

// Begin starts a search for a place for customer c that costs less than limit. It passes over places that would split
// a fixed arc or make a prohibited one. Only one search of a plan can be under way at a time.
func (s *Insertion) Begin(p *Plan, c int32, w Weights, limit int64) {
	s.plan, s.customer, s.stop = p, c, &p.Stops[c]
	s.take(Absent, 0, limit)
	s.overload.set(w.Overload)
	s.warp.set(w.Warp)
	s.demand, s.coarseRate = s.stop.Demand>>coarse, s.overload.of(1<<coarse)
	s.coarseRate = min(s.coarseRate, 1<<40)
	if p.Tabled() {
		s.distIn, s.distOut = p.dist.rows(c)
		s.timeIn, s.timeOut = p.time.rows(c)
	} else {
		s.borrowRows()
	}
}

// Found reports whether any place was cheaper than the limit.
func (s *Insertion) Found() bool { return s.Route != Absent }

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
	route := &s.plan.routes[r]
	surcharge := s.surcharge(route)
	if surcharge-s.plan.shortcut >= max(s.bar, 1) {
		return
	}
	visits, in, out := route.visits[:last+2], s.distIn, s.distOut
	if !s.plan.Tabled() {
		s.fill(visits[first:])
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
		s.considerRich(route, r, after, price)
		return
	}
	head, tail := &route.visits[after], &route.visits[after+1]
	if s.plan.Timed {
		warp := s.stop.warpBetween(head, s.timeIn[head.Stop], s.timeOut[tail.Stop], tail)
		price += s.warp.of(positive(warp - route.warp))
	}
	if price < s.Price && s.plan.arcs.admit(head.Stop, s.customer, tail.Stop) {
		s.Route, s.After, s.Price, s.bar = r, after, price, price
	}
}

// considerRich asks each further rule about a place, for as long as it may be the cheapest.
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
	s.middle[0] = s.customer
	cost := v.total(route.length+detour, route.load+s.stop.Demand, warp, true)
	d := p.draft(v, route.visits[:after+1], s.middle[:], route.visits[after+1:], cost)
	price = s.priceOf(cost.Minus(route.cost))
	for _, rule := range p.rules {
		cost = rule.amend(d, cost)
		if price = s.priceOf(cost.Minus(route.cost)); price >= s.Price {
			return
		}
	}
	if price < s.Price && p.arcs.admit(head.Stop, s.customer, tail.Stop) {
		s.take(r, after, price)
	}
}

func (s *Insertion) priceOf(change Cost) int64 {
	return change.Distance + s.overload.of(positive(change.Overload)) + s.warp.of(positive(change.Warp))
}

func (s *Insertion) take(r, after int, price int64) {
	if s.Route, s.After, s.Price, s.bar = r, after, price, price; s.plan.Rich {
		s.bar = s.plan.longestFor(price)
	}
}

// borrowRows stands scratch memory in for the rows of a table. Only the legs about to be read are filled in.
func (s *Insertion) borrowRows() {
	rows, n := &s.plan.scratch, len(s.plan.Stops)
	if rows.distIn == nil {
		rows.distIn, rows.distOut = make([]int32, n), make([]int32, n)
		rows.timeIn, rows.timeOut = make([]int64, n), make([]int64, n)
	}
	s.distIn, s.distOut, s.timeIn, s.timeOut = rows.distIn, rows.distOut, rows.timeIn, rows.timeOut
}

func (s *Insertion) fill(visits []Visit) {
	for i := 1; i < len(visits); i++ {
		from, to := visits[i-1].Stop, visits[i].Stop
		s.distIn[from], s.timeIn[from] = s.plan.workOut(from, s.customer)
		s.distOut[to], s.timeOut[to] = s.plan.workOut(s.customer, to)
	}
}
