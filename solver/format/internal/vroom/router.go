package vroom

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// How far a place may lie from a road, in metres, before it gets a warning, and before it is off the map.
const farFromRoad, offTheMap = 1000, 35_000

// ErrRouting marks an error that is the router's, or the map's.
var ErrRouting = errors.New("routing failed")

// A Router gives travel by road.
type Router interface {
	// Serves reports whether there is a server for the profile.
	Serves(profile string) bool
	// Table returns the seconds and the metres between places, +Inf where there is no route, and the metres from each
	// place to its road.
	Table(profile string, places []vrp.Stop) (seconds, metres vrp.Matrix, snapped []float64, err error)
}

// checkRouter refuses a profile that will need a server and has none.
func (r *Reader) checkRouter() {
	for _, p := range r.profiles {
		if r.asVROOM() && r.needsLocations(p) && !r.opts.Router.Serves(p.name) {
			r.Src.Failf(p.Line, "the profile %s needs a router, and has none; name one with -a and -p", phrase.Quote(p.name))
		}
	}
}

// ask gets what a profile lacks from the router, and reports whether that went well.
func (r *Reader) ask(p *profile) bool {
	in := r.Problem.Instance
	var stops []int // one for each place
	var places []vrp.Stop
	taken := make([]bool, slices.Max(in.Places)+1)
	for stop, place := range in.Places {
		if !taken[place] {
			taken[place], stops, places = true, append(stops, stop), append(places, in.Stops[stop])
		}
	}
	seconds, metres, snapped, err := r.opts.Router.Table(p.name, places)
	if err == nil {
		err = r.checkRoads(stops, seconds, metres, snapped)
	}
	if err != nil {
		r.Src.StopOn(fmt.Errorf("%w for the profile %s: %w", ErrRouting, phrase.Quote(p.name), err))
		return false
	}
	if p.Distances = r.byPlace(metres, stops, len(taken)); p.Durations == nil {
		p.Durations = r.byPlace(seconds, stops, len(taken))
	}
	return true
}

func (r *Reader) checkRoads(stops []int, seconds, metres vrp.Matrix, snapped []float64) error {
	for i, stop := range stops {
		from := r.sites[stop]
		if snapped[i] > offTheMap {
			return fmt.Errorf("%s, at [%g, %g], is %.0f km from any road", from, from.Lon, from.Lat, snapped[i]/1000)
		} else if snapped[i] > farFromRoad {
			r.warnOnce(from.line, "%s is more than 1 km from any road that the router knows", from)
		}
		for j := range stops {
			if to := r.sites[stops[j]]; math.IsInf(seconds[i][j]+metres[i][j], 1) {
				return fmt.Errorf("there is no route from %s, at [%g, %g], to %s, at [%g, %g]",
					from, from.Lon, from.Lat, to, to.Lon, to.Lat)
			}
		}
	}
	return nil
}

// byPlace moves a table between some stops to the rows of their places, in whole numbers.
func (r *Reader) byPlace(table vrp.Matrix, stops []int, side int) vrp.Matrix {
	m, places := vrp.NewMatrix(side), r.Problem.Instance.Places
	for i, from := range stops {
		for j, to := range stops {
			m[places[from]][places[to]] = math.Round(table[i][j])
		}
	}
	return m
}
