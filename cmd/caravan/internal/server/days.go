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
	again   finisher // nil, unless the search is of what is left of a plan
	repairs []string // that its start needed
}

type finisher interface {
	Finish(vrp.Solution) (*format.Problem, vrp.Solution)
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
	Kept     *kept           `json:"driven,omitempty"`
}

func restoreDay(ctx context.Context, in *vrp.Instance, attached []byte) (_ *jobDay, err error) {
	var stored attachment
	if err := json.Unmarshal(attached, &stored); err != nil {
		return nil, err
	} else if stored.Version != attachmentVersion {
		return nil, fmt.Errorf("it has version %d, and this Caravan reads version %d", stored.Version, attachmentVersion)
	}
	if stored.Kept != nil {
		if in, err = subjects.UnpackInstance(stored.Kept.Instance); err != nil {
			return nil, err
		}
	}
	d := &jobDay{repairs: stored.Repairs}
	if d.problem, err = format.Restore(in, stored.Details); err != nil {
		return nil, err
	}
	if d.problem.Warnings = stored.Warnings; stored.Kept != nil {
		plan, err := format.ReadPlan(ctx, startPart, bytes.NewReader(stored.Kept.Plan), d.problem)
		if err != nil {
			return nil, err
		}
		_, err = stored.Kept.keep(d, plan)
		return d, err
	}
	return d, nil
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
