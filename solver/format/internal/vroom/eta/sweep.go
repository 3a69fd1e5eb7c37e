package eta

import (
	"math"
	"slices"
)

// A cost is what timetables are compared by, in this order.
type cost struct{ missed, span, sum float64 }

var impossible = cost{missed: math.Inf(1)}

func (a cost) plus(b cost) cost { return cost{a.missed + b.missed, a.span + b.span, a.sum + b.sum} }

func (a cost) less(b cost) bool {
	if a.missed != b.missed || a.missed > math.MaxFloat64 {
		return a.missed < b.missed
	}
	return a.span < b.span || a.span == b.span && a.sum < b.sum
}

// cost returns a step's own part of it.
func (r *route) cost(i int, level float64) cost {
	s, start := &r.steps[i], level+r.offsets[i]
	if start < s.Forced.Open || start > s.Forced.Close {
		return impossible
	}
	c := cost{missed: math.Abs(s.Miss(start)), sum: level}
	switch i {
	case 0:
		c.span = -level
	case len(r.steps) - 1:
		c.span = level
	}
	return c
}

// sweep goes along the route, and keeps for each level the least cost of the steps so far if none is higher.
func (r *route) sweep() {
	best := make([]cost, len(r.levels))
	for i := range r.steps {
		if r.steps[i].Break {
			continue
		}
		if first := r.firstBreak(i); first < i {
			r.takeBreaks(first, i, best)
		}
		r.advance(i, best)
	}
}

// firstBreak returns the first break on the way to a task, or else the task.
func (r *route) firstBreak(task int) int {
	for task > 0 && r.steps[task-1].Break {
		task--
	}
	return task
}

// advance adds a step to the costs.
func (r *route) advance(i int, best []cost) {
	least, records := impossible, make([]uint64, len(best)/64+1)
	for l, level := range r.levels {
		if c := best[l].plus(r.cost(i, level)); c.less(least) {
			least, records[l/64] = c, records[l/64]|1<<(l%64)
		}
		best[l] = least
	}
	r.records[i] = records
}

// takeBreaks adds the breaks on the way to a task. The first few are at no higher a level than the task, as any step
// before it is. The others are higher by some of the leg, and so depend on the task's level alone.
func (r *route) takeBreaks(first, task int, best []cost) {
	below := [][]cost{slices.Clone(best)} // by the number of breaks that are no higher
	for i := first; i < task; i++ {
		r.advance(i, best)
		below = append(below, slices.Clone(best))
	}
	above, splits := r.newLeg(first, task), make([]uint8, len(best))
	for l, level := range r.levels {
		above.price(level)
		best[l] = impossible
		for split := range below {
			if c := below[split][l].plus(above.least[split][0]); c.less(best[l]) {
				best[l], splits[l] = c, uint8(split)
			}
		}
	}
	r.splits[task] = splits
}

// trace goes back along the route, and returns the starts that gave the least cost.
func (r *route) trace() []float64 {
	starts, l := slices.Clone(r.offsets), len(r.levels)-1
	for i := len(starts) - 1; i >= 0; i-- {
		for r.records[i][l/64]>>(l%64)&1 == 0 {
			l--
		}
		if starts[i] += r.levels[l]; r.splits[i] != nil {
			first := r.firstBreak(i) + int(r.splits[i][l])
			r.newLeg(first, i).place(r.levels[l], starts[first:i])
			i = first
		}
	}
	return starts
}
