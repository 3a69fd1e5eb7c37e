package server

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/sync/singleflight"

	"github.com/caravan/caravan/actors/jobs"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// A jobDay is a job's day in the user's own words. It is shared, and never changed.
type jobDay struct {
	problem *format.Problem
	again   *format.Replan // nil, unless the job plans again during the day
	repairs []string       // that its start needed
}

// finish returns a solution of the search as it is to be written.
func (d *jobDay) finish(s vrp.Solution) (*format.Problem, vrp.Solution) {
	if d.again == nil {
		return d.problem, s
	}
	return d.again.Finish(s)
}

const attachmentVersion = 1

// An attachment is the stored form of a [jobDay], beside the instance that is searched.
type attachment struct {
	Version  int             `json:"version"`
	Details  json.RawMessage `json:"details"`
	Warnings []string        `json:"warnings,omitempty"`
	Repairs  []string        `json:"repairs,omitempty"`
	Driven   *driven         `json:"driven,omitempty"`
}

// driven is what a job that plans again needs besides: the whole day, and the file of the plan that is being driven.
type driven struct {
	Instance   []byte   `json:"instance"`
	Plan       []byte   `json:"plan"`
	Now        string   `json:"now"`
	BrokenDown []string `json:"broken_down,omitempty"`
	Handover   float64  `json:"handover,omitempty"`
}

func newDriven(p *format.Problem, plan []byte, m format.Moment) *driven {
	return &driven{subjects.PackInstance(p.Instance), plan, m.Now, m.BrokenDown, m.Handover}
}

func restoreDay(ctx context.Context, in *vrp.Instance, attached []byte) (_ *jobDay, err error) {
	var kept attachment
	if err := json.Unmarshal(attached, &kept); err != nil {
		return nil, err
	} else if kept.Version != attachmentVersion {
		return nil, fmt.Errorf("it has version %d, and this Caravan reads version %d", kept.Version, attachmentVersion)
	}
	if kept.Driven != nil {
		if in, err = subjects.UnpackInstance(kept.Driven.Instance); err != nil {
			return nil, err
		}
	}
	d := &jobDay{repairs: kept.Repairs}
	if d.problem, err = format.Restore(in, kept.Details); err != nil {
		return nil, err
	}
	if d.problem.Warnings = kept.Warnings; kept.Driven != nil {
		d.again, err = kept.Driven.replan(ctx, d.problem)
	}
	return d, err
}

func (d *driven) replan(ctx context.Context, p *format.Problem) (*format.Replan, error) {
	plan, err := format.ReadPlan(ctx, startPart, bytes.NewReader(d.Plan), p)
	if err != nil {
		return nil, err
	}
	return plan.Replan(format.Moment{Now: d.Now, BrokenDown: d.BrokenDown, Handover: d.Handover})
}

// days keep the days of the jobs that were last asked about, since a large one takes long to fetch.
type days struct {
	recent   *lru.Cache[string, *jobDay]
	fetching singleflight.Group
}

func newDays() *days {
	recent, _ := lru.New[string, *jobDay](8) // only a size below 1 fails
	return &days{recent: recent}
}

func (ds *days) of(ctx context.Context, queue *jobs.Queue, job jobs.Job) (*jobDay, error) {
	key := job.ID + job.Created.Format(time.RFC3339Nano) // a key of idempotence may be used again
	if d, found := ds.recent.Get(key); found {
		return d, nil
	}
	d, err, _ := ds.fetching.Do(key, func() (any, error) {
		ctx := context.WithoutCancel(ctx) // others may be waiting
		order, err := queue.Order(ctx, job.ID)
		if err != nil {
			return nil, err
		}
		d, err := restoreDay(ctx, order.Instance, order.Attachment)
		if err != nil {
			return nil, refuse(http.StatusInternalServerError, "the day of job %s cannot be read: %v", job.ID, err)
		}
		ds.recent.Add(key, d)
		return d, nil
	})
	if err != nil {
		return nil, err
	}
	return d.(*jobDay), nil
}
