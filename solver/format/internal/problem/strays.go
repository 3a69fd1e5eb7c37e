package problem

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// On Earth, a place is astray if it lies this many kilometres from the middle of the day, and so many times as far as
// half of the places do. Among enough places, fewer kilometres will do for one that is also many times as far as nearly
// all of them; on a plane, only that counts.
const (
	strayKilometres, strayFactor   = 1500, 10
	loneKilometres, loneFactor     = 50, 6
	enoughPlaces, loneFactorOnFlat = 6, 20
)

// WarnOfStrays warns of each place that lies very far from the rest. It is given the name of a stop for a message, and
// what to ask of one that would lie among the rest with its coordinates swapped.
func (l *StopList) WarnOfStrays(name func(stop int) string, ifSwapped string) {
	in := l.Problem.Instance
	if in.Geometry == vrp.NoCoordinates || l.Src.Failed() || len(in.Stops) == 0 {
		return
	}
	places := distinctPlaces(in)
	pair := vrp.Instance{Geometry: in.Geometry, Stops: []vrp.Stop{middle(in, places), {}}}
	away := func(x, y float64) float64 {
		pair.Stops[1].X, pair.Stops[1].Y = x, y
		return pair.Distance(0, 1)
	}
	distances := sorted(places, func(stop int) float64 { return away(in.Stops[stop].X, in.Stops[stop].Y) })
	astray, lone := farLimits(in.Geometry, distances)
	for _, stop := range places {
		s := &in.Stops[stop]
		distance, hint, unit := away(s.X, s.Y), "is its location right?", " km"
		if distance < lone || in.Geometry == vrp.Sphere && s.X == 0 && s.Y == 0 { // that has a warning of its own
			continue
		}
		switch near := distance / strayFactor; {
		case in.Geometry != vrp.Sphere && in.IsDepot(stop):
			continue
		case in.Geometry != vrp.Sphere:
			unit = ""
		case math.Abs(s.X) <= 90 && away(s.Y, s.X) < near:
			hint = ifSwapped
		case min(away(-s.X, s.Y), away(s.X, -s.Y)) < 2*near:
			hint = "has a coordinate the wrong sign?"
		case in.IsDepot(stop) && distance < astray: // depots are often out of town
			continue
		}
		l.Src.About(positionFields...).Warnf(l.lines[s.ID], "%s lies %.0f%s from the rest; %s",
			name(stop), distance, unit, hint)
	}
}

// farLimits returns how far from the middle any place is astray, and how far a stop is. The distances are in order.
func farLimits(geometry vrp.Geometry, distances []float64) (astray, lone float64) {
	n := len(distances)
	astray, lone = max(strayKilometres, strayFactor*distances[(n-1)/2]), math.Inf(1)
	if n >= enoughPlaces {
		lone = distances[n-3-n/100]
	}
	if geometry != vrp.Sphere {
		return math.Inf(1), loneFactorOnFlat * lone
	}
	return astray, min(astray, max(loneKilometres, loneFactor*lone))
}

// distinctPlaces returns the first stop at each place.
func distinctPlaces(in *vrp.Instance) (places []int) {
	seen := make(map[[2]float64]bool, len(in.Stops))
	for stop := range in.Stops {
		if at := [2]float64{in.Stops[stop].X, in.Stops[stop].Y}; !seen[at] {
			seen[at], places = true, append(places, stop)
		}
	}
	return places
}

// middle returns a point among most of the places. Of two, it is the first.
func middle(in *vrp.Instance, places []int) vrp.Stop {
	if len(places) < 3 {
		places = places[:1]
	}
	return vrp.Stop{
		X: median(places, func(stop int) float64 { return in.Stops[stop].X }),
		Y: median(places, func(stop int) float64 { return in.Stops[stop].Y }),
	}
}

func median(places []int, of func(stop int) float64) float64 {
	return sorted(places, of)[(len(places)-1)/2]
}

func sorted(places []int, of func(stop int) float64) []float64 {
	values := make([]float64, len(places))
	for i, stop := range places {
		values[i] = of(stop)
	}
	slices.Sort(values)
	return values
}
