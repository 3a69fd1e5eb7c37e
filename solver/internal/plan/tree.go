package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

const leafSize = 12

// A point has three dimensions so that, on a sphere, the closest by straight line are the closest by great circle.
type point [3]float64

// A tree is a k-d tree of customers. The middle of each range of order splits the rest of it along its axis.
type tree struct {
	points []point // by stop
	order  []int32
	axis   []int8 // by place in order

	target point
	found  []int32 // the closest so far, in order
	gaps   []float64
}

func newTree(in *vrp.Instance) *tree {
	n := in.Customers()
	t := &tree{points: make([]point, n+1), order: make([]int32, n), axis: make([]int8, n)}
	for i := range t.order {
		t.order[i], t.points[i+1] = int32(i+1), locate(in.Stops[i+1], in.Geometry)
	}
	t.split(0, n)
	return t
}

func locate(stop vrp.Stop, geometry vrp.Geometry) point {
	if geometry != vrp.Sphere {
		return point{stop.X, stop.Y}
	}
	sinLon, cosLon := math.Sincos(stop.X * math.Pi / 180)
	sinLat, cosLat := math.Sincos(stop.Y * math.Pi / 180)
	return point{cosLat * cosLon, cosLat * sinLon, sinLat}
}

func (t *tree) split(lo, hi int) {
	if hi-lo <= leafSize {
		return
	}
	axis, mid := t.widest(t.order[lo:hi]), (lo+hi)/2
	slices.SortFunc(t.order[lo:hi], func(a, b int32) int { return cmp.Compare(t.points[a][axis], t.points[b][axis]) })
	t.axis[mid] = axis
	t.split(lo, mid)
	t.split(mid+1, hi)
}

func (t *tree) widest(customers []int32) (axis int8) {
	widest := 0.0
	for a := range int8(len(point{})) {
		low, high := math.Inf(1), math.Inf(-1)
		for _, c := range customers {
			low, high = min(low, t.points[c][a]), max(high, t.points[c][a])
		}
		if high-low > widest {
			axis, widest = a, high-low
		}
	}
	return axis
}

// closest returns the count customers closest to c, itself among them. The next call overwrites the result.
func (t *tree) closest(c int32, count int) []int32 {
	t.target, t.found, t.gaps = t.points[c], t.found[:0], t.gaps[:0]
	for range min(count, len(t.order)) {
		t.found, t.gaps = append(t.found, 0), append(t.gaps, math.Inf(1))
	}
	t.search(0, len(t.order))
	return t.found
}

func (t *tree) search(lo, hi int) {
	if hi-lo <= leafSize {
		for _, c := range t.order[lo:hi] {
			t.offer(c)
		}
		return
	}
	mid := (lo + hi) / 2
	beyond := t.target[t.axis[mid]] - t.points[t.order[mid]][t.axis[mid]]
	nearLo, nearHi, farLo, farHi := lo, mid, mid+1, hi
	if beyond > 0 {
		nearLo, nearHi, farLo, farHi = farLo, farHi, nearLo, nearHi
	}
	t.search(nearLo, nearHi)
	if beyond*beyond < t.gaps[len(t.gaps)-1] {
		t.offer(t.order[mid])
		t.search(farLo, farHi)
	}
}

func (t *tree) offer(c int32) {
	p := &t.points[c]
	x, y, z := p[0]-t.target[0], p[1]-t.target[1], p[2]-t.target[2]
	gap, at := x*x+y*y+z*z, len(t.gaps)-1
	if gap >= t.gaps[at] {
		return
	}
	for ; at > 0 && t.gaps[at-1] > gap; at-- {
		t.gaps[at], t.found[at] = t.gaps[at-1], t.found[at-1]
	}
	t.gaps[at], t.found[at] = gap, c
}
