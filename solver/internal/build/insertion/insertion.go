// Package insertion is the construction I1 of Solomon (1987). It fills one route at a time, from a far customer, each
// time with the customer that gains most by not having a route of its own.
package insertion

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
	Name:    "insertion",
	Summary: "fills one route at a time by the insertion criterion I1 (Solomon)",
	Params: []search.Param{
		{Name: "delay", Summary: "the weight of the next customer's delay; the detour has the rest", Default: 0.1, Max: 1},
		{Name: "remoteness", Summary: "the weight of a customer's distance from the depot", Default: 1, Max: 10},
	},
	Rich: true,
	New: func(params map[string]float64) search.Method {
		return seed.Method(func(t *search.Turn) {
			delay := params["delay"]
			b := builder{Turn: t, detour: 1 - delay, delay: delay * t.Plan.Pace(), remoteness: params["remoteness"]}
			b.build()
		})
	},
}

type builder struct {
	*search.Turn
	detour, delay, remoteness float64 // Solomon's α1, α2 and λ
}

func (b *builder) build() {
	p := b.Plan
	farthestFirst := p.Absentees(nil)
	slices.SortStableFunc(farthestFirst, func(x, y int32) int { return cmp.Compare(p.Remoteness(y), p.Remoteness(x)) })
	for _, c := range farthestFirst {
		if on, _ := p.Where(c); on != plan.Absent {
			continue
		}
		r := p.Spare(roomiest(p, c))
		if p.Vehicles() >= p.Fleet || !b.Budget.Spend(1+len(p.Types)/200) {
			return
		}
		if r == plan.Absent {
			continue
		}
		if _, cost := b.bestPlace(c, r); !math.IsInf(cost, 1) {
			p.Insert(c, r, 0)
			b.fill(r)
		}
	}
}

// roomiest returns the largest idle type that can serve a customer alone, and of equals the cheapest. Where there is
// none it returns the first type.
func roomiest(p *plan.Plan, c int32) (best int) {
	var room, least int64 = -1, 0
	for t := range p.Types {
		capacity := p.Types[t].Capacity
		if !p.Idle(t) || capacity < room {
			continue
		}
		if cost := p.PriceAlone(c, t); cost.Feasible() && (capacity > room || cost.Distance < least) {
			best, room, least = t, capacity, cost.Distance
		}
	}
	return best
}

// fill inserts customers until none fits. One that has ceased to fit is not tried again.
func (b *builder) fill(r int) {
	p := b.Plan
	for candidates := p.Absentees(nil); b.Budget.Spend(1 + len(candidates)*p.Size(r)/200); {
		chosen, place, most := int32(0), 0, math.Inf(-1)
		candidates = slices.DeleteFunc(candidates, func(c int32) bool {
			after, cost := b.bestPlace(c, r)
			if gain := b.remoteness*float64(p.Remoteness(c)) - cost; gain > most {
				chosen, place, most = c, after, gain
			}
			return math.IsInf(cost, 1)
		})
		if chosen == 0 {
			return
		}
		p.Insert(chosen, r, place)
	}
}

// bestPlace returns the feasible place on the route with the least detour and delay. Its cost is +Inf if there is
// none, or the customer is served.
func (b *builder) bestPlace(c int32, r int) (after int, least float64) {
	p, least := b.Plan, math.Inf(1)
	if on, _ := p.Where(c); on != plan.Absent || p.Excess(r, p.Stops[c].Demand) > 0 {
		return 0, least
	}
	visits, middle := p.Visits(r), []int32{c}
	for i := range len(visits) - 1 {
		head, tail := &visits[i], &visits[i+1]
		if p.WarpVia(head, c, tail) > 0 {
			continue
		}
		move := plan.Splice{Route: r, After: i, Middle: middle, Tail: r, From: i + 1}
		price := p.Price(move)
		cost := b.detour*float64(price.Distance) + b.delay*float64(pushForward(p, head, c, tail))
		if cost < least && price.Feasible() && p.Allows(move) {
			after, least = i, cost
		}
	}
	return after, least
}

// pushForward returns how much later service starts at tail, if c comes between head and it.
func pushForward(p *plan.Plan, head *plan.Visit, c int32, tail *plan.Visit) int64 {
	leave, _ := p.Stops[c].Serve(head.Leave + p.Time(head.Stop, c))
	leave, _ = p.Stops[tail.Stop].Serve(leave + p.Time(c, tail.Stop))
	return leave - tail.Leave
}
