package seed

import (
	"math"

	"github.com/caravan/caravan/solver/internal/plan"
)

// Bearings returns each stop's angle about the depot. It needs no coordinates, for it takes them from the distances to
// two landmarks by the law of cosines. On a plane the angles are the true ones, but for a turn and a reflection.
func Bearings(s *plan.Space) []float64 {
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
