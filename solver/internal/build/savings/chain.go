package savings

import (
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/vrp"
)

// A run sums up customers served in a row, in the ticks of the plan. Two runs join in constant time, where two of the
// plan's routes would have to be copied.
type run struct {
	first, last int32
	dist, load  int64
	busy        int64 // driving and service
	ready       int64 // the earliest departure from the last customer
	latest      int64 // the latest arrival at the first
	possible    bool  // on time if begun early enough, and within the constraints
}

// A chain is a route under construction, summed up in both directions.
type chain struct {
	forward, backward run
}

func (c chain) reversed() chain { return chain{c.backward, c.forward} }

type chains struct {
	plan  *plan.Plan
	atEnd []*chain   // by customer; nil unless it is at an end of a chain
	links [][2]int32 // by customer, its neighbours in the chain in either order, or zero
	home  []struct{ out, in int64 }
}

func newChains(p *plan.Plan) *chains {
	n := len(p.Stops)
	cs := &chains{plan: p, atEnd: make([]*chain, n), links: make([][2]int32, n), home: make([]struct{ out, in int64 }, n)}
	for _, c := range p.Absentees(nil) {
		s := &p.Stops[c]
		alone := run{c, c, 0, s.Demand, s.Service, s.Open + s.Service, s.Close, true}
		cs.atEnd[c] = &chain{alone, alone}
		cs.home[c].out, cs.home[c].in = p.Dist(0, c), p.Dist(c, 0)
	}
	return cs
}

// join links two customers if they end different chains, and the result is a feasible route that is worth having.
func (cs *chains) join(from, to int32) bool {
	a, b := cs.atEnd[from], cs.atEnd[to]
	if a == nil || b == nil || a == b || a.forward.load+b.forward.load > cs.plan.Capacity {
		return false
	}
	head, tail := *a, *b
	if head.forward.last != from {
		head = head.reversed()
	}
	if tail.forward.first != to {
		tail = tail.reversed()
	}
	whole := cs.concatenate(head.forward, tail.forward)
	dearerBackwards := head.forward.dist+tail.forward.dist > a.forward.dist+b.forward.dist
	if dearerBackwards || !cs.feasible(whole) || !cs.worthwhile(whole, a.forward, b.forward) {
		return false
	}
	*a = chain{whole, cs.concatenate(tail.backward, head.backward)}
	cs.atEnd[from], cs.atEnd[to] = nil, nil
	cs.atEnd[whole.first], cs.atEnd[whole.last] = a, a
	cs.links[from], cs.links[to] = [2]int32{to, cs.links[from][0]}, [2]int32{from, cs.links[to][0]}
	return true
}

func (cs *chains) concatenate(a, b run) run {
	p := cs.plan
	travel := p.Time(a.last, b.first)
	joined := run{first: a.first, last: b.last, dist: a.dist + p.Dist(a.last, b.first) + b.dist, load: a.load + b.load}
	if a.possible && b.possible && a.ready+travel <= b.latest && p.AllowsArc(a.last, b.first) {
		joined.possible = true
		joined.busy = a.busy + travel + b.busy
		joined.ready = max(a.ready+travel+b.busy, b.ready)
		joined.latest = min(a.latest, b.latest-travel-a.busy)
	}
	return joined
}

// feasible reports whether a vehicle can serve the run, from the depot and back.
func (cs *chains) feasible(r run) bool {
	p := cs.plan
	arrival := p.Time(0, r.first)
	return r.possible && arrival <= r.latest && max(arrival+r.busy, r.ready)+p.Time(r.last, 0) <= p.Stops[0].Close
}

// worthwhile reports whether one route is better than two. It always is where vehicles count.
func (cs *chains) worthwhile(whole, a, b run) bool {
	length := func(r run) int64 { return cs.home[r.first].out + r.dist + cs.home[r.last].in }
	return cs.plan.Instance.Objective == vrp.Fleet || length(whole) <= length(a)+length(b)
}

func (cs *chains) all() []*chain {
	var all []*chain
	for c, chain := range cs.atEnd {
		if chain != nil && int(chain.forward.first) == c {
			all = append(all, chain)
		}
	}
	return all
}

func (cs *chains) routes() [][]int {
	var routes [][]int
	for _, chain := range cs.all() {
		var route []int
		for before, c := int32(0), chain.forward.first; c != 0; {
			route = append(route, int(c))
			before, c = c, cs.links[c][0]+cs.links[c][1]-before // the neighbour that it did not come from
		}
		routes = append(routes, route)
	}
	return routes
}
