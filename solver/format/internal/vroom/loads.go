package vroom

import (
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
)

// findLoads holds all loads to the length of the first capacity, and keeps those that some job has.
func (r *Reader) findLoads() {
	first := r.request.Vehicles[0]
	for _, van := range r.request.Vehicles {
		if len(van.Capacity) != len(first.Capacity) {
			r.Src.Failf(van.Line, `vehicle %s has %s in "capacity", but vehicle %s has %d`,
				van.ID, phrase.Count(len(van.Capacity), "load"), first.ID, len(first.Capacity))
		}
	}
	carried := make([]bool, len(first.Capacity))
	carry := func(job *wire.Job, key string, amounts []float64) {
		if asksNothing(amounts) {
			return
		}
		if len(carried) == 0 && len(amounts) == 1 && !r.asVROOM() { // as in a table, where no capacity is no limit
			carried = []bool{true}
		}
		if len(amounts) != len(carried) {
			r.Src.Failf(job.Line, `%s has %s in %q, but the vehicles have %d in "capacity"`,
				job.Name(), phrase.Count(len(amounts), "load"), key, len(first.Capacity))
			return
		}
		for load, amount := range amounts {
			carried[load] = carried[load] || amount > 0
		}
	}
	for i := range r.request.Jobs {
		job := &r.request.Jobs[i]
		carry(job, "delivery", job.Delivery)
		carry(job, "pickup", job.Pickup)
		carry(job, "amount", job.Shipped)
	}
	r.keepLoads(carried)
}

func (r *Reader) keepLoads(carried []bool) {
	if len(carried) > 0 && !slices.Contains(carried, true) {
		carried[0] = true
	}
	var names []string
	r.echo.Loads = slices.Repeat([]int{unloaded}, len(carried))
	for load := range carried {
		if carried[load] {
			r.echo.Loads[load], names = len(names), append(names, fmt.Sprint("load ", load+1))
		}
	}
	if len(names) > 1 {
		r.Problem.Instance.Loads = names
	}
}

// kindsOf returns the amounts of the loads that are kept, or nil if there are not as many as there should be.
func (r *Reader) kindsOf(amounts []float64) (kept []float64) {
	if len(amounts) != len(r.echo.Loads) {
		return nil
	}
	for load, kind := range r.echo.Loads {
		if kind != unloaded {
			kept = append(kept, amounts[load])
		}
	}
	return kept
}

func asksNothing(amounts []float64) bool {
	return !slices.ContainsFunc(amounts, func(amount float64) bool { return amount > 0 })
}
