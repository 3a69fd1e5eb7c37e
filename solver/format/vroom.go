package format

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/caravan/caravan/solver/format/internal/roads"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/vroom"
	"github.com/caravan/caravan/solver/format/internal/vroom/wire"
	"github.com/caravan/caravan/solver/vrp"
)

// VROOMOptions are those of VROOM's options that bear on its input and its output.
type VROOMOptions struct {
	// Roads, if set, has the servers, which are asked only for what the matrices do not give.
	Roads *Roads
	// Geometry asks for each route's line on the map, and for distances.
	Geometry bool
	// PlanMode reads the request for [VROOMRequest.Judge], and not for a search.
	PlanMode bool
	// Express says that the caller has read the request's "options", as VROOM's server does, so they are not warned of.
	Express bool
	// MaxStops is as in [Options].
	MaxStops int
}

// A VROOMRequest is a problem that is to be answered in VROOM's place.
type VROOMRequest struct {
	// Problem has VROOM's objective.
	Problem *Problem
	// Start has a route for each vehicle that has steps, except in plan mode.
	Start vrp.Solution

	opts      VROOMOptions
	reader    *vroom.Reader
	loading   time.Duration
	readUntil time.Time
}

// ReadVROOM reads VROOM's input as VROOM does. Unlike [Read], it always plans for cost, and never drives in straight
// lines. The name is for messages. The error may be an [*InputError], or wrap [ErrRouting].
func ReadVROOM(ctx context.Context, name string, r io.Reader, opts VROOMOptions) (*VROOMRequest, error) {
	began := time.Now()
	router, err := newVROOMRouter(ctx, opts.Roads)
	if err != nil {
		return nil, err
	}
	src, err := source.New(ctx, name, r)
	if err != nil {
		return nil, public(err)
	}
	src.LimitStops(opts.MaxStops)
	reader := vroom.NewReader(src, vroom.Options{
		Router: router, Geometry: opts.Geometry, PlanMode: opts.PlanMode, Express: opts.Express,
	})
	p := reader.ReadAlone()
	if err := src.Err(); err != nil {
		return nil, public(err)
	}
	p.Notes, p.Warnings = append(p.Notes, router.survey.Notes...), append(src.AllWarnings(), router.survey.Warnings...)
	if err := roads.SetTravel(ctx, p, name, roads.Options{}); err != nil {
		return nil, public(err)
	}
	if err := p.Validate(name); err != nil {
		return nil, public(err)
	}
	p.PriceFairness()
	p.WarnOfIdle()
	return &VROOMRequest{
		Problem: newProblem(p), Start: reader.Start, opts: opts, reader: reader,
		loading: time.Since(began), readUntil: time.Now(),
	}, nil
}

// Answer writes VROOM's output on one line, with the time since the reading as that of the search. It refuses a
// solution that breaks a rule. If the error wraps [ErrRouting], nothing has been written.
func (r *VROOMRequest) Answer(ctx context.Context, w io.Writer, s vrp.Solution) error {
	if r.opts.PlanMode {
		return errors.New("the request was read for plan mode, and so can only be judged")
	}
	if _, violations := vrp.Check(r.Problem.Instance, s); len(violations) > 0 {
		return fmt.Errorf("the plan breaks a rule: %s", r.Problem.Describe(violations[0]))
	}
	return r.send(ctx, w, vroom.Answer(r.Problem.inner(), s.Compact(), r.reader.Measured))
}

// Judge writes the output of VROOM's plan mode on one line: each vehicle's steps as they are, at the times that miss
// their windows least, and with the rules that they break. The error may be an [*InputError] or wrap [ErrRouting], and
// nothing has then been written.
func (r *VROOMRequest) Judge(ctx context.Context, w io.Writer) error {
	if !r.opts.PlanMode {
		return errors.New("the request was not read for plan mode")
	}
	answer := r.reader.Judge()
	if err := r.reader.Src.Err(); err != nil {
		return public(err)
	}
	return r.send(ctx, w, answer)
}

// send adds the geometry and the computing times to an answer, and writes it.
func (r *VROOMRequest) send(ctx context.Context, w io.Writer, answer wire.Answer) error {
	solved := time.Now()
	if r.opts.Geometry {
		if err := r.draw(ctx, answer.Routes); err != nil {
			return err
		}
	}
	answer.Summary.Times = &wire.ComputingTimes{
		Loading: r.loading.Milliseconds(),
		Solving: solved.Sub(r.readUntil).Milliseconds(),
		Routing: time.Since(solved).Milliseconds(),
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(answer)
}

// forVROOM returns what the reader of VROOM's JSON must know of the options.
func (o Options) forVROOM() vroom.Options {
	servers := o.roads()
	return vroom.Options{
		ForCost:   o.Objective != nil && *o.Objective == vrp.Cost,
		Durations: o.Durations != "", Distances: o.Distances != "",
		Roads: !servers.empty() && !o.givesTravel(), Fallback: servers != nil && servers.Fallback,
	}
}
