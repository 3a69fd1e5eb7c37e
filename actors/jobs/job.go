// Package jobs keeps searches in a queue that outlives its processes, and shares a machine's cores among them.
//
// The queue is one JetStream stream, on this machine's disk or on a cluster. Each job is one record there, with its
// state and its best plan, which is only ever replaced if it is still as it was read. Whoever writes "running" into it
// has the job, and keeps it by writing again every second. All that anyone is shown has been stored first.
package jobs

import (
	"errors"
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

var (
	// ErrNotFound says that there never was such a job, or that it has expired.
	ErrNotFound = errors.New("there is no such job")
	// ErrFull says that too many searches are waiting. The same call may work a little later.
	ErrFull = errors.New("the queue is full")
	// ErrKeyReused says that a key of idempotence is that of another order.
	ErrKeyReused = errors.New("the key of idempotence belongs to a different job")
	// ErrUnavailable marks an error of the store. What was asked for may or may not have been done.
	ErrUnavailable = errors.New("the store of jobs does not work")
)

// An Order is what a job is to do.
type Order struct {
	// Key, if set, makes it safe to submit again: while its job is kept, the same key gives that job. Fingerprint tells
	// whether the order is the same too.
	Key, Fingerprint string `json:"-"`

	Instance *vrp.Instance `json:"-"`
	Start    vrp.Solution  `json:"-"`
	// Time, Stall, Iterations, Threads and Seed are as in [actors.Options], but that a busy machine gives fewer threads.
	Time       time.Duration `json:"time,omitempty"`
	Stall      time.Duration `json:"stall,omitempty"`
	Iterations int64         `json:"iterations,omitempty"`
	Threads    int           `json:"threads,omitempty"`
	Seed       uint64        `json:"seed,omitempty"`
	// Preset names a configuration. Empty means the default.
	Preset string `json:"preset,omitempty"`
	// Attachment is kept for the caller.
	Attachment []byte `json:"-"`
}

// A State is where a job stands.
type State string

// The states. A job goes back from running to queued if its process is stopped.
const (
	Queued    State = "queued"
	Running   State = "running"
	Done      State = "done"
	Failed    State = "failed"
	Cancelled State = "cancelled"
)

// Ended reports whether the state is one that never changes.
func (s State) Ended() bool { return s != Queued && s != Running }

// A Job is an order's progress.
type Job struct {
	ID    string
	State State
	// Expires is zero until the job has ended.
	Created, Expires time.Time
	// Elapsed is how long it has searched, and Share how much of its search that is, from 0 to 1.
	Elapsed time.Duration
	Share   float64
	// Restarts counts how often its process has died.
	Restarts int
	// Best is nil until there is a plan. No later one is worse.
	Best     *vrp.Solution
	Warnings []string
	// Error says why it has failed.
	Error string
}
