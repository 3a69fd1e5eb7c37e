package taburoute

import (
	"iter"
	"slices"

	"github.com/caravan/caravan/solver/internal/paper/relaxed"
	"github.com/caravan/caravan/solver/internal/plan"
)

// maxLinks is the largest neighbourhood that GENI takes; its work grows with the fourth power of the size.
const maxLinks = 8

// A view counts the positions of a route from its start, or if mirrored from its end.
type view struct {
	last     int
	mirrored bool
}

// turn converts a position of the view to one of the route, and back.
func (v view) turn(at int) int {
	if v.mirrored {
		return v.last - at
	}
	return at
}

// A tour is a route in a view, so that each move is written once for both directions.
type tour struct {
	view
	walk   *relaxed.Walk
	route  int
	visits []plan.Visit
	known  []bool          // by position of the route, whether it has its
	near   []neighbourhood // nearest others
}

// A neighbourhood lists positions of a route, the nearest first.
type neighbourhood struct {
	size int
	at   [maxLinks]int32
}

func (t *tour) load(w *relaxed.Walk, r int) {
	t.walk, t.route, t.visits = w, r, w.Plan.Visits(r)
	t.view = view{last: len(t.visits) - 1}
	t.known = slices.Grow(t.known[:0], len(t.visits))[:len(t.visits)]
	t.near = slices.Grow(t.near[:0], len(t.visits))[:len(t.visits)]
	clear(t.known)
}

func (t *tour) stop(at int) int32 { return t.visits[t.turn(at)].Stop }

// leg returns the distance between a position and the next.
func (t *tour) leg(at int) int64 { return int64(t.visits[min(t.turn(at), t.turn(at+1))].Leg) }

func (t *tour) dist(from, to int32) int64 {
	if t.mirrored {
		from, to = to, from
	}
	return t.walk.Plan.Dist(from, to)
}

// mayPrecede reports whether the windows let the stop at one position come before the stop at another.
func (t *tour) mayPrecede(first, second int) bool {
	if t.mirrored {
		first, second = second, first
	}
	return first == second || t.walk.Plan.MayFollow(t.stop(first), t.stop(second))
}

// around returns the neighbourhood of the stop at a position.
func (t *tour) around(at, size int) *neighbourhood {
	if at = t.turn(at); !t.known[at] {
		t.known[at], t.near[at] = true, t.nearest(t.visits[at].Stop, size)
	}
	return &t.near[at]
}

// nearest returns the positions that are nearest to a stop, other than its own.
func (t *tour) nearest(stop int32, size int) (n neighbourhood) {
	var distances [maxLinks]int64
	p := t.walk.Plan
	for at := range t.visits {
		other := t.visits[at].Stop
		d := p.Dist(stop, other)
		if other == stop || n.size == size && d >= distances[size-1] {
			continue
		}
		n.size = min(n.size+1, size)
		i := n.size - 1
		for ; i > 0 && distances[i-1] > d; i-- {
			distances[i], n.at[i] = distances[i-1], n.at[i-1]
		}
		distances[i], n.at[i] = d, int32(at)
	}
	t.walk.Charge(10 + len(t.visits))
	return n
}

// each yields the positions of a neighbourhood, in the view.
func (t *tour) each(n *neighbourhood) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, at := range n.at[:n.size] {
			if !yield(t.turn(int(at))) {
				return
			}
		}
	}
}
