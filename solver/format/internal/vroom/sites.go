package vroom

import (
	"fmt"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// A site is where a stop is, and where the file says so.
type site struct {
	wire.Place
	line int
	id   string    // the stop's
	name string    // for messages, if it is a depot
	job  *wire.Job // nil for a depot
}

func (s site) String() string {
	if s.job != nil {
		return s.job.Name()
	}
	return s.name
}

// findSites orders the stops: the first start or end of a vehicle, the jobs, and the other starts and ends.
func (r *Reader) findSites() {
	depots := r.findDepots()
	if r.Src.Failed() {
		return
	}
	r.sites = append(make([]site, 0, len(depots)+len(r.request.Jobs)), depots[0])
	for i := range r.request.Jobs {
		job := &r.request.Jobs[i]
		r.sites = append(r.sites, site{Place: job.Place, line: job.Line, id: problem.TaskID(job.Type, job.ID), job: job})
	}
	r.sites = append(r.sites, depots[1:]...)
	r.Problem.Instance.ExtraDepots = len(depots) - 1
	r.Problem.Instance.Geometry = r.geometry()
	r.checkSites()
}

func (r *Reader) findDepots() (depots []site) {
	r.depots = map[wire.Place]int{}
	for _, van := range r.request.Vehicles {
		if !van.Start.Given() && !van.End.Given() {
			r.Src.Failf(van.Line, `vehicle %s needs a "start" or an "end", or the index of one`, van.ID)
		}
		for i, place := range append([]wire.Place{van.Start, van.End}, reloadPlaces(&van)...) {
			if _, known := r.depots[identity(place)]; known || !place.Given() {
				continue
			}
			depot := site{Place: place, line: van.Line, id: "depot"}
			depot.name = fmt.Sprintf("the %s of vehicle %s", []string{"start", "end", "place to reload"}[min(i, 2)], van.ID)
			if r.depots[identity(place)] = 0; len(depots) > 0 {
				depot.id = fmt.Sprint("depot ", len(depots)+1)
				r.depots[identity(place)] = len(r.request.Jobs) + len(depots)
			}
			if depots = append(depots, depot); len(depots) > vrp.MaxDepots {
				r.Src.Stopf(van.Line, "the vehicles start, end and reload at more places than the limit of %d", vrp.MaxDepots)
				return nil
			}
		}
	}
	return depots
}

// identity is the same for two places that are one: those with an index have only that.
func identity(p wire.Place) wire.Place {
	if p.Indexed {
		return wire.Place{Index: p.Index, Indexed: true}
	}
	return p
}

// depotAt returns the stop at a vehicle's start or end.
func (r *Reader) depotAt(p wire.Place) int {
	if !p.Given() {
		return vrp.Nowhere
	}
	return r.depots[identity(p)]
}

func (r *Reader) geometry() vrp.Geometry {
	switch {
	case slices.ContainsFunc(r.profiles, r.needsLocations):
		return vrp.Sphere
	case slices.ContainsFunc(r.sites, func(s site) bool { return !s.Located }):
		return vrp.NoCoordinates
	case slices.ContainsFunc(r.sites, func(s site) bool { return math.Abs(s.Lon) > 180 || math.Abs(s.Lat) > 90 }):
		return vrp.Plane
	}
	return vrp.Sphere
}

func (r *Reader) warnOfStrays() {
	r.WarnOfStrays(func(stop int) string { return r.sites[stop].String() },
		"are its longitude and latitude swapped? A location is [lon, lat]")
}

// checkSites holds each stop to what its travel needs: a location, an index, or both.
func (r *Reader) checkSites() {
	side, unmapped := r.smallestMatrix(), slices.IndexFunc(r.profiles, r.needsLocations)
	if jobs := len(r.request.Jobs); jobs > vrp.MaxMatrixStops && (side > 0 || r.asVROOM()) {
		r.Src.StopAtLimit(0, "%d jobs are more than the limit of %d with a matrix", jobs, vrp.MaxMatrixStops)
	}
	for _, s := range r.sites {
		switch {
		case side > 0 && (!s.Indexed || s.Index >= side):
			r.Src.Failf(s.line, "%s needs a location index from 0 to %d, to find it in the matrix", s, side-1)
		case unmapped < 0 || s.Located:
		case side == 0:
			r.Src.Failf(s.line, `%s has no location, and there are no "matrices"`, s)
		default:
			r.Src.Failf(s.line, "%s has no location, which the router needs for the profile %s",
				s, phrase.Quote(r.profiles[unmapped].name))
		}
	}
}
