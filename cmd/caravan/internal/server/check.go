package server

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"
	"slices"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/solver/format"
)

// An inquiry is the parameters of a question about a plan. Its day comes with it, or is that of a job.
type inquiry struct {
	dayParameters
	job  string
	kind format.Kind
}

func (q *inquiry) flags() *pflag.FlagSet {
	flags := newFlags()
	q.register(flags)
	registerFormat(flags, &q.kind)
	flags.StringVar(&q.job, "job", "", "")
	return flags
}

type verdictView struct {
	Feasible bool            `json:"feasible"`
	Faults   []string        `json:"faults"`
	Warnings []string        `json:"warnings"`
	Score    *scoreView      `json:"score,omitempty"`
	Plan     json.RawMessage `json:"plan,omitempty"`
}

// check does what the command does. A plan that breaks rules is an answer, and no error.
func (s *Server) check(e *exchange) error {
	asked := inquiry{dayParameters: dayParameters{options: s.Read}}
	problem, plan, err := s.receivePlan(e, &asked)
	if err != nil {
		return err
	}
	_, faults := plan.Check()
	view := verdictView{Feasible: len(faults) == 0, Faults: list(faults), Warnings: list(problem.Warnings, plan.Warnings)}
	named, solution, errUntimed := plan.AsItIs()
	switch {
	case asked.kind != "" && errUntimed != nil:
		return day.Faultf("nothing is written, since %v", errUntimed)
	case asked.kind != "":
		e.warn(list(faults, view.Warnings))
		return s.sendPlan(e, asked.kind, named, solution)
	case errUntimed == nil: // otherwise that is among the faults
		view.Score = viewScore(named, solution)
		if view.Plan, err = jsonPlan(named, solution); err != nil {
			return err
		}
	}
	return e.sendJSON(http.StatusOK, view)
}

func (s *Server) receivePlan(e *exchange, asked *inquiry) (problem *format.Problem, plan *format.Plan, err error) {
	u, err := s.receive(e, planPart, planPart)
	if err != nil {
		return nil, nil, err
	}
	if err := setFlags(asked.flags(), u.parameters); err != nil {
		return nil, nil, err
	}
	if !u.has(planPart) || u.has(stopsPart) == (asked.job != "") {
		return nil, nil, day.Faultf("send a form with the files %s and %s; or the plan alone, with the parameter job",
			stopsPart, planPart)
	}
	err = s.reading(e.context(), func(ctx context.Context) (err error) {
		if asked.job == "" {
			problem, err = asked.read(ctx, u, false)
		} else {
			problem, err = s.problemOfJob(e, asked.job, u)
		}
		if err == nil {
			plan, err = format.ReadPlan(ctx, u.names[planPart], bytes.NewReader(u.content(planPart)), problem)
		}
		return err
	})
	return problem, plan, err
}

// problemOfJob refuses whatever would describe another day.
func (s *Server) problemOfJob(e *exchange, id string, u *upload) (*format.Problem, error) {
	flags := newFlags()
	new(dayParameters).register(flags)
	if len(u.names) > 1 || slices.ContainsFunc(namesOf(flags), u.parameters.Has) {
		return nil, day.Faultf("the day of a job cannot be changed; send the plan alone")
	}
	_, d, err := s.lookUp(e, id, s.queue.Get)
	if err != nil {
		return nil, err
	}
	return d.problem, nil
}
