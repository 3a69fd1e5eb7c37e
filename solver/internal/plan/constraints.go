package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// constraints holds the arc constraints that a plan has accepted. They come down to a test of single arcs: a fixed arc
// forbids every other way out of its first customer and into its second. A plan that serves the customers of its fixed
// arcs keeps its constraints if, and only if, all its arcs are allowed.
type constraints struct {
	byStop []bond // nil until there is a constraint
}

type bond struct {
	next, previous int32 // the fixed ones, or free
	banned         []int32
}

const free = -1

func (r *constraints) clone() constraints {
	byStop := slices.Clone(r.byStop)
	for i := range byStop {
		byStop[i].banned = slices.Clone(byStop[i].banned)
	}
	return constraints{byStop}
}

func (r *constraints) prepare(stops int) {
	if r.byStop == nil {
		r.byStop = slices.Repeat([]bond{{next: free, previous: free}}, stops)
	}
}

// fix records a fixed arc. The depot has many arcs, and so no rule of its own.
func (r *constraints) fix(from, to int32) {
	if from != 0 {
		r.byStop[from].next = to
	}
	if to != 0 {
		r.byStop[to].previous = from
	}
}

func (r *constraints) prohibit(from, to int32) {
	r.byStop[from].banned = append(r.byStop[from].banned, to)
}

// end returns a stop as an arc names it: every depot is 0.
func (r *constraints) end(stop int32) int32 {
	if int(stop) >= len(r.byStop) {
		return 0
	}
	return stop
}

func (r *constraints) allow(from, to int32) bool {
	from, to = r.end(from), r.end(to)
	next, previous := r.byStop[from].next, r.byStop[to].previous
	return (next == free || next == to) && (previous == free || previous == from) && !r.banned(from, to)
}

func (r *constraints) banned(from, to int32) bool { return slices.Contains(r.byStop[from].banned, to) }

func (r *constraints) fixed(from, to int32) bool {
	return r.byStop[from].next == to || r.byStop[to].previous == from
}

// admit reports whether c may go between two stops. It does not ask for c's own fixed arcs, which may be made later.
func (r *constraints) admit(before, c, after int32) bool {
	return r.byStop == nil || r.admitBetween(r.end(before), c, r.end(after))
}

// admitAll is admit for a stretch. If that is more than one customer, all its arcs must be allowed.
func (r *constraints) admitAll(before int32, stops []int32, after int32) bool {
	if r.byStop == nil || len(stops) == 1 {
		return r.admit(before, stops[0], after)
	}
	return r.allowAll(before, stops, after)
}

func (r *constraints) allowAll(before int32, stops []int32, after int32) bool {
	for _, c := range stops {
		if !r.allow(before, c) {
			return false
		}
		before = c
	}
	return r.allow(before, after)
}

func (r *constraints) pins(c int32) bool {
	return int(c) < len(r.byStop) && (r.byStop[c].next != free || r.byStop[c].previous != free)
}

func (r *constraints) admitBetween(before, c, after int32) bool {
	return !r.fixed(before, after) && !r.banned(before, c) && !r.banned(c, after)
}

// Constrained reports whether the plan has any constraint.
func (p *Plan) Constrained() bool { return p.arcs.byStop != nil }

// Pinned reports whether a customer, or another of its order, is an end of a fixed arc.
func (p *Plan) Pinned(c int32) bool {
	return p.arcs.pins(c) || p.orders != nil && slices.ContainsFunc(p.orders[c].members, p.arcs.pins)
}

// AllowsArc reports whether the constraints let a vehicle drive straight from one stop to another.
func (p *Plan) AllowsArc(from, to int32) bool { return !p.Constrained() || p.arcs.allow(from, to) }

// Allows reports whether every arc that a move makes is allowed. Ask only of a move that is otherwise worth making.
// A move that leaves a [Plan.Pinned] customer absent breaks a constraint too, and that is the caller's to see.
func (p *Plan) Allows(splices ...Splice) bool {
	if !p.Constrained() {
		return true
	}
	for _, s := range splices {
		if !p.arcs.allowAll(p.routes[s.Route].visits[s.After].Stop, s.Middle, p.routes[s.Tail].visits[s.From].Stop) {
			return false
		}
	}
	return true
}

// Conforms reports whether every arc of the routes is allowed.
func (p *Plan) Conforms(routes ...int) bool {
	if !p.Constrained() {
		return true
	}
	for _, r := range routes {
		visits := p.routes[r].visits
		for i := 1; i < len(visits); i++ {
			if !p.arcs.allow(visits[i-1].Stop, visits[i].Stop) {
				return false
			}
		}
	}
	return true
}

// Obeys reports whether the whole plan keeps its constraints.
func (p *Plan) Obeys() bool {
	for r := range p.routes {
		if !p.Conforms(r) {
			return false
		}
	}
	for c := int32(1); int(c) < len(p.arcs.byStop); c++ {
		if p.arcs.pins(c) && !p.Served(c) {
			return false
		}
	}
	return true
}

// Has reports whether a vehicle drives the arc.
func (p *Plan) Has(arc vrp.Arc) bool {
	if arc.From == 0 {
		r, at := p.Where(int32(arc.To))
		return arc.To != 0 && r != Absent && (at == 1 || p.IsReload(p.routes[r].visits[at-1].Stop))
	}
	r, at := p.Where(int32(arc.From))
	if r != Absent && (at == p.Size(r) || p.IsReload(p.routes[r].visits[at+1].Stop)) {
		return arc.To == 0
	}
	return r != Absent && int(p.routes[r].visits[at+1].Stop) == arc.To
}
