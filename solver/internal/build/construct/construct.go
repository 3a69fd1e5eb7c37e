// Package construct builds a first plan by cheapest insertion.
package construct

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "construct",
	Summary: "puts each customer where it adds least distance, the farthest from the depot first",
	Rich:    true,
	New:     func(map[string]float64) search.Method { return method{} },
}

type method struct{}

func (method) Search(t *search.Turn) {
	Complete(t.Plan)
	t.Budget.Spend(t.Plan.Customers())
	if t.Plan.Obeys() {
		t.Yield(t.Plan.Solution())
	}
}

// Complete places as many of a feasible plan's absent customers as it can, until the plan's space is halted.
func Complete(p *plan.Plan) {
	defer p.Commit()
	if p.Halted() {
		return
	}
	absent := p.Absentees(nil)
	slices.SortStableFunc(absent, func(a, b int32) int {
		return cmp.Or(headFirst(p, a, b), p.Worth(b).Minus(p.Worth(a)).Rank(), cmp.Compare(p.Remoteness(b), p.Remoteness(a)))
	})
	if p.Rich {
		absent = grow(p, absent)
	}
	place := func(c int32) bool { return !p.Halted() && p.Place(c) }
	absent = slices.DeleteFunc(absent, place)
	if p.Tabled() {
		// A customer may be in reach only by way of one that was placed after it.
		for _, c := range absent {
			place(c)
		}
	}
}

// headFirst puts a locked head before whatever may have to follow it.
func headFirst(p *plan.Plan, a, b int32) int {
	switch {
	case p.AtHead(a) == p.AtHead(b):
		return 0
	case p.AtHead(a):
		return -1
	default:
		return 1
	}
}
