package plan

// A Visit is a stop on a route, with what is known of the route up to it and from it. It fills one cache line.
type Visit struct {
	Stop   int32
	Leg    int32 // distance to the next visit
	Travel int64 // time to the next visit

	// Up to and including this visit:
	Dist, Load int64
	Leave      int64 // earliest departure
	WarpBefore int64

	// From this visit on:
	Latest    int64 // last arrival that adds no warp
	WarpAfter int64
}

type route struct {
	visits []Visit
	tally

	// The route as it was at the last commit, if touched.
	touched     bool
	intact      int // the last position up to which the stops are the same
	savedVisits []Visit
	savedTally  tally
}

type tally struct {
	load, room   int64 // by the first test; room is negative where there is overload
	length, warp int64 // likewise
	cost         Cost  // by every rule
	charges      int64 // the part of the cost that one more customer is taken not to lessen
	vehicle      *Vehicle
}

// refresh brings a route up to date, given that its visits up to position head, and from position tail, are unchanged
// pieces of routes.
func (p *Plan) refresh(r, head, tail int) {
	route := &p.routes[r]
	visits := route.visits
	p.link(visits[head : tail+1])
	if p.Rich && len(visits) == 2 { // a vehicle that is not used does not drive from its start to its end
		visits[0].Leg, visits[0].Travel = 0, 0
	}
	if p.Timed {
		p.scheduleForward(r, visits, head)
		p.scheduleBackward(visits[:tail+1], head)
	} else {
		p.sumForward(r, visits, head)
	}
	last := &visits[len(visits)-1]
	route.load, route.room = last.Load, route.vehicle.Capacity-last.Load
	route.length, route.warp = last.Dist, last.WarpBefore+positive(last.Leave-last.Latest)
	cost := route.vehicle.total(route.length, route.load, route.warp, len(visits) > 2)
	if p.Rich {
		cost = p.reprice(route, head, tail, cost)
	}
	p.recount(route, cost)
	route.intact = min(route.intact, head)
	p.markRoom(r)
}

// recount gives a route its new cost, and brings the plan's totals into line.
func (p *Plan) recount(route *route, cost Cost) {
	change := cost.Minus(route.cost)
	if p.cost, route.cost = p.cost.Plus(change), cost; change.Vehicles != 0 {
		p.out[route.vehicle.index] += int(change.Vehicles)
	}
}

// total is the cost of a route by the first test.
func (v *Vehicle) total(dist, load, warp int64, used bool) Cost {
	if !used {
		return Cost{}
	}
	return Cost{Distance: dist, Overload: positive(load - v.Capacity), Warp: warp, Vehicles: 1}
}

// link looks up the legs between the visits.
func (p *Plan) link(visits []Visit) {
	for i := 1; i < len(visits); i++ {
		from, to := &visits[i-1], visits[i].Stop
		from.Leg = int32(p.Dist(from.Stop, to))
		p.mark(from, to)
		if p.Timed {
			from.Travel = p.Time(from.Stop, to)
		}
	}
}

// scheduleForward works out the sums and departures of the visits after position head, and records where they are.
func (p *Plan) scheduleForward(r int, visits []Visit, head int) {
	stops, places, from := p.Stops, p.places, &visits[head]
	dist, load, arrival, warp := from.Dist+int64(from.Leg), from.Load, from.Leave+from.Travel, from.WarpBefore
	for i := head + 1; i < len(visits); i++ {
		v := &visits[i]
		stop := &stops[v.Stop]
		leave, late := stop.Serve(arrival)
		load, warp = load+stop.Demand, warp+late
		v.Dist, v.Load, v.Leave, v.WarpBefore = dist, load, leave, warp
		dist, arrival = dist+int64(v.Leg), leave+v.Travel
		places[v.Stop] = place{int32(r), int32(i)}
	}
}

// sumForward is scheduleForward for a day on which every time is zero.
func (p *Plan) sumForward(r int, visits []Visit, head int) {
	stops, places, from := p.Stops, p.places, &visits[head]
	dist, load := from.Dist+int64(from.Leg), from.Load
	for i := head + 1; i < len(visits); i++ {
		v := &visits[i]
		load += stops[v.Stop].Demand
		v.Dist, v.Load = dist, load
		dist += int64(v.Leg)
		places[v.Stop] = place{int32(r), int32(i)}
	}
}

// scheduleBackward works out the latest arrivals that follow from the last visit's. From position head back, a visit
// whose figures stay the same ends the work.
func (p *Plan) scheduleBackward(visits []Visit, head int) {
	stops, last := p.Stops, len(visits)-1
	latest, warp := visits[last].Latest, visits[last].WarpAfter
	for i := last - 1; i > 0; i-- {
		v := &visits[i]
		stop := &stops[v.Stop]
		latest -= v.Travel + stop.Service
		warp += positive(stop.Open - latest)
		if latest = clamp(latest, stop.Open, stop.Close); (latest^v.Latest)|(warp^v.WarpAfter) == 0 && i <= head {
			return
		}
		v.Latest, v.WarpAfter = latest, warp
	}
}

// Serve returns when a vehicle that arrives at that time leaves again, and the warp that it pays.
func (s *Stop) Serve(arrival int64) (leave, warp int64) {
	return clamp(arrival, s.Open, s.Close) + s.Service, positive(arrival - s.Close)
}

// Excess returns the overload that a route would have, by the first test, with so much more to carry.
func (p *Plan) Excess(r int, more int64) int64 { return positive(more - p.routes[r].room) }

// Room returns how much more a route can carry by the first test. It is negative for one that is overloaded.
func (p *Plan) Room(r int) int64 { return p.routes[r].room }

func positive(x int64) int64 { return x &^ (x >> 63) }

func clamp(x, low, high int64) int64 { return min(max(x, low), high) }
