package granular

import "github.com/caravan/caravan/solver/internal/plan"

// maxSpan is the longest stretch of a route that a move within it may rewrite; pricing one takes time in step with it.
const maxSpan = 50

// improveBetween tries the moves that join a[i] and b[j], on different routes, or swap them.
func (d *descent) improveBetween(a, i, b, j int) bool {
	return d.trySwap(a, i, 1, b, j+1, 0) || d.trySwap(a, i, 1, b, j, 0) ||
		d.trySwap(a, i, 2, b, j+1, 0) || d.trySwap(a, i, 1, b, j, 1) ||
		d.trySwap(a, i, 2, b, j, 1) || d.trySwap(a, i, 2, b, j, 2) ||
		d.tryTails(a, i, b, j-1) || d.tryTails(a, i-1, b, j)
}

// trySwap exchanges the m customers from a[i] on with the n customers from b[j] on. With n zero it relocates.
func (d *descent) trySwap(a, i, m, b, j, n int) bool {
	if i+m-1 > d.plan.Size(a) || j+n-1 > d.plan.Size(b) {
		return false
	}
	d.buffers[0], d.buffers[1] = d.plan.Stretch(d.buffers[0][:0], a, i, i+m-1), d.buffers[1][:0]
	if n > 0 {
		d.buffers[1] = d.plan.Stretch(d.buffers[1], b, j, j+n-1)
	}
	return d.try(
		plan.Splice{Route: b, After: j - 1, Middle: d.buffers[0], Tail: b, From: j + n},
		plan.Splice{Route: a, After: i - 1, Middle: d.buffers[1], Tail: a, From: i + m},
	)
}

// tryTails exchanges what follows a[i] with what follows b[j].
func (d *descent) tryTails(a, i, b, j int) bool {
	return d.try(
		plan.Splice{Route: a, After: i, Tail: b, From: j + 1},
		plan.Splice{Route: b, After: j, Tail: a, From: i + 1},
	)
}

// improveWithin tries the moves that join two customers of one route: either goes beside the other, or the stretch
// between them is reversed.
func (d *descent) improveWithin(r, i, j int) bool {
	i, j = min(i, j), max(i, j)
	switch {
	case j-i > maxSpan:
		return false
	case j-i == 1:
		return d.tryRewrite(r, i-1, j+1, [2]int{j, i})
	default:
		return d.tryRewrite(r, i, j+1, [2]int{j, j}, [2]int{i + 1, j - 1}) ||
			d.tryRewrite(r, i-1, j, [2]int{i + 1, j - 1}, [2]int{i, i}) ||
			d.tryRewrite(r, i, j+1, [2]int{j, i + 1}) ||
			d.tryRewrite(r, i-1, j, [2]int{j - 1, i})
	}
}

// tryRewrite replaces what lies between two positions with stretches of the route, each given by its first and last.
func (d *descent) tryRewrite(r, after, from int, stretches ...[2]int) bool {
	middle := d.buffers[0][:0]
	for _, s := range stretches {
		middle = d.plan.Stretch(middle, r, s[0], s[1])
	}
	d.buffers[0] = middle
	return d.try(plan.Splice{Route: r, After: after, Middle: middle, Tail: r, From: from})
}
