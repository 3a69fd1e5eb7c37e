// Package seed is the frame that the classical constructions share: it clears the plan before, and afterwards sees to
// the rules and the customers that a construction has left over.
package seed

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/build/construct"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// A Method is a construction. It puts absent customers on new routes, and leaves the other routes alone. It may leave
// customers out, ignore their prizes, exceed the fleet, and make routes that break a rule or a constraint.
type Method func(*search.Turn)

// Search builds one plan, and yields it.
func (build Method) Search(t *search.Turn) {
	if build.Rebuild(t) {
		t.Yield(t.Plan.Solution())
	}
}

// Rebuild builds the turn's plan anew, but for the routes that hold a fixed arc. The plan is then feasible; Rebuild
// reports whether it keeps its constraints too.
func (build Method) Rebuild(t *search.Turn) bool {
	p := t.Plan
	for r := range p.Routes() {
		if !slices.ContainsFunc(p.Visits(r), func(v plan.Visit) bool { return p.Pinned(v.Stop) }) {
			empty(p, r)
		}
	}
	p.Load(p.Solution())
	kept := p.Routes()
	build(t)
	prune(p, kept)
	Thin(p)
	construct.Complete(p)
	return p.Obeys()
}

// prune empties those routes, from the first given, that are faulty, and then the shortest until the fleet suffices.
func prune(p *plan.Plan, first int) {
	var sound []int
	for r := first; r < p.Routes(); r++ {
		if p.RouteCost(r).Feasible() && p.Conforms(r) {
			sound = append(sound, r)
		} else {
			empty(p, r)
		}
	}
	slices.SortStableFunc(sound, func(a, b int) int { return p.Size(a) - p.Size(b) })
	for _, r := range sound {
		if t := p.Type(r); p.Out(t) > p.Types[t].Count {
			empty(p, r)
		}
	}
}

func empty(p *plan.Plan, r int) { p.Remove(r, 1, p.Size(r), nil) }
