// Package nearest is the time-oriented nearest-neighbour construction of Solomon (1987). A vehicle goes on to the
// customer that is nearest by a blend of distance, time and urgency, until none fits.
package nearest

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/build/seed"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "nearest-neighbour",
	Summary: "drives on to the customer that is nearest in distance and time (Solomon)",
	Params: []search.Param{
		{Name: "distance", Summary: "the weight of the distance to the customer", Default: 0.4, Max: 1},
		{Name: "time", Summary: "the weight of the time until its service starts", Default: 0.4, Max: 1},
		{Name: "urgency", Summary: "the weight of the time left until it closes", Default: 0.2, Max: 1},
	},
	Rich: true,
	New: func(params map[string]float64) search.Method {
		return seed.Method(func(t *search.Turn) {
			pace := t.Plan.Pace()
			b := builder{Turn: t, distance: params["distance"], time: params["time"] * pace, urgency: params["urgency"] * pace}
			b.build()
		})
	},
}

type builder struct {
	*search.Turn
	distance, time, urgency float64
}

func (b *builder) build() {
	waiting := b.Plan.Absentees(nil)
	for t := 0; t < len(b.Plan.Types) && b.Budget.Used() < 1; t++ {
		waiting = b.sendOut(t, waiting)
	}
}

// sendOut fills vehicles of one type for as long as they find customers, and returns those who still wait.
func (b *builder) sendOut(t int, waiting []int32) []int32 {
	p := b.Plan
	for r := p.Spare(t); r != plan.Absent && b.Budget.Spend(1+len(waiting)/200); {
		switch next := b.nearest(r, waiting); {
		case next >= 0:
			p.Insert(waiting[next], r, p.Size(r))
			waiting = slices.Delete(waiting, next, next+1)
		case p.Size(r) > 0:
			r = p.Spare(t)
		default:
			return waiting
		}
	}
	return waiting
}

// nearest returns the index of the best customer to end the route with, or -1 if none fits.
func (b *builder) nearest(r int, waiting []int32) int {
	p, size := b.Plan, b.Plan.Size(r)
	last, end, best, least := &p.Visits(r)[size], &p.Visits(r)[size+1], -1, math.Inf(1)
	for i, c := range waiting {
		if cost := b.remoteness(last, c, end); cost < least {
			move := plan.Splice{Route: r, After: size, Middle: waiting[i : i+1], Tail: r, From: size + 1}
			if p.Price(move).Feasible() && p.Allows(move) {
				best, least = i, cost
			}
		}
	}
	return best
}

func (b *builder) remoteness(from *plan.Visit, c int32, end *plan.Visit) float64 {
	p, stop := b.Plan, &b.Plan.Stops[c]
	arrival := from.Leave + p.Time(from.Stop, c)
	return b.distance*float64(p.Dist(from.Stop, c)) +
		b.time*float64(max(arrival, stop.Open)-from.Leave) +
		b.urgency*float64(min(stop.Close, end.Latest)-arrival)
}
