// Package vroom gives VROOM's JSON its meaning: it makes a problem of a request, and an answer of a solution.
package vroom

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// Options say what a request is read for.
type Options struct {
	// Router, if set, has the request read as VROOM would: it gives the travel that the matrices do not.
	Router Router
	// Geometry asks the router for the distances that the matrices lack, since the routes will be drawn.
	Geometry bool
	// PlanMode says that the vehicles' steps are to be judged, and are no start. It needs a router.
	PlanMode bool
	// Express says that the caller reads "options".
	Express bool
	// ForCost says that the objective will be [vrp.Cost], whether or not the request states a cost.
	ForCost bool
	// Durations, Distances and Roads say that the caller will replace the request's travel, with a row for each stop.
	Durations, Distances, Roads bool
	// Fallback says that Roads holds only if the request has no matrix.
	Fallback bool
}

// A Reader makes a problem of a request.
type Reader struct {
	*problem.StopList
	// Start is the plan that the vehicles' steps give, if there is a router.
	Start vrp.Solution
	// Measured says whether VROOM would answer with distances.
	Measured bool

	opts    Options
	decoder *wire.Decoder
	request *wire.Request
	echo    *Echo

	profiles     []profile // that the vehicles use, in order
	sites        []site    // by stop
	types        []int     // by vehicle
	calls        [][]call  // by vehicle
	depots       map[wire.Place]int
	warned       map[string]bool
	metresInUnit float64 // of the instance's distances
}

// NewReader returns a reader that has seen no key yet.
func NewReader(src *source.Source, opts Options) *Reader {
	decoder := wire.NewDecoder(src)
	if opts.Express {
		decoder.Pass("options")
	}
	if opts.PlanMode {
		decoder.Steps = wire.TimedSteps
	} else if opts.Router != nil {
		decoder.Steps = wire.StepOrder
	}
	r := &Reader{
		StopList: problem.NewStopList(src), opts: opts, decoder: decoder, request: &decoder.Request,
		echo: &Echo{}, warned: map[string]bool{},
	}
	r.echo.Attach(r.Problem)
	return r
}

// Member reads a key of the top object, and reports whether it is one of VROOM's.
func (r *Reader) Member(d source.Document, key string) bool { return r.decoder.Member(d, key) }

// Watches returns the limits that a survey of the file can hold it to.
func (r *Reader) Watches() jsonwalk.Watches { return r.decoder.Watches(r.asVROOM()) }

// Seen reports whether any key was one of VROOM's.
func (r *Reader) Seen() bool { return r.decoder.Seen }

// Finish puts the parts together. It is given the top object's keys that belong to Caravan's JSON, and to neither.
func (r *Reader) Finish(ours, unknown []source.Fault) *problem.Problem {
	for _, key := range slices.Concat(ours, unknown) {
		if key.Cause == `"stops"` || key.Cause == `"depot"` {
			r.Src.Failf(key.Line, `%s is from Caravan's JSON, where "vehicles" is a number, but the rest is VROOM's`, key.Cause)
		} else if name, err := strconv.Unquote(key.Cause); err == nil {
			r.decoder.Unused(key.Line, name)
		} else {
			r.Src.Warnf(key.Line, "%s is not used", key.Cause)
		}
	}
	return r.build()
}

// ReadAlone reads a file that can only be VROOM's. What it returns means nothing if the source has failed.
func (r *Reader) ReadAlone() *problem.Problem {
	source.ReadDocument(r.Src, func(d source.Document, key string) {
		if !r.Member(d, key) {
			r.decoder.Unused(d.Line(), key)
			d.Skip()
		}
	}, r.Watches())
	return r.build()
}

// build takes each step only if all before it went well, so that one mistake gives one message.
func (r *Reader) build() *problem.Problem {
	for _, step := range []func(){
		r.checkTasks, r.findProfiles, r.findSites, r.checkRouter, r.findLoads,
		r.addStops, r.addShipments, r.addDayRules, r.warnOfStrays, r.addFleet, r.addLocks, r.settleObjective,
		r.findCalls, r.addTravel, r.findStart,
	} {
		if r.Src.Failed() {
			return nil
		}
		step()
	}
	return r.Problem
}

func (r *Reader) checkTasks() {
	if len(r.request.Vehicles) == 0 {
		r.Src.Failf(0, `VROOM's JSON needs at least one of "vehicles"`)
	}
	if len(r.request.Jobs) == 0 && r.asVROOM() {
		r.Src.Failf(0, `VROOM's JSON needs at least one of "jobs" or "shipments"`)
	}
}

// asVROOM reports whether the request is to be answered in VROOM's place, and not as one format among others.
func (r *Reader) asVROOM() bool { return r.opts.Router != nil }

// warnOnce gives a warning only for the first line that earns it.
func (r *Reader) warnOnce(line int, format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !r.warned[warning] {
		r.warned[warning] = true
		r.Src.Warnf(line, "%s", warning)
	}
}
