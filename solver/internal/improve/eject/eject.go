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
	count    int // the most to eject in this round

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

// A walker is a vehicle part of the way along a route that is being rewritten. Four fields still fit in registers.
type walker struct {
	at     int32
	leave  int64
	excess int64 // load that is still to be ejected
	sum    int   // of the failures of those ejected
}

// eject serves a customer at the cost of others, who go to the pool. It reports whether there was any way to.
func (m *remover) eject(c int32) bool {
	e, p := &m.ejector, m.plan
	e.plan, e.failures, e.guest, e.branches, e.bestSum = p, m.failures, c, 0, math.MaxInt
	if e.search(m.nearRoutes(c)); e.bestSum == math.MaxInt {
		e.search(m.allRoutes())
	}
	m.work += 3 * e.branches
	if e.bestSum == math.MaxInt {
		return false
	}
	for _, at := range e.best.out {
		m.pool = append(m.pool, p.Visits(e.best.route)[at].Stop)
	}
	p.Apply(e.spell(e.best))
	return true
}

// nearRoutes returns the routes of a customer's neighbours, in random order.
func (m *remover) nearRoutes(c int32) []int {
	near := m.plan.Near(c)
	m.routes = m.routes[:0]
	for _, v := range near[:min(m.near, len(near))] {
		if r, _ := m.plan.Where(v); r != plan.Absent && !slices.Contains(m.routes, r) {
			m.shuffleIn(r)
		}
	}
	return m.routes
}

func (m *remover) allRoutes() []int {
	m.routes = m.routes[:0]
	for r := range m.plan.Routes() {
		m.shuffleIn(r)
	}
	return m.routes
}

func (m *remover) shuffleIn(r int) {
	m.routes = append(m.routes, r)
	i := m.dice.Below(len(m.routes))
	m.routes[i], m.routes[len(m.routes)-1] = r, m.routes[i]
}

// search tries ever more ejections at once: what it finds with few bounds the search with many.
func (e *ejector) search(routes []int) {
	for count := 1; count <= e.most && count < e.bestSum; count++ {
		for _, r := range routes {
			e.searchRoute(r, count)
		}
	}
}

func (e *ejector) searchRoute(r, count int) {
	if p := e.plan; p.Size(r) > 0 && p.Skilled(p.Type(r), e.guest) {
		e.trial.route, e.visits, e.count = r, p.Visits(r), count
		e.approach(1, walker{excess: p.Stops[e.guest].Demand - p.Room(r)})
	}
}

// approach goes on from position i with the guest not yet served: before each visit it may serve the guest, and each
// visit it may eject.
func (e *ejector) approach(i int, w walker) {
	guest, last, left := &e.plan.Stops[e.guest], len(e.visits)-1, e.count-len(e.trial.out)
	for ok := true; ok && w.sum < e.bestSum && w.leave <= guest.Close && e.branch(); i++ {
		// However the ejections left are used, the visit that many places on must still be reached in time.
		if latest := e.visits[min(i+left, last)].Latest; guest.Open+guest.Service <= latest {
			if leave, late := guest.Serve(w.leave + e.plan.TimeTo(e.guest, w.at)); late == 0 && leave <= latest {
				e.trial.before = i
				e.finish(i, walker{e.guest, leave, w.excess, w.sum})
			}
		}
		if i == last {
			return
		}
		if left > 0 && e.mayEject(w, i, left) {
			e.approach(i+1, e.push(w, i))
			e.pop()
		}
		w, ok = e.serve(w, i, e.travel(w, i))
		ok = ok && !e.wasted(w, i)
	}
}

// wasted reports whether the ejections before position i have bought no time, and were not needed for load.
// A further rule may have needed them.
func (e *ejector) wasted(w walker, i int) bool {
	return len(e.trial.out) > 0 && w.leave >= e.visits[i].Leave &&
		e.plan.Stops[e.guest].Demand <= e.plan.Room(e.trial.route) && !e.plan.Amended()
}

// finish goes on from position i with the guest served, until the rest of the route is feasible.
func (e *ejector) finish(i int, w walker) {
	left, first := e.count-len(e.trial.out), i
	for ok := true; ok && w.sum < e.bestSum && e.branch(); i++ {
		next, travel := &e.visits[i], e.travel(w, i)
		if w.excess <= 0 && w.leave+travel <= next.Latest && e.keepsEveryRule(i == first) {
			e.record(w.sum)
			return
		}
		if i == len(e.visits)-1 || left == 0 {
			return
		}
		if e.mayEject(w, i, left) {
			e.finish(i+1, e.push(w, i))
			e.pop()
		}
		w, ok = e.serve(w, i, travel)
	}
}

// keepsEveryRule asks the further rules about the trial, unless they have been asked before.
func (e *ejector) keepsEveryRule(fresh bool) bool {
	if !e.plan.Amended() {
		return true
	}
	if !fresh {
		return false
	}
	e.branches += 2 * len(e.visits)
	return e.plan.Price(e.spell(e.trial)).Feasible()
}

func (e *ejector) branch() bool {
	e.branches++
	return e.branches < maxBranches || e.bestSum == math.MaxInt && e.branches < 10*maxBranches
}

// travel returns the time to the visit at position i, without a look at the table if the leg is the route's own.
func (e *ejector) travel(w walker, i int) int64 {
	if before := &e.visits[i-1]; before.Stop == w.at {
		return before.Travel
	}
	return e.plan.Time(w.at, e.visits[i].Stop)
}

// serve drives on to the visit at position i, and reports whether that is in time.
func (e *ejector) serve(w walker, i int, travel int64) (walker, bool) {
	c := e.visits[i].Stop
	leave, late := e.plan.Stops[c].Serve(w.leave + travel)
	return walker{c, leave, w.excess, w.sum}, late == 0
}

// mayEject reports whether ejecting the visit at position i may still lead to the best ejection.
func (e *ejector) mayEject(w walker, i, left int) bool {
	c := e.visits[i].Stop
	return w.sum+e.failures[c] < e.bestSum && (left > 1 || w.excess <= e.plan.Stops[c].Demand) && !e.plan.Pinned(c)
}

// push ejects the visit at position i, and pop takes the last ejection back.
func (e *ejector) push(w walker, i int) walker {
	c := e.visits[i].Stop
	e.trial.out = append(e.trial.out, i)
	return walker{w.at, w.leave, w.excess - e.plan.Stops[c].Demand, w.sum + e.failures[c]}
}

func (e *ejector) pop() { e.trial.out = e.trial.out[:len(e.trial.out)-1] }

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
		if i < len(visits)-1 && !slices.Contains(x.out, i) {
			e.middle = append(e.middle, visits[i].Stop)
		}
	}
	return plan.Splice{Route: x.route, Middle: e.middle, Tail: x.route, From: len(visits) - 1}
}
