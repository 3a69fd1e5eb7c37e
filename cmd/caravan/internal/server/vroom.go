package server

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"net/http"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/jobs"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// longestCall is the longest search that a client may wait for, as with VROOM's server.
const longestCall = 5 * time.Minute

// answerVROOM does what VROOM's server does.
func (s *Server) answerVROOM(e *exchange) error {
	var body []byte
	err := s.bodies.read(e, func(r io.Reader) (err error) {
		body, err = io.ReadAll(r)
		return err
	})
	if err != nil {
		return err
	}
	call := &vroomCall{longest: min(longestCall, s.Limits.Time)}
	if err := s.reading(e.context(), func(ctx context.Context) error { return call.read(ctx, body, s.Read) }); err != nil {
		return err
	}
	var answer bytes.Buffer
	if call.planMode {
		err = s.reading(e.context(), func(ctx context.Context) error { return call.request.Judge(ctx, &answer) })
	} else {
		err = s.planVROOM(e.context(), call, &answer)
	}
	if e.warn(call.warnings); err == nil {
		e.send(http.StatusOK, jsonType, answer.Bytes())
	}
	return err
}

// A vroomCall is a request in VROOM's JSON.
type vroomCall struct {
	vroomOptions
	request          *format.VROOMRequest
	loading, longest time.Duration
}

func (c *vroomCall) read(ctx context.Context, body []byte, read format.Options) (err error) {
	began := time.Now()
	if c.vroomOptions, err = readVROOMOptions(body, c.longest); err != nil {
		return err
	}
	c.request, err = format.ReadVROOM(ctx, "request", bytes.NewReader(body), format.VROOMOptions{
		Roads: read.Roads, MaxStops: read.MaxStops, Geometry: c.geometry, PlanMode: c.planMode, Express: true,
	})
	if c.loading = time.Since(began); err == nil {
		c.warnings = append(c.warnings, c.request.Problem.Warnings...)
	}
	return err
}

// options count the loading against a limit, as VROOM does, but not the wait for a core.
func (c *vroomCall) options(threads int, start vrp.Solution) actors.Options {
	in, threads := c.request.Problem.Instance, min(threads, c.threads)
	search := day.VROOMTime(in, c.level, threads)
	if c.limited {
		search = day.SearchWithin(c.limit-c.loading, in)
	}
	return day.VROOMSearch(in, min(search, c.longest), threads, start)
}

func (c *vroomCall) search(ctx context.Context, queue *jobs.Queue) (actors.Result, error) {
	once := func(start vrp.Solution) (actors.Result, error) {
		return queue.Solve(ctx, c.request.Problem.Instance, func(threads int) actors.Options {
			return c.options(threads, start)
		})
	}
	if c.limited {
		return once(c.request.Start)
	}
	return day.Insist(ctx, c.request.Start, once)
}

func (s *Server) planVROOM(ctx context.Context, c *vroomCall, answer io.Writer) error {
	searching, release := s.hurried(ctx)
	defer release()
	result, err := c.search(searching, s.queue)
	if err != nil || ctx.Err() != nil {
		return cmp.Or(err, ctx.Err())
	}
	c.warnings = append(c.warnings, result.Warnings...)
	if searching.Err() != nil {
		c.warnings = append(c.warnings, "the server is stopping, so the search was cut short")
	} else if !c.limited && result.Elapsed >= c.longest {
		c.warnings = append(c.warnings, "the search was ended at the limit of "+c.longest.String())
	}
	return c.request.Answer(ctx, answer, result.Solution)
}
