package server

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/solver/format"
)

// An inquiry is the parameters of a question about a plan. Its day comes with it, or is that of a job.
type inquiry struct {
	dayParameters
	job string
}

func (q *inquiry) flags() *pflag.FlagSet {
	flags := q.dayFlags()
	flags.StringVar(&q.job, "job", "", "")
	return flags
}

// receivePlan sets the flags of a route, among which are the inquiry's.
func (s *Server) receivePlan(e *exchange, asked *inquiry, flags func() *pflag.FlagSet) (
	problem *format.Problem, plan *format.Plan, err error,
) {
	u, err := s.receive(e, planPart, planPart)
	if err != nil {
		return nil, nil, err
	}
	asked.options = s.Read
	if err := setFlags(flags(), u.parameters); err != nil {
		return nil, nil, err
	}
	if !u.has(planPart) || u.has(stopsPart) == (asked.job != "") {
		return nil, nil, day.Faultf("send a form with the files %s and %s; or the plan alone, with the parameter job",
			stopsPart, planPart)
	}
	err = s.reading(e.context(), func(ctx context.Context) (err error) {
		if asked.job == "" {
			problem, err = s.readings.of(ctx, &asked.dayParameters, u.dayAlone())
		} else {
			problem, err = s.problemOfJob(e, asked.job, u.dayAlone())
		}
		if err == nil {
			plan, err = format.ReadPlan(ctx, u.names[planPart], bytes.NewReader(u.content(planPart)), problem)
		}
		return err
	})
	return problem, plan, err
}

// dayAlone returns an upload without its plan, and without the parameters that do not bear on the day.
func (u *upload) dayAlone() *upload {
	flags := new(dayParameters).dayFlags()
	alone := &upload{files: u.files, names: maps.Clone(u.names), parameters: maps.Clone(u.parameters)}
	delete(alone.names, planPart)
	maps.DeleteFunc(alone.parameters, func(name string, _ []string) bool { return flags.Lookup(name) == nil })
	return alone
}

// problemOfJob refuses whatever would describe another day.
func (s *Server) problemOfJob(e *exchange, id string, u *upload) (*format.Problem, error) {
	if len(u.names)+len(u.parameters) > 0 {
		return nil, day.Faultf("the day of a job cannot be changed; send the plan alone")
	}
	_, d, err := s.lookUp(e, id, s.queue.Get)
	if err != nil {
		return nil, err
	}
	return d.problem, nil
}

// readings keep the days that were last read for inquiries, since each edit of a plan comes with its whole day.
type readings struct {
	recent *lru.Cache[string, reading]
}

type reading struct {
	problem *format.Problem // it is shared, and never changed
	made    time.Time
}

func newReadings() readings {
	recent, _ := lru.New[string, reading](4) // only a size below 1 fails
	return readings{recent}
}

func (rs readings) of(ctx context.Context, asked *dayParameters, u *upload) (*format.Problem, error) {
	const fresh = time.Hour // a road server may get another map
	key := fmt.Sprintf("%s %q", u.fingerprint(), slices.Sorted(maps.Values(u.names)))
	if r, found := rs.recent.Get(key); found && time.Since(r.made) < fresh {
		return r.problem, nil
	}
	problem, err := asked.read(ctx, u, false)
	if err == nil {
		rs.recent.Add(key, reading{problem, time.Now()})
	}
	return problem, err
}
