package descent

import "github.com/caravan/caravan/solver/internal/plan"

const (
	// longestString is the most customers that Or-opt moves.
	longestString = 3
	// reach bounds how far past the joined customers a 3-opt move looks for its third arc.
	reach = 50
)

// joinBetween tries the moves that lead from a[i] to b[j], on different routes.
func (d *Descent) joinBetween(a, i, b, j int) bool {
	if d.crossTails(a, i, b, j-1) {
		return true
	}
	for size := 1; size <= longestString; size++ {
		if d.exchange(b, j, size, a, i+1, 0) || d.exchange(a, i-size+1, size, b, j, 0) {
			return true
		}
	}
	return d.exchange(b, j, 1, a, i+1, 1) || d.exchange(a, i, 1, b, j-1, 1) ||
		d.exchange(b, j, 2, a, i+1, 1) || d.exchange(b, j, 1, a, i+1, 2) || d.exchange(b, j, 2, a, i+1, 2)
}

// joinWithin tries the moves that lead from position i to position j of one route.
func (d *Descent) joinWithin(r, i, j int) bool {
	if j < i {
		for k := j; k < min(i, j+reach); k++ {
			if d.transpose(r, j, k, i) {
				return true
			}
		}
		return false
	}
	if d.reverse(r, i+1, j) || d.reverse(r, i, j-1) {
		return true
	}
	for k := j; k <= min(d.plan.Size(r), j+reach); k++ {
		if d.transpose(r, i+1, j-1, k) {
			return true
		}
	}
	for k := i; k > max(0, i-longestString); k-- {
		if d.transpose(r, k, i, j-1) {
			return true
		}
	}
	return false
}

// crossTails is 2-opt between routes: it exchanges what follows a[i] with what follows b[j].
func (d *Descent) crossTails(a, i, b, j int) bool {
	p := d.plan
	x, y := p.Visits(a)[i:], p.Visits(b)[j:]
	return d.promising(p.Dist(x[0].Stop, y[1].Stop)+p.Dist(y[0].Stop, x[1].Stop)-int64(x[0].Leg)-int64(y[0].Leg)) &&
		d.try(plan.Splice{Route: a, After: i, Tail: b, From: j + 1}, plan.Splice{Route: b, After: j, Tail: a, From: i + 1})
}

// exchange swaps the m customers from a[i] on with the n from b[j] on. With n zero it is Or-opt between routes.
func (d *Descent) exchange(a, i, m, b, j, n int) bool {
	p := d.plan
	if i < 1 || j < 1 || i+m-1 > p.Size(a) || j+n-1 > p.Size(b) {
		return false
	}
	x, y := p.Visits(a)[i-1:i+m+1], p.Visits(b)[j-1:j+n+1]
	if !d.promising(d.graft(x, y) + d.graft(y, x)) {
		return false
	}
	d.middle[0], d.middle[1] = p.Stretch(d.middle[0][:0], a, i, i+m-1), d.middle[1][:0]
	if n > 0 {
		d.middle[1] = p.Stretch(d.middle[1], b, j, j+n-1)
	}
	return d.try(
		plan.Splice{Route: a, After: i - 1, Middle: d.middle[1], Tail: a, From: i + m},
		plan.Splice{Route: b, After: j - 1, Middle: d.middle[0], Tail: b, From: j + n},
	)
}

// graft returns the distance that is added by putting what lies between the ends of scion between the ends of stock.
func (d *Descent) graft(stock, scion []plan.Visit) int64 {
	first, last := &stock[0], &stock[len(stock)-1]
	if len(scion) == 2 {
		return d.plan.Dist(first.Stop, last.Stop) - (last.Dist - first.Dist)
	}
	in, out := &scion[1], &scion[len(scion)-2]
	return d.plan.Dist(first.Stop, in.Stop) + out.Dist - in.Dist + d.plan.Dist(out.Stop, last.Stop) -
		(last.Dist - first.Dist)
}

// reverse is 2-opt within a route: it turns round the customers from first to last.
func (d *Descent) reverse(r, first, last int) bool {
	p, v := d.plan, d.plan.Visits(r)
	added := p.Dist(v[first-1].Stop, v[last].Stop) + p.Dist(v[first].Stop, v[last+1].Stop)
	if !d.promising(added - int64(v[first-1].Leg) - int64(v[last].Leg)) {
		return false
	}
	d.middle[0] = p.Stretch(d.middle[0][:0], r, last, first)
	return d.try(plan.Splice{Route: r, After: first - 1, Middle: d.middle[0], Tail: r, From: last + 1})
}

// transpose is the 3-opt move that turns nothing round: the customers from first to split change places with those
// after them, up to last. Where either stretch is short, it is Or-opt within a route.
func (d *Descent) transpose(r, first, split, last int) bool {
	p, v := d.plan, d.plan.Visits(r)
	added := p.Dist(v[first-1].Stop, v[split+1].Stop) + p.Dist(v[last].Stop, v[first].Stop) +
		p.Dist(v[split].Stop, v[last+1].Stop)
	if !d.promising(added - int64(v[first-1].Leg) - int64(v[split].Leg) - int64(v[last].Leg)) {
		return false
	}
	d.middle[0] = p.Stretch(p.Stretch(d.middle[0][:0], r, split+1, last), r, first, split)
	return d.try(plan.Splice{Route: r, After: first - 1, Middle: d.middle[0], Tail: r, From: last + 1})
}
