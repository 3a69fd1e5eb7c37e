package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// rules holds the arc constraints that a plan has accepted. They come down to a test of single arcs: a fixed arc
// forbids every other way out of its first customer and into its second. A plan that serves the customers of its fixed
// arcs keeps its constraints if, and only if, all its arcs are allowed.
type rules struct {
	byStop []rule // nil until there is a constraint
}

type rule struct {
	next, previous int32 // the fixed ones, or free
	banned         []int32
}

const free = -1

func (r *rules) clone() rules {
	byStop := slices.Clone(r.byStop)
	for i := range byStop {
		byStop[i].banned = slices.Clone(byStop[i].banned)
	}
	return rules{byStop}
}

func (r *rules) prepare(stops int) {
	if r.byStop == nil {
		r.byStop = slices.Repeat([]rule{{next: free, previous: free}}, stops)
	}
}

// fix records a fixed arc. The depot has many arcs, and so no rule of its own.
func (r *rules) fix(from, to int32) {
	if from != 0 {
		r.byStop[from].next = to
	}
	if to != 0 {
		r.byStop[to].previous = from
	}
}

func (r *rules) prohibit(from, to int32) { r.byStop[from].banned = append(r.byStop[from].banned, to) }

func (r *rules) allow(from, to int32) bool {
	next, previous := r.byStop[from].next, r.byStop[to].previous
	return (next == free || next == to) && (previous == free || previous == from) && !r.banned(from, to)
}

func (r *rules) banned(from, to int32) bool { return slices.Contains(r.byStop[from].banned, to) }

func (r *rules) fixed(from, to int32) bool {
	return r.byStop[from].next == to || r.byStop[to].previous == from
}

// admit reports whether c may go between two stops. It does not ask for c's own fixed arcs, which may be made later.
func (r *rules) admit(before, c, after int32) bool {
	return r.byStop == nil || !r.fixed(before, after) && !r.banned(before, c) && !r.banned(c, after)
}

// Constrained reports whether the plan has any constraint.
func (p *Plan) Constrained() bool { return p.rules.byStop != nil }

// Pinned reports whether a customer is an end of a fixed arc.
func (p *Plan) Pinned(c int32) bool {
	return p.Constrained() && (p.rules.byStop[c].next != free || p.rules.byStop[c].previous != free)
}

// AllowsArc reports whether the constraints let a vehicle drive straight from one stop to another.
func (p *Plan) AllowsArc(from, to int32) bool { return !p.Constrained() || p.rules.allow(from, to) }

// Allows reports whether every arc that a move makes is allowed. Ask only of a move that is otherwise worth making.
// A move that leaves a [Plan.Pinned] customer absent breaks a constraint too, and that is the caller's to see.
func (p *Plan) Allows(splices ...Splice) bool {
	if !p.Constrained() {
		return true
	}
	for _, s := range splices {
		at := p.routes[s.Route].visits[s.After].Stop
		for _, c := range s.Middle {
			if !p.rules.allow(at, c) {
				return false
			}
			at = c
		}
		if !p.rules.allow(at, p.routes[s.Tail].visits[s.From].Stop) {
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
			if !p.rules.allow(visits[i-1].Stop, visits[i].Stop) {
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
	return p.Unserved() == 0 || !slices.ContainsFunc(p.Absentees(nil), p.Pinned)
}

// Has reports whether a vehicle drives the arc.
func (p *Plan) Has(arc vrp.Arc) bool {
	if arc.From == 0 {
		r, at := p.Where(int32(arc.To))
		return arc.To != 0 && r != Absent && at == 1
	}
	r, at := p.Where(int32(arc.From))
	return r != Absent && int(p.routes[r].visits[at+1].Stop) == arc.To
}
