package quick

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// cells is the width of the grid that the curve runs through.
const cells = 1 << 20

// sortAlongCurve orders customers by Hilbert's curve, on which those who are close in the list are close on the map.
func sortAlongCurve(in *vrp.Instance, customers []int) {
	if len(customers) == 0 {
		return
	}
	xs, ys := positions(in, customers)
	left, bottom := slices.Min(xs), slices.Min(ys)
	width := max(slices.Max(xs)-left, slices.Max(ys)-bottom, math.SmallestNonzeroFloat64)
	cell := func(offset float64) uint64 { return uint64(offset / width * (cells - 1)) }
	along := make([]float64, len(in.Stops))
	for i, stop := range customers {
		along[stop] = float64(hilbert(cell(xs[i]-left), cell(ys[i]-bottom)))
	}
	copy(customers, sortedBy(customers, func(stop int) float64 { return along[stop] }))
}

// positions returns the customers' coordinates. Without any, their distances from two stops stand in.
func positions(in *vrp.Instance, customers []int) (xs, ys []float64) {
	if in.Geometry == vrp.Plane || in.Geometry == vrp.Sphere {
		for _, stop := range customers {
			xs, ys = append(xs, in.Stops[stop].X), append(ys, in.Stops[stop].Y)
		}
		return xs, ys
	}
	xs = distancesFrom(in, 0, customers)
	return xs, distancesFrom(in, customers[slices.Index(xs, slices.Max(xs))], customers)
}

func distancesFrom(in *vrp.Instance, origin int, customers []int) []float64 {
	travel, distances := in.Travel(&in.Fleet()[0]), make([]float64, len(customers))
	for i, stop := range customers {
		if d := travel.Leg(origin, stop).Distance; !math.IsInf(d, 0) {
			distances[i] = d
		}
	}
	return distances
}

// hilbert returns how far along the curve a cell is.
func hilbert(x, y uint64) (along uint64) {
	for half := uint64(cells / 2); half > 0; half /= 2 {
		right, upper := x/half%2, y/half%2
		along += half * half * (3*right ^ upper)
		if upper == 0 && right == 1 {
			x, y = cells-1-y, cells-1-x
		} else if upper == 0 {
			x, y = y, x
		}
	}
	return along
}
