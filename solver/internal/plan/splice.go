package plan

// A Splice rewrites one route: it keeps its visits up to position After, serves the Middle customers, and goes on with
// the visits of route Tail from position From. Every move is one splice, or two on different routes:
//
//	remove a[i]            {a, i-1, nil, a, i+1}
//	put c after b[j]       {b, j, {c}, b, j+1}
//	reverse a[i..j]        {a, i-1, {a[j], …, a[i]}, a, j+1}
//	exchange two tails     {a, i, nil, b, j+1} and {b, j, nil, a, i+1}
type Splice struct {
	Route, After int
	Middle       []int32
	Tail, From   int
}

// Price returns the change in cost that a splice would make. The price of a move is the sum of the prices of its
// splices. It takes time in step with the length of Middle alone, unless the tail comes from a very different vehicle,
// or has stops with several windows.
func (p *Plan) Price(s Splice) Cost {
	route, other := &p.routes[s.Route], &p.routes[s.Tail]
	if p.Rich {
		return p.priceRich(route, s.After, s.Middle, other, s.From).Minus(route.cost)
	}
	return p.firstTest(route.vehicle, &route.visits[s.After], s.Middle, other, s.From).Minus(route.cost)
}

// Delay returns the least warp that a splice would add, in constant time for each of its middle.
func (p *Plan) Delay(s Splice) int64 {
	route, other := &p.routes[s.Route], &p.routes[s.Tail]
	if route.vehicle.kin != other.vehicle.kin {
		return -route.cost.Warp
	}
	return p.firstTest(route.vehicle, &route.visits[s.After], s.Middle, other, s.From).Warp - route.cost.Warp
}

// firstTest returns the cost of a route that runs up to head, through the middle, and on from a position of another.
func (p *Plan) firstTest(v *Vehicle, head *Visit, middle []int32, other *route, from int) Cost {
	tail := &other.visits[from]
	at, dist, load, leave, warp := head.Stop, head.Dist, head.Load, head.Leave, head.WarpBefore
	for _, c := range middle {
		stop := &p.Stops[c]
		var late int64
		leave, late = stop.Serve(leave + p.Time(at, c))
		at, dist, load, warp = c, dist+p.Dist(at, c), load+stop.Demand, warp+late
	}
	dist += p.Dist(at, tail.Stop) + other.length - tail.Dist
	load += other.load - tail.Load + p.Stops[tail.Stop].Demand
	warp += positive(leave+p.Time(at, tail.Stop)-tail.Latest) + tail.WarpAfter
	return v.total(dist, load, warp, at != v.start.Stop || from < len(other.visits)-1)
}

// Warp returns the warp, by the first test, of a route that runs up to the visit head, and on from the visit tail.
func (s *Space) Warp(head, tail *Visit) int64 {
	return head.WarpBefore + positive(head.Leave+s.Time(head.Stop, tail.Stop)-tail.Latest) + tail.WarpAfter
}

// WarpVia is the same for a route that runs up to the visit head, to customer c, and on from the visit tail.
func (s *Space) WarpVia(head *Visit, c int32, tail *Visit) int64 {
	return s.Stops[c].warpBetween(head, s.TimeTo(c, head.Stop), s.Time(c, tail.Stop), tail)
}

func (s *Stop) warpBetween(head *Visit, timeIn, timeOut int64, tail *Visit) int64 {
	leave, late := s.Serve(head.Leave + timeIn)
	return head.WarpBefore + late + positive(leave+timeOut-tail.Latest) + tail.WarpAfter
}

// Apply makes a move of one or two splices, each read against the plan as it was. Customers that it leaves on no route
// become absent; it must put none on two.
func (p *Plan) Apply(splices ...Splice) {
	for i, s := range splices {
		p.touch(s.Route)
		p.scratch.pieces[i] = p.rest(s, p.scratch.pieces[i][:0])
	}
	for _, s := range splices {
		p.release(p.routes[s.Route].visits[s.After+1:])
	}
	for i, s := range splices {
		route, rest := &p.routes[s.Route], p.scratch.pieces[i]
		route.visits = append(route.visits[:s.After+1], rest...)
		p.served += len(rest) - 1
		p.journal.entered = append(p.journal.entered, s.Middle...)
		unchanged := s.After + 1 + len(s.Middle)
		if route.vehicle.kin != p.routes[s.Tail].vehicle.kin {
			unchanged = len(route.visits) - 1
			route.visits[unchanged] = route.vehicle.end
		}
		p.refresh(s.Route, s.After, unchanged)
	}
}

// rest appends the visits that follow a splice's head.
func (p *Plan) rest(s Splice, visits []Visit) []Visit {
	for _, c := range s.Middle {
		visits = append(visits, Visit{Stop: c})
	}
	return append(visits, p.routes[s.Tail].visits[s.From:]...)
}

// release marks as absent the customers on the last stretch of a route.
func (p *Plan) release(visits []Visit) {
	for i := range visits {
		p.places[visits[i].Stop].route = Absent
	}
	p.served -= len(visits) - 1
}

// Insert puts an absent customer after a position of a route.
func (p *Plan) Insert(c int32, r, after int) {
	p.touch(r)
	p.routes[r].visits = append(p.routes[r].visits, Visit{})
	visits := p.routes[r].visits
	copy(visits[after+2:], visits[after+1:])
	visits[after+1] = Visit{Stop: c}
	p.served++
	p.journal.entered = append(p.journal.entered, c)
	p.refresh(r, after, after+2)
}

// Remove takes count customers off a route, from a position on, and appends them to a list. Where travel breaks the
// triangle inequality this can make the route late. On a tied day more may go, as [Plan.Dismiss] says.
func (p *Plan) Remove(r, from, count int, removed []int32) []int32 {
	if p.Tied {
		return p.removeTied(r, from, count, removed)
	}
	p.touch(r)
	visits := p.routes[r].visits
	for i := from; i < from+count; i++ {
		removed = append(removed, visits[i].Stop)
		p.places[visits[i].Stop].route = Absent
	}
	p.routes[r].visits = visits[:from+copy(visits[from:], visits[from+count:])]
	p.served -= count
	p.refresh(r, from-1, from)
	return removed
}

// scratch is memory that moves reuse.
type scratch struct {
	pieces                       [2][]Visit
	rows                         [2]reach // in a space with no table
	middle, wide, alone, leaving []int32
	draft                        draft
	open                         route // to nowhere
	struck                       []int // routes
	shown                        []int // by route, the last of the searches for a place that saw it
	searches                     int
	bench                        *workbench
}
