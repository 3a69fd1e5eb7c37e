package plan

// An Insertion looks for the cheapest place for one absent customer, among the places that it is shown.
type Insertion struct {
	// Route and After name the best place so far. Route is Absent while none is cheaper than the limit.
	Route, After int
	// Price is the distance and penalties that the best place adds, or else the limit.
	Price int64

	plan            *Plan
	customer        int32
	stop            *Stop
	overload, warp  rate
	demand          int64 // coarse
	coarseRate      int64
	distIn, distOut []int32
	timeIn, timeOut []int64
}

// Begin starts a search for a place for customer c that costs less than limit. It passes over places that would split
// a fixed arc or make a prohibited one. Only one search of a plan can be under way at a time.
func (s *Insertion) Begin(p *Plan, c int32, w Weights, limit int64) {
	s.Route, s.Price = Absent, limit
	s.plan, s.customer, s.stop = p, c, &p.Stops[c]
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
	if surcharge-s.plan.shortcut >= max(s.Price, 1) {
		return
	}
	visits, in, out := route.visits[:last+2], s.distIn, s.distOut
	if !s.plan.Tabled() {
		s.fill(visits[first:])
	}
	for i := first; i < len(visits)-1; i++ {
		head, tail := &visits[i], &visits[i+1]
		if price := surcharge + int64(in[head.Stop]) + int64(out[tail.Stop]) - int64(head.Leg); price < s.Price {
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

// Alone tries a route of the customer's own, if the fleet has a vehicle to spare.
func (s *Insertion) Alone() {
	if r := s.plan.Spare(); r != Absent {
		s.Along(r, 0, 0)
	}
}

// surcharge prices the overload that the customer adds to a route.
func (s *Insertion) surcharge(route *route) int64 {
	return s.overload.of(s.plan.Excess(route.load+s.stop.Demand) - route.cost.Overload)
}

// consider takes a place that is the cheapest so far by distance and load, if it still is once time is counted.
func (s *Insertion) consider(route *route, r, after int, price int64) {
	head, tail := &route.visits[after], &route.visits[after+1]
	if s.plan.Timed {
		warp := s.stop.warpBetween(head, s.timeIn[head.Stop], s.timeOut[tail.Stop], tail)
		price += s.warp.of(positive(warp - route.cost.Warp))
	}
	if price < s.Price && s.plan.rules.admit(head.Stop, s.customer, tail.Stop) {
		s.Route, s.After, s.Price = r, after, price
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

// affordableLegs is the most legs worth working out, with no table, to try every absent customer at every place.
const affordableLegs = 10_000_000

// Place puts an absent customer at its cheapest feasible place on a route in use, or failing that on a spare route. It
// reports whether there was any. With no table it looks beside the customer's neighbours, and further only if it can
// afford to.
func (p *Plan) Place(c int32) bool {
	var s Insertion
	s.Begin(p, c, Strict(), Unlimited)
	if p.Tabled() {
		s.Everywhere()
	} else {
		s.Beside(p.Near(c))
	}
	if !s.Found() {
		s.Alone()
	}
	if !s.Found() && !p.Tabled() && p.Unserved()*p.Customers() <= affordableLegs {
		s.Everywhere()
	}
	if s.Found() {
		p.Insert(c, s.Route, s.After)
	}
	return s.Found()
}
