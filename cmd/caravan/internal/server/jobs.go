package server

import (
	"context"
	"encoding/json"
	"math"
	"net/http"
	"slices"
	"time"

	"github.com/caravan/caravan/actors/jobs"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

type jobView struct {
	ID       string          `json:"id"`
	State    jobs.State      `json:"state"`
	Created  time.Time       `json:"created"`
	Expires  time.Time       `json:"expires,omitzero"`
	Elapsed  float64         `json:"elapsed"`
	Share    float64         `json:"share"`
	Restarts int             `json:"restarts"`
	Score    *scoreView      `json:"score,omitempty"`
	Notes    []string        `json:"notes"`
	Warnings []string        `json:"warnings"`
	Error    string          `json:"error,omitempty"`
	Plan     json.RawMessage `json:"plan,omitempty"`
}

type scoreView struct {
	Vehicles int     `json:"vehicles"`
	Distance float64 `json:"distance"`
	Cost     float64 `json:"cost"`
	Unserved int     `json:"unserved"`
}

func viewScore(p *format.Problem, s vrp.Solution) *scoreView {
	score, _ := p.Check(s)
	return &scoreView{score.Vehicles, tidy(score.Distance), tidy(p.Bill(s).Cost), score.Unserved}
}

// tidy rounds as a plan does.
func tidy(x float64) float64 { return math.Round(x*1e6) / 1e6 }

// list is never null in JSON.
func list(parts ...[]string) []string { return append([]string{}, slices.Concat(parts...)...) }

// viewJob leaves out the plan.
func viewJob(job jobs.Job, d *jobDay) jobView {
	view := jobView{
		ID: job.ID, State: job.State, Created: job.Created, Expires: job.Expires, Elapsed: tidy(job.Elapsed.Seconds()),
		Share: tidy(job.Share), Restarts: job.Restarts, Error: job.Error,
	}
	problem := d.problem
	if job.Best != nil {
		var solution vrp.Solution
		problem, solution = d.finish(*job.Best)
		view.Score = viewScore(problem, solution)
	}
	view.Notes, view.Warnings = list(problem.Notes, d.repairs), list(problem.Warnings, job.Warnings)
	return view
}

// lookUp returns a job, by one of the queue's ways, and its day.
func (s *Server) lookUp(
	e *exchange, id string, get func(context.Context, string) (jobs.Job, error),
) (jobs.Job, *jobDay, error) {
	job, err := get(e.context(), id)
	if err != nil {
		return job, nil, err
	}
	e.job = job.ID
	d, err := s.days.of(e.context(), s.queue, job)
	return job, d, err
}

func (s *Server) showJob(e *exchange) error { return s.sendJob(e, s.queue.Get) }
func (s *Server) cancel(e *exchange) error  { return s.sendJob(e, s.queue.Cancel) }

func (s *Server) sendJob(e *exchange, get func(context.Context, string) (jobs.Job, error)) error {
	job, d, err := s.lookUp(e, e.request.PathValue("id"), get)
	if err != nil {
		return err
	}
	view := viewJob(job, d)
	if job.Best != nil {
		if view.Plan, err = jsonPlan(d.finish(*job.Best)); err != nil {
			return err
		}
	}
	return e.sendJSON(http.StatusOK, view)
}
