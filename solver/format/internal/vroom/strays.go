package vroom

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A place is astray if it lies this many kilometres from the middle of the day, and so many times as far as most do.
const strayKilometres, strayFactor = 1500, 10

// warnOfStrays warns of each place that lies very far from the rest.
func (r *Reader) warnOfStrays() {
	if r.Problem.Instance.Geometry != vrp.Sphere {
		return
	}
	var sites []site
	seen := map[[2]float64]bool{}
	for _, s := range r.sites {
		if at := [2]float64{s.Lon, s.Lat}; !seen[at] {
			seen[at], sites = true, append(sites, s)
		}
	}
	globe := vrp.Instance{Geometry: vrp.Sphere, Stops: []vrp.Stop{middle(sites), {}}}
	away := func(lon, lat float64) float64 {
		globe.Stops[1].X, globe.Stops[1].Y = lon, lat
		return globe.Distance(0, 1)
	}
	far := max(strayKilometres, strayFactor*median(sites, func(s site) float64 { return away(s.Lon, s.Lat) }))
	for _, s := range sites {
		distance, hint := away(s.Lon, s.Lat), "is its location right?"
		if distance < far || s.Lon == 0 && s.Lat == 0 { // that place has a warning of its own
			continue
		}
		if math.Abs(s.Lon) <= 90 && away(s.Lat, s.Lon) < distance/strayFactor {
			hint = "are its longitude and latitude swapped? A location is [lon, lat]"
		}
		r.Src.Warnf(s.line, "%s lies %.0f km from the rest; %s", s, distance, hint)
	}
}

// middle returns a point among most of the sites. Of two, it is the first.
func middle(sites []site) vrp.Stop {
	if len(sites) < 3 {
		return vrp.Stop{X: sites[0].Lon, Y: sites[0].Lat}
	}
	return vrp.Stop{
		X: median(sites, func(s site) float64 { return s.Lon }),
		Y: median(sites, func(s site) float64 { return s.Lat }),
	}
}

func median(sites []site, of func(site) float64) float64 {
	values := make([]float64, len(sites))
	for i, s := range sites {
		values[i] = of(s)
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}
