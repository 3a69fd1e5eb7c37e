package jobs

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/solver/vrp"
)

// version is that of the stream, and of each record with its order.
const version = 1

// A label is the part of a record that every process hears of.
type label struct {
	Version  int           `json:"version"`
	State    State         `json:"state"`
	Created  time.Time     `json:"created"`
	Length   time.Duration `json:"length"` // of the search, or a guess at it
	Restarts int           `json:"restarts,omitempty"`
}

// A record is the stored form of a job.
type record struct {
	id       string
	revision uint64

	label
	Fingerprint string    `json:"fingerprint,omitempty"`
	Order       string    `json:"order"` // the name of its chunks
	Chunks      int       `json:"chunks"`
	Owner       string    `json:"owner,omitempty"` // a new name for each time that it is taken up
	Expires     time.Time `json:"expires,omitzero"`
	Error       string    `json:"error,omitempty"`
	progress
}

// progress is what a search changes.
type progress struct {
	Elapsed  time.Duration `json:"elapsed,omitempty"`
	Share    float64       `json:"share,omitempty"`
	Best     *plan         `json:"best,omitempty"`
	Warnings []string      `json:"warnings,omitempty"`
}

// A plan is the stored form of a solution.
type plan struct {
	Routes [][]int `json:"routes"`
	Types  []int   `json:"types,omitempty"`
}

// warn leaves the old list to whoever holds a copy.
func (p *progress) warn(line string) {
	const most = 20
	switch {
	case slices.Contains(p.Warnings, line), len(p.Warnings) > most:
		return
	case len(p.Warnings) == most:
		line = "there are more warnings than these"
	}
	p.Warnings = append(slices.Clip(p.Warnings), line)
}

func (r *record) end(state State, keep time.Duration) {
	r.State, r.Expires = state, time.Now().UTC().Add(keep)
}

func (r *record) expired(now time.Time) bool { return r.State.Ended() && r.Expires.Before(now) }

func (r *record) job() Job {
	return Job{
		ID: r.id, State: r.State, Created: r.Created, Expires: r.Expires, Elapsed: r.Elapsed, Share: r.Share,
		Restarts: r.Restarts, Best: (*vrp.Solution)(r.Best), Warnings: r.Warnings, Error: r.Error,
	}
}

func (r *record) entry() bus.Entry {
	head, _ := json.Marshal(r.label) // strings, times and finite numbers always encode
	data, _ := json.Marshal(r)
	return bus.Entry{Key: recordKey(r.id), Revision: r.revision, Label: string(head), Data: data}
}

func decodeRecord(e bus.Entry) (record, error) {
	r := record{id: idOf(e.Key), revision: e.Revision}
	err := json.Unmarshal(e.Data, &r)
	switch {
	case r.Version > version:
		return r, fmt.Errorf("job %s has version %d, and this Caravan reads up to version %d", r.id, r.Version, version)
	case err != nil:
		return r, fmt.Errorf("the record of job %s is damaged: %w", r.id, err)
	}
	return r, nil
}
