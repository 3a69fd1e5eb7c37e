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
	load int64
	cost Cost
}

// refresh brings a route up to date, given that its visits up to position head, and from position tail, are unchanged
// pieces of routes.
func (p *Plan) refresh(r, head, tail int) {
	route := &p.routes[r]
	visits := route.visits
	p.link(visits[head : tail+1])
	p.scheduleForward(r, visits, head)
	if p.Timed {
		p.scheduleBackward(visits[:tail+1], head)
	}
	last := &visits[len(visits)-1]
	cost := p.total(last.Dist, last.Load, last.WarpBefore, len(visits) > 2)
	p.cost = p.cost.Plus(cost.Minus(route.cost))
	route.load, route.cost = last.Load, cost
	route.intact = min(route.intact, head)
	p.markRoom(r)
}

func (p *Plan) total(dist, load, warp int64, used bool) Cost {
	cost := Cost{Distance: dist, Overload: p.Excess(load), Warp: warp}
	if used {
		cost.Vehicles = 1
	}
	return cost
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

// Excess returns the part of a load that is beyond the capacity.
func (s *Space) Excess(load int64) int64 { return positive(load - s.Capacity) }

func positive(x int64) int64 { return x &^ (x >> 63) }

func clamp(x, low, high int64) int64 { return min(max(x, low), high) }
