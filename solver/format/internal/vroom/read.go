// Package vroom gives VROOM's JSON its meaning: it makes a problem of a request, and an answer of a solution.
package vroom

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// A Reader makes a problem of a request.
type Reader struct {
	*problem.StopList
	decoder *wire.Decoder
	request *wire.Request
	echo    *Echo
}

// NewReader returns a reader that has seen no key yet.
func NewReader(src *source.Source) *Reader {
	decoder := wire.NewDecoder(src)
	r := &Reader{StopList: problem.NewStopList(src), decoder: decoder, request: &decoder.Request, echo: &Echo{}}
	r.echo.Attach(r.Problem)
	return r
}

// Member reads a key of the top object, and reports whether it is one of VROOM's.
func (r *Reader) Member(d source.Document, key string) bool {
	known := r.decoder.Member(d, key)
	for _, van := range r.request.Vehicles[len(r.echo.Vehicles):] {
		r.joinFleet(van)
	}
	return known
}

// Seen reports whether any key was one of VROOM's.
func (r *Reader) Seen() bool { return r.decoder.Seen }

// Finish puts the parts together. It is given the top object's keys that belong to Caravan's JSON, and to neither.
func (r *Reader) Finish(ours, unknown []source.Fault) *problem.Problem {
	for _, key := range slices.Concat(ours, unknown) {
		if key.Cause == `"stops"` || key.Cause == `"depot"` {
			r.Src.Failf(key.Line, `%s is from Caravan's JSON, where "vehicles" is a number, but the rest is VROOM's`, key.Cause)
		} else {
			r.Src.Warnf(key.Line, "%s is not used", key.Cause)
		}
	}
	if len(r.request.Vehicles) == 0 {
		r.Src.Failf(0, `VROOM's JSON needs at least one of "vehicles"`)
		return nil
	}
	in, van := r.Problem.Instance, r.request.Vehicles[0]
	in.Capacity, in.Vehicles = van.Capacity, len(r.echo.Vehicles)
	depot := wire.Job{Line: van.Line, ID: "depot", Place: van.Start}
	depot.Window = cmp.Or(van.Window, &wire.Window{End: wire.Never})
	jobs := append([]wire.Job{depot}, r.request.Jobs...)
	r.setTravel(van, jobs)
	for _, job := range jobs {
		r.Add(job.Line, vrp.Stop{
			ID: job.ID, X: job.Place.Lon, Y: job.Place.Lat,
			Demand: job.Delivery, Service: job.Service, Window: hours(job.Window),
		})
		r.echo.Places = append(r.echo.Places, job.Place)
		r.Problem.Extras = append(r.Problem.Extras, []string{job.Description})
		if job.Description != "" {
			r.Problem.Columns = []string{"description"}
		}
	}
	return r.Problem
}

func hours(w *wire.Window) *vrp.Window {
	switch {
	case w == nil:
		return nil
	case w.End == wire.Never:
		return problem.Window(w.Start, math.Inf(1))
	}
	return problem.Window(w.Start, w.End)
}

func (r *Reader) setTravel(van wire.Vehicle, jobs []wire.Job) {
	in, m := r.Problem.Instance, r.request.Matrices[van.Profile]
	located := !slices.ContainsFunc(jobs, func(job wire.Job) bool { return !job.Place.Located })
	onEarth := !slices.ContainsFunc(jobs, func(job wire.Job) bool {
		return math.Abs(job.Place.Lon) > 180 || math.Abs(job.Place.Lat) > 90
	})
	switch {
	case m == nil && len(r.request.Matrices) > 0:
		r.Src.Failf(van.Line, `"matrices" has nothing for the profile %s`, phrase.Quote(van.Profile))
	case m == nil:
		in.Geometry = vrp.Sphere
		for _, job := range jobs {
			if !job.Place.Located {
				r.Src.Failf(job.Line, `%s has no location, and there are no "matrices"`, phrase.Quote(job.ID))
			}
		}
	case m.Durations == nil:
		r.Src.Failf(m.Line, `the profile %s has no "durations"`, phrase.Quote(van.Profile))
	case len(jobs)-1 > vrp.MaxMatrixStops:
		r.Src.Failf(m.Line, "%d jobs are more than the limit of %d with a matrix", len(jobs)-1, vrp.MaxMatrixStops)
	default:
		if !located {
			in.Geometry = vrp.NoCoordinates
		} else if onEarth {
			in.Geometry = vrp.Sphere
		}
		if in.Durations = r.pick(m.Durations, jobs); m.Distances != nil && !r.Src.Failed() {
			in.Distances, r.Problem.DistanceUnit = r.pick(m.Distances, jobs), "m"
		}
	}
}

// pick returns the rows and columns of the jobs' places.
func (r *Reader) pick(all vrp.Matrix, jobs []wire.Job) vrp.Matrix {
	inOrder := len(all) == len(jobs)
	for i, job := range jobs {
		if inOrder = inOrder && job.Place.Index == i; !job.Place.Indexed || job.Place.Index >= len(all) {
			r.Src.Failf(job.Line, `%s needs a location index from 0 to %d, to find it in the matrix`,
				phrase.Quote(job.ID), len(all)-1)
		}
	}
	if inOrder || r.Src.Failed() {
		return all
	}
	m := vrp.NewMatrix(len(jobs))
	for i, from := range jobs {
		for j := range jobs {
			m[i][j] = all[from.Place.Index][jobs[j].Place.Index]
		}
	}
	return m
}
