package vrp

import "math"

// earthRadius is the mean radius of the Earth, in kilometres.
const earthRadius = 6371.0088

// A Matrix holds a value for each ordered pair of stops, as m[from][to]. It may differ by direction and break the
// triangle inequality. +Inf means that there is no road. The diagonal is read only between two stops that share
// one of [Instance.Places].
type Matrix [][]float64

// NewMatrix returns a matrix of zeros for n stops, the depot included.
func NewMatrix(n int) Matrix {
	cells, m := make([]float64, n*n), make(Matrix, n)
	for i := range m {
		m[i] = cells[i*n : (i+1)*n : (i+1)*n]
	}
	return m
}

// Distance returns the length of the leg between two stops, or +Inf if there is no road.
func (in *Instance) Distance(from, to int) float64 { return in.distance(in.Distances, from, to) }

// Duration returns the travel time between two stops, or +Inf if there is no road.
func (in *Instance) Duration(from, to int) float64 {
	switch {
	case from == to:
		return 0
	case in.Durations != nil:
		return in.lookUp(in.Durations, from, to)
	default:
		return in.timeFor(in.Distance(from, to))
	}
}

func (in *Instance) distance(table Matrix, from, to int) float64 {
	switch {
	case from == to:
		return 0
	case table != nil:
		return in.lookUp(table, from, to)
	case in.Geometry == Sphere:
		return in.Rounding.apply(greatCircle(&in.Stops[from], &in.Stops[to]))
	default:
		return in.Rounding.apply(straightLine(&in.Stops[from], &in.Stops[to]))
	}
}

func (in *Instance) timeFor(distance float64) float64 {
	if in.Speed > 0 {
		return distance / in.Speed
	}
	return distance
}

func (in *Instance) lookUp(m Matrix, from, to int) float64 {
	if in.Places != nil {
		from, to = in.Places[from], in.Places[to]
	}
	return m[from][to]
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

// step is the most that rounding takes off a distance.
func (r Rounding) step() float64 {
	return [...]float64{Exact: 0, DIMACS: 0.1, Nearest: 0.5, Thousandths: 0.0005}[r]
}

func (r Rounding) apply(distance float64) float64 {
	switch r {
	case DIMACS:
		// The nudge keeps a whole number of tenths from being cut to the one below.
		return math.Floor(distance*10+1e-9) / 10
	case Nearest:
		return math.Floor(distance + 0.5)
	case Thousandths:
		return math.Floor(float64(distance*1000)+0.5) / 1000
	default:
		return distance
	}
}
