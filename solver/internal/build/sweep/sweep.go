// Package sweep is the construction of Gillett and Miller (1974). A ray turns about the depot, and each customer that
// it meets goes on one of the latest routes, or else starts a new one.
package sweep

import (
	"cmp"
	"math"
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
	customers, bearing := p.Absentees(nil), bearings(p.Space)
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

// bearings returns each stop's angle about the depot. It needs no coordinates, for it takes them from the distances to
// two landmarks by the law of cosines. On a plane the angles are the true ones, but for a turn and a reflection.
func bearings(s *plan.Space) []float64 {
	x, y := make([]float64, 1+s.Customers()), make([]float64, 1+s.Customers())
	project(s, x, y)
	project(s, y, x)
	for c := range x {
		x[c] = math.Atan2(y[c], x[c])
	}
	return x
}

// project works out the stops' coordinates on an axis at right angles to another. The axis runs from the depot towards
// the stop that is farthest from the other.
func project(s *plan.Space, axis, other []float64) {
	landmark, reach := 0, 0.0
	for c := range axis {
		if offset := squared(s, 0, c) - other[c]*other[c]; offset > reach {
			landmark, reach = c, offset
		}
	}
	if landmark == 0 {
		return
	}
	for c := range axis {
		product := (squared(s, 0, c) + squared(s, 0, landmark) - squared(s, landmark, c)) / 2
		axis[c] = (product - other[c]*other[landmark]) / math.Sqrt(reach)
	}
}

// squared returns the square of the distance between two stops, the shorter way; or 0 if there is no road at all.
func squared(s *plan.Space, a, b int) float64 {
	d := min(s.Dist(int32(a), int32(b)), s.Dist(int32(b), int32(a)))
	if d == math.MaxInt32 {
		return 0
	}
	return float64(d * d)
}
