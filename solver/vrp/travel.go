package vrp

import "math"

// earthRadius is the mean radius of the Earth, in kilometres.
const earthRadius = 6371.0088

// A Matrix holds a value for each ordered pair of stops, as m[from][to]. It may differ by direction and break the
// triangle inequality. +Inf means that there is no road. The diagonal is never read.
type Matrix [][]float64

// NewMatrix returns a matrix of zeros for n stops, the depot included.
func NewMatrix(n int) Matrix {
	cells, m := make([]float64, n*n), make(Matrix, n)
	for i := range m {
		m[i] = cells[i*n : (i+1)*n : (i+1)*n]
	}
	return m
}

func (m Matrix) subset(kept []int) Matrix {
	if m == nil {
		return nil
	}
	sub := NewMatrix(len(kept))
	for i, from := range kept {
		for j, to := range kept {
			sub[i][j] = m[from][to]
		}
	}
	return sub
}

// Distance returns the length of the leg between two stops, or +Inf if there is no road.
func (in *Instance) Distance(from, to int) float64 {
	switch {
	case from == to:
		return 0
	case in.Distances != nil:
		return in.Distances[from][to]
	case in.Geometry == Sphere:
		return in.Rounding.apply(greatCircle(&in.Stops[from], &in.Stops[to]))
	default:
		return in.Rounding.apply(straightLine(&in.Stops[from], &in.Stops[to]))
	}
}

// Duration returns the travel time between two stops, or +Inf if there is no road.
func (in *Instance) Duration(from, to int) float64 {
	switch {
	case from == to:
		return 0
	case in.Durations != nil:
		return in.Durations[from][to]
	case in.Speed > 0:
		return in.Distance(from, to) / in.Speed
	default:
		return in.Distance(from, to)
	}
}

func straightLine(a, b *Stop) float64 {
	dx, dy := a.X-b.X, a.Y-b.Y
	// The conversions forbid fused multiply-adds, so that every processor gives the same bits.
	return math.Sqrt(float64(dx*dx) + float64(dy*dy))
}

// greatCircle is the haversine formula.
func greatCircle(a, b *Stop) float64 {
	const radians = math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radians/2), math.Sin((b.X-a.X)*radians/2)
	h := north*north + math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

func (r Rounding) apply(distance float64) float64 {
	switch r {
	case DIMACS:
		// The nudge keeps a whole number of tenths from being cut to the one below.
		return math.Floor(distance*10+1e-9) / 10
	case Nearest:
		return math.Floor(distance + 0.5)
	default:
		return distance
	}
}
