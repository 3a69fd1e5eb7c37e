package server

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"time"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/jobs"
	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/subjects"
)

// A submission is the parameters of a new job.
type submission struct {
	dayParameters
	order  jobs.Order
	moment format.Moment
	kept   kept
}

func (s *submission) flags() *pflag.FlagSet {
	flags := s.dayFlags()
	day.RegisterMoment(flags, &s.moment)
	s.kept.registerLocks(flags)
	flags.Var(parse.Flag(&s.order.Time, parse.Duration), "time", "")
	flags.Var(parse.Flag(&s.order.Stall, parse.Duration), "stall", "")
	flags.Var(parse.Flag(&s.order.Iterations, parse.Count[int64]), "iterations", "")
	flags.Var(parse.Flag(&s.order.Threads, parse.Count[int]), "threads", "")
	flags.Uint64Var(&s.order.Seed, "seed", 1, "")
	flags.StringVar(&s.order.Preset, "config", "", "")
	return flags
}

// submit reads a day at once, so that its faults are told to the one who can mend them, and stores what it has read.
func (s *Server) submit(e *exchange) error {
	u, err := s.receive(e, stopsPart, startPart)
	if err != nil {
		return err
	}
	asked := submission{dayParameters: dayParameters{options: s.Read}}
	flags := asked.flags()
	if err := setFlags(flags, u.parameters); err != nil {
		return err
	}
	replans, err := day.Replans(flags, u.has(startPart))
	if err = cmp.Or(err, asked.kept.checkLocks(u.has(startPart), replans), asked.limit(s.Limits.Time)); err != nil {
		return err
	}
	var d *jobDay
	err = s.reading(e.context(), func(ctx context.Context) (err error) {
		d, err = asked.readDay(ctx, u, replans)
		return err
	})
	if err != nil {
		return err
	}
	if asked.order.Key = e.request.Header.Get("Idempotency-Key"); asked.order.Key != "" {
		asked.order.Fingerprint = u.fingerprint()
	}
	job, err := s.queue.Submit(e.context(), asked.order)
	if err != nil {
		return err
	}
	e.job = job.ID
	e.Header().Set("Location", "/v1/jobs/"+job.ID)
	job.Best = nil // that of a retry is for the day as it was read the first time
	return e.sendJSON(http.StatusAccepted, viewJob(job, d))
}

func (s *submission) limit(longest time.Duration) error {
	switch o := &s.order; {
	case o.Time > longest:
		return day.Faultf("the time of %v is past this server's limit of %v", o.Time, longest)
	case o.Time == 0 && o.Stall == 0 && o.Iterations == 0:
		o.Time = min(actors.DefaultTime, longest)
	}
	return nil
}

// readDay completes the order.
func (s *submission) readDay(ctx context.Context, u *upload, replans bool) (*jobDay, error) {
	problem, err := s.read(ctx, u, s.moment.Handover > 0)
	if err != nil {
		return nil, err
	}
	d := &jobDay{problem: problem}
	stored := attachment{Version: attachmentVersion, Details: problem.Details()}
	if s.order.Instance = problem.Instance; u.has(startPart) {
		if stored.Kept, err = s.readStart(ctx, d, u, replans); err != nil {
			return nil, err
		}
	}
	stored.Warnings, stored.Repairs = problem.Warnings, d.repairs
	s.order.Attachment, err = json.Marshal(stored)
	return d, err
}

// readStart returns nil if the search is free to change all of the start.
func (s *submission) readStart(ctx context.Context, d *jobDay, u *upload, replans bool) (*kept, error) {
	plan, err := format.ReadPlan(ctx, u.names[startPart], bytes.NewReader(u.content(startPart)), d.problem)
	if err != nil {
		return nil, err
	}
	s.order.Start, d.repairs = plan.Start()
	if d.problem.Warnings = append(d.problem.Warnings, plan.Warnings...); !replans && !s.kept.locks() {
		return nil, nil
	}
	k := s.kept
	k.Instance, k.Plan = subjects.PackInstance(d.problem.Instance), u.content(startPart)
	k.Now, k.BrokenDown, k.Handover = s.moment.Now, s.moment.BrokenDown, s.moment.Handover
	rest, err := k.keep(d, plan)
	s.order.Instance, s.order.Start = rest.instance, rest.start
	d.problem.Warnings = append(d.problem.Warnings, rest.warnings...)
	return &k, err
}
