// Package sweep is the construction of Gillett and Miller (1974). A ray turns about the depot, and each customer that
// it meets goes on one of the latest routes, or else starts a new one.
package sweep

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/internal/build/seed"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "sweep",
	Summary: "fills routes with the customers in order of their bearing from the depot (Gillett and Miller)",
	Params: []search.Param{
		{Name: "open", Summary: "how many of the latest routes take customers", Default: 3, Min: 1, Max: 100, Whole: true},
	},
	Rich: true,
	New: func(params map[string]float64) search.Method {
		return seed.Method(func(t *search.Turn) {
			if t.Plan.Instance.ExtraDepots == 0 { // else there is no one depot to turn about, and the frame grows the routes
				build(t, int(params["open"]))
			}
		})
	},
}

func build(t *search.Turn, open int) {
	p, kept := t.Plan, t.Plan.Routes()
	customers, bearing := p.Absentees(nil), seed.Bearings(p.Space)
	slices.SortStableFunc(customers, func(a, b int32) int { return cmp.Compare(bearing[a], bearing[b]) })
	first := t.Rand.IntN(len(customers) + 1)
	var place plan.Insertion
	for _, c := range slices.Concat(customers[first:], customers[:first]) {
		place.Begin(p, c, plan.Strict(), plan.Unlimited)
		tried := 0
		for r := max(kept, p.Routes()-open); r < p.Routes(); r++ {
			if size := p.Size(r); size > 0 {
				place.Along(r, 0, size)
				tried += size
			}
		}
		if !place.Found() {
			place.Alone()
		}
		if place.Found() {
			p.Insert(c, place.Route, place.After)
		}
		if !t.Budget.Spend(1 + tried/200) {
			return
		}
	}
}
