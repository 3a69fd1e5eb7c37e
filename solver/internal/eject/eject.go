package eject

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
)

// maxBranches bounds one search for an ejection, which on long routes with wide windows could go on for seconds.
const maxBranches = 100_000

// An ejector finds where a guest fits once a few customers are ejected, with the least sum of their failures.
type ejector struct {
	most int

	plan     *plan.Plan
	failures []int
	guest    int32
	branches int

	route   int
	visits  []plan.Visit
	trial   ejection
	best    ejection
	bestSum int
	middle  []int32
}

type ejection struct {
	route  int
	before int   // the position in front of which the guest goes
	out    []int // the positions ejected, rising
}

// A walker is a vehicle part of the way along a route that is being rewritten.
type walker struct {
	at     int32
	leave  int64
	excess int64 // load that is still to be ejected
	sum    int   // of the failures of those ejected
	left   int   // how many more may be ejected
}

// eject serves a customer at the cost of others, who go to the pool. It reports whether there was any way to.
func (m *Remover) eject(c int32) bool {
	e, p := &m.ejector, m.plan
	e.plan, e.failures, e.guest, e.branches, e.bestSum = p, m.failures, c, 0, math.MaxInt
	first := m.dice.Below(p.Routes())
	for count := 1; count <= e.most && count < e.bestSum; count++ {
		for r := range p.Routes() {
			e.searchRoute((first+r)%p.Routes(), count)
		}
	}
	m.work += e.branches
	if e.bestSum == math.MaxInt {
		return false
	}
	for _, at := range e.best.out {
		m.pool = append(m.pool, p.Visits(e.best.route)[at].Stop)
	}
	p.Apply(e.spell(e.best))
	return true
}

func (e *ejector) searchRoute(r, count int) {
	if p := e.plan; p.Size(r) > 0 {
		e.trial.route, e.visits = r, p.Visits(r)
		e.approach(1, walker{excess: p.RouteLoad(r) + p.Stops[e.guest].Demand - p.Capacity, left: count})
	}
}

// approach goes on from position i with the guest not yet served: before each visit it may serve the guest, and each
// visit it may eject.
func (e *ejector) approach(i int, w walker) {
	guest := &e.plan.Stops[e.guest]
	for ; w.sum < e.bestSum && w.leave <= guest.Close && e.branch(); i++ {
		// However the ejections left are used, the visit that many places on must still be reached in time.
		latest := e.visits[min(i+w.left, len(e.visits)-1)].Latest
		if served, ok := e.serve(w, e.guest); ok && served.leave <= latest {
			e.trial.before = i
			e.finish(i, served)
		}
		if i == len(e.visits)-1 {
			return
		}
		if without, ok := e.without(w, i); ok {
			e.trial.out = append(e.trial.out, i)
			e.approach(i+1, without)
			e.trial.out = e.trial.out[:len(e.trial.out)-1]
		}
		var ok bool
		if w, ok = e.serve(w, e.visits[i].Stop); !ok || e.wasted(w, i) {
			return
		}
	}
}

// wasted reports whether the ejections before position i have bought no time, and were not needed for load.
func (e *ejector) wasted(w walker, i int) bool {
	return len(e.trial.out) > 0 && w.leave >= e.visits[i].Leave &&
		e.plan.RouteLoad(e.trial.route)+e.plan.Stops[e.guest].Demand <= e.plan.Capacity
}

// finish goes on from position i with the guest served, until the rest of the route is feasible.
func (e *ejector) finish(i int, w walker) {
	for ; w.sum < e.bestSum && e.branch(); i++ {
		next := &e.visits[i]
		if w.excess <= 0 && w.leave+e.plan.Time(w.at, next.Stop) <= next.Latest {
			e.record(w.sum)
			return
		}
		if next.Stop == 0 || w.left == 0 {
			return
		}
		if without, ok := e.without(w, i); ok {
			e.trial.out = append(e.trial.out, i)
			e.finish(i+1, without)
			e.trial.out = e.trial.out[:len(e.trial.out)-1]
		}
		var ok bool
		if w, ok = e.serve(w, next.Stop); !ok {
			return
		}
	}
}

func (e *ejector) branch() bool {
	e.branches++
	return e.branches < maxBranches || e.bestSum == math.MaxInt && e.branches < 10*maxBranches
}

// serve drives on to a customer, and reports whether that is in time.
func (e *ejector) serve(w walker, c int32) (walker, bool) {
	leave, late := e.plan.Stops[c].Serve(w.leave + e.plan.Time(w.at, c))
	w.at, w.leave = c, leave
	return w, late == 0
}

// without ejects the visit at position i, and reports whether that may still lead to the best ejection.
func (e *ejector) without(w walker, i int) (walker, bool) {
	c := e.visits[i].Stop
	w.excess, w.sum, w.left = w.excess-e.plan.Stops[c].Demand, w.sum+e.failures[c], w.left-1
	return w, w.left >= 0 && w.sum < e.bestSum && (w.left > 0 || w.excess <= 0) && !e.plan.Pinned(c)
}

func (e *ejector) record(sum int) {
	if e.plan.Constrained() && !e.plan.Allows(e.spell(e.trial)) {
		return
	}
	e.bestSum, e.best.route, e.best.before = sum, e.trial.route, e.trial.before
	e.best.out = append(e.best.out[:0], e.trial.out...)
}

// spell returns the splice that makes an ejection.
func (e *ejector) spell(x ejection) plan.Splice {
	visits := e.plan.Visits(x.route)
	e.middle = e.middle[:0]
	for i := 1; i < len(visits); i++ {
		if i == x.before {
			e.middle = append(e.middle, e.guest)
		}
		if visits[i].Stop != 0 && !slices.Contains(x.out, i) {
			e.middle = append(e.middle, visits[i].Stop)
		}
	}
	return plan.Splice{Route: x.route, Middle: e.middle, Tail: x.route, From: len(visits) - 1}
}
