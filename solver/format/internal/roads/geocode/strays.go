package geocode

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// A match is astray if every other place is so many kilometres away, and so many times as far as three in four places
// are from the middle of the day.
const strayKilometres, strayFactor = 25, 3

// doubtStrays casts doubt on each match that lies far from all other places. Of two, neither can be blamed.
func doubtStrays(verdicts []Verdict, others []Point) {
	distinct := map[Point]bool{}
	for _, p := range others {
		distinct[p] = true
	}
	for _, v := range verdicts {
		if v.Doubt == "" {
			distinct[v.Places[0].Point] = true
		}
	}
	points := slices.Collect(maps.Keys(distinct))
	if len(points) < 3 {
		return
	}
	middle := Point{
		quantile(points, 0.5, func(p Point) float64 { return p.Lat }),
		quantile(points, 0.5, func(p Point) float64 { return p.Lon }),
	}
	radius := quantile(points, 0.75, func(p Point) float64 { return kilometres(p, middle) })
	limit := max(strayKilometres, strayFactor*radius)
	for i, v := range verdicts {
		if v.Doubt != "" || kilometres(v.Places[0].Point, middle) < limit-radius {
			continue
		}
		if distance := nearest(v.Places[0].Point, points, limit); distance > limit {
			verdicts[i].Doubt = fmt.Sprintf("the match lies %.0f km from all other stops", distance)
		}
	}
}

func quantile(points []Point, share float64, of func(Point) float64) float64 {
	values := make([]float64, len(points))
	for i, p := range points {
		values[i] = of(p)
	}
	slices.Sort(values)
	return values[int(share*float64(len(values)-1))]
}

// nearest returns how far the nearest other point is, or any distance to one that is near enough.
func nearest(from Point, points []Point, enough float64) float64 {
	least := math.Inf(1)
	for i := 0; i < len(points) && least > enough; i++ {
		if points[i] != from {
			least = min(least, kilometres(from, points[i]))
		}
	}
	return least
}
