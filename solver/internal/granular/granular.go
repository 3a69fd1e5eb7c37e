// Package granular takes a plan to a local optimum, by feasible moves that each join a customer to one of its nearest
// neighbours (Toth and Vigo, 2003).
package granular

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "local-search",
	Summary: "relocates, swaps, reverses and crosses between near customers until nothing improves",
	Params: []search.Param{
		{Name: "near", Summary: "neighbours that each customer is tried with", Default: 12, Min: 1, Max: 64, Whole: true},
	},
	New: func(params map[string]float64) search.Method { return &descent{near: int(params["near"])} },
}

type descent struct {
	near int

	plan    *plan.Plan
	queue   []int32 // customers to look at
	queued  []bool
	buffers [2][]int32
	best    search.Best
}

func (d *descent) Search(t *search.Turn) {
	d.plan, d.queue = t.Plan, d.queue[:0]
	d.queued = slices.Repeat([]bool{false}, len(t.Plan.Stops))
	d.best.Reset(t.Plan.Score())
	for _, i := range t.Rand.Perm(t.Plan.Customers()) {
		d.enqueue(int32(i + 1))
	}
	for len(d.queue) > 0 && t.Budget.Spend(1) {
		c := d.queue[len(d.queue)-1]
		d.queue, d.queued[c] = d.queue[:len(d.queue)-1], false
		d.improveAround(c)
	}
	d.best.Offer(d.plan)
	d.best.Flush(t)
}

func (d *descent) enqueue(c int32) {
	if c != 0 && !d.queued[c] {
		d.queue, d.queued[c] = append(d.queue, c), true
	}
}

// improveAround makes the first improving move of a customer with one of its neighbours.
func (d *descent) improveAround(u int32) {
	a, i := d.plan.Where(u)
	if a == plan.Absent {
		return
	}
	near := d.plan.Near(u)
	for _, v := range near[:min(d.near, len(near))] {
		b, j := d.plan.Where(v)
		if b == a && d.improveWithin(a, i, j) || b != a && b != plan.Absent && d.improveBetween(a, i, b, j) {
			return
		}
	}
}

// try makes a move if it is feasible, allowed and an improvement, and queues the customers whose arcs it changes.
func (d *descent) try(splices ...plan.Splice) bool {
	p := d.plan
	var price plan.Cost
	for _, s := range splices {
		if price = price.Plus(p.Price(s)); !price.Feasible() {
			return false
		}
	}
	fewer := price.Vehicles < 0 && p.Instance.Objective == vrp.Fleet
	if !fewer && price.Distance >= 0 || !p.Allows(splices...) {
		return false
	}
	for _, s := range splices {
		d.enqueue(p.Visits(s.Route)[s.After].Stop)
		d.enqueue(p.Visits(s.Tail)[s.From].Stop)
		for _, c := range s.Middle {
			d.enqueue(c)
		}
	}
	p.Apply(splices...)
	p.Commit()
	return true
}
