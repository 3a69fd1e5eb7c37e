package vroom

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A Router gives travel by road.
type Router interface {
	// Serves reports whether there is a server for the profile.
	Serves(profile string) bool
	// Table returns travel between places, which its error names as told.
	Table(profile string, places []vrp.Stop, name func(int) string) (problem.RoadTable, error)
}

// checkRouter refuses a profile that will need a server and has none.
func (r *Reader) checkRouter() {
	for _, p := range r.profiles {
		if r.asVROOM() && r.needsLocations(p) && !r.opts.Router.Serves(p.name) {
			r.Src.Failf(p.Line, "the profile %s needs a router, and has none; name one with -a and -p, or for serve "+
				"with --osrm PROFILE=URL", phrase.Quote(p.name))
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
	table, err := r.opts.Router.Table(p.name, places, func(i int) string { return r.sites[stops[i]].String() })
	if err != nil {
		r.Src.StopOn(err)
		return false
	}
	if err := cmp.Or(r.checkMoved(stops, table.Moved), r.checkLegs(stops, table.Seconds)); err != nil {
		r.Src.StopOn(fmt.Errorf("%w for the profile %s: %w", problem.ErrRouting, phrase.Quote(p.name), err))
		return false
	}
	if p.Distances = r.byPlace(table.Metres, stops, len(taken)); p.Durations == nil {
		p.Durations = r.byPlace(table.Seconds, stops, len(taken))
	}
	if r.Problem.Roads.Servers == nil {
		r.Problem.Roads.Servers = map[string]string{}
	}
	r.Problem.Roads.Servers[p.alias] = p.name
	return true
}

func (r *Reader) checkMoved(stops []int, moved []float64) error {
	for i, stop := range stops {
		if s := r.sites[stop]; moved[i] > problem.OffTheMap {
			return fmt.Errorf("%s, at [%g, %g], is %s from any road; a location is [lon, lat]",
				s, s.Lon, s.Lat, problem.Away(moved[i]))
		} else if moved[i] > problem.FarFromRoad {
			r.warnOnce(s.line, "%s is moved %s to reach a connected road", s, problem.Away(moved[i]))
		}
	}
	return nil
}

func (r *Reader) checkLegs(stops []int, seconds vrp.Matrix) error {
	for i, row := range seconds {
		if j := slices.Index(row, math.Inf(1)); j >= 0 {
			from, to := r.sites[stops[i]], r.sites[stops[j]]
			return fmt.Errorf("there is no route from %s, at [%g, %g], to %s, at [%g, %g]",
				from, from.Lon, from.Lat, to, to.Lon, to.Lat)
		}
	}
	return nil
}

// Sites returns the places of the request, and words one for a message.
func (r *Reader) Sites() (places []vrp.Stop, name func(int) string) {
	places = make([]vrp.Stop, len(r.sites))
	for i, s := range r.sites {
		places[i].X, places[i].Y = s.Lon, s.Lat
	}
	return places, func(i int) string { return r.sites[i].String() }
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
