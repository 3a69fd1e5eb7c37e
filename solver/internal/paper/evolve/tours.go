package evolve

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/paper/relaxed"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// tours converts between plans and giant tours, for one turn. A tour holds the customers that the turn's start serves,
// but of a block of customers tied by fixed arcs only the first, so that no crossover can part them.
type tours struct {
	plan    *plan.Plan
	heads   []int32 // of the blocks, in the order of the start
	isHead  []bool  // by customer
	next    []int32 // by customer, the one tied after it, or zero
	van     []*van  // by customer, the vehicle that serves it in the start
	longest int     // the most blocks that split puts on a route
}

// A van is what the first test knows of a type of vehicle.
type van struct {
	*plan.Vehicle
	kind       int
	start, end plan.Visit
}

func newTours(p *plan.Plan) tours {
	n := 1 + p.Customers()
	t := tours{plan: p, isHead: make([]bool, n), next: make([]int32, n), van: make([]*van, n)}
	for r := range p.Routes() {
		visits := p.Visits(r)
		own := &van{&p.Types[p.Type(r)], p.Type(r), visits[0], visits[len(visits)-1]}
		for at := 1; at <= p.Size(r); at++ {
			if before, c := visits[at-1].Stop, visits[at].Stop; relaxed.Tied(p, before, c) {
				t.next[before] = c
			} else {
				t.heads, t.isHead[c], t.van[c] = append(t.heads, c), true, own
			}
		}
		t.longest = max(t.longest, 2*p.Size(r))
	}
	return t
}

// of returns the tour of a solution. Blocks that it does not serve come last.
func (t *tours) of(s vrp.Solution) []int32 {
	tour, wanted := make([]int32, 0, len(t.heads)), slices.Clone(t.isHead)
	for arc := range s.Arcs() {
		if wanted[arc.To] {
			tour, wanted[arc.To] = append(tour, int32(arc.To)), false
		}
	}
	for _, c := range t.heads {
		if wanted[c] {
			tour = append(tour, c)
		}
	}
	return tour
}

// split cuts a tour into the routes of least penalised cost, as a shortest path over its cuts (Prins, 2004). It goes by
// the plan's first test. A route gets the type that served its first block in the start, however many there are of that
// type. It returns no routes if the meter runs out.
func (t *tours) split(tour []int32, w plan.Weights, meter *search.Meter) vrp.Solution {
	// The first i blocks cost least[i], with a last route that begins at block cut[i].
	least, cut := slices.Repeat([]float64{math.Inf(1)}, len(tour)+1), make([]int, len(tour)+1)
	least[0] = 0
	for first := range tour {
		own, end := t.van[tour[first]], first
		v := vehicle{at: own.start.Stop, leave: own.start.Leave}
		for end < min(len(tour), first+t.longest) && v.load <= own.Capacity && t.plan.Skilled(own.kind, tour[end]) {
			for c := tour[end]; c != 0; c = t.next[c] {
				v = v.serve(t.plan.Space, c)
			}
			end++
			if cost := least[first] + w.Of(v.finish(t.plan.Space, own)); cost < least[end] {
				least[end], cut[end] = cost, first
			}
		}
		if !meter.Charge(2 * (end - first)) {
			return vrp.Solution{}
		}
	}
	var s vrp.Solution
	for end := len(tour); end > 0; end = cut[end] {
		s.Routes, s.Types = append(s.Routes, t.route(tour[cut[end]:end])), append(s.Types, t.van[tour[cut[end]]].kind)
	}
	slices.Reverse(s.Routes)
	slices.Reverse(s.Types)
	return s
}

func (t *tours) route(blocks []int32) []int {
	route := make([]int, 0, len(blocks))
	for _, c := range blocks {
		for ; c != 0; c = t.next[c] {
			route = append(route, int(c))
		}
	}
	return route
}

// A vehicle is part of the way along a route.
type vehicle struct {
	at                      int32
	leave, load, dist, warp int64
}

func (v vehicle) serve(s *plan.Space, c int32) vehicle {
	leave, warp := s.Stops[c].Serve(v.leave + s.Time(v.at, c))
	return vehicle{c, leave, v.load + s.Stops[c].Demand, v.dist + s.Dist(v.at, c), v.warp + warp}
}

// finish returns the cost of the route, if it ends here.
func (v vehicle) finish(s *plan.Space, own *van) plan.Cost {
	v = v.serve(s, own.end.Stop)
	return plan.Cost{
		Distance: own.Fixed + v.dist, Overload: max(0, v.load-own.Capacity), Warp: v.warp + max(0, v.leave-own.end.Latest),
	}
}
