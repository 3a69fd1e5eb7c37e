package problem

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A place is astray if it lies this many kilometres from the middle of the day, and so many times as far as most do.
const strayKilometres, strayFactor = 1500, 10

// WarnOfStrays warns of each place that lies very far from the rest. It is given the name of a stop for a message, and
// what to ask of one that would lie among the rest with its coordinates swapped.
func (l *StopList) WarnOfStrays(name func(stop int) string, ifSwapped string) {
	in := l.Problem.Instance
	if in.Geometry != vrp.Sphere || l.Src.Failed() || len(in.Stops) == 0 {
		return
	}
	places := distinctPlaces(in)
	globe := vrp.Instance{Geometry: vrp.Sphere, Stops: []vrp.Stop{middle(in, places), {}}}
	away := func(lon, lat float64) float64 {
		globe.Stops[1].X, globe.Stops[1].Y = lon, lat
		return globe.Distance(0, 1)
	}
	usual := median(places, func(stop int) float64 { return away(in.Stops[stop].X, in.Stops[stop].Y) })
	for _, stop := range places {
		s := &in.Stops[stop]
		distance, hint := away(s.X, s.Y), "is its location right?"
		if distance < max(strayKilometres, strayFactor*usual) || s.X == 0 && s.Y == 0 { // that has a warning of its own
			continue
		}
		if math.Abs(s.X) <= 90 && away(s.Y, s.X) < distance/strayFactor {
			hint = ifSwapped
		}
		l.Src.Warnf(l.lines[s.ID], "%s lies %.0f km from the rest; %s", name(stop), distance, hint)
	}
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
	values := make([]float64, len(places))
	for i, stop := range places {
		values[i] = of(stop)
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}
