package jobs

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base32"
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/solver/vrp"
)

// Submit returns once the job is stored. An order that is at fault gives [actors.ErrInvalid].
func (q *Queue) Submit(ctx context.Context, o Order) (Job, error) {
	if err := o.check(); err != nil {
		return Job{}, fmt.Errorf("%w: %w", actors.ErrInvalid, err)
	}
	fresh := record{
		id: newID(o.Key), Fingerprint: o.Fingerprint,
		label: label{Version: version, State: Queued, Created: time.Now().UTC(), Length: o.length()},
	}
	for mayExist := o.Key != ""; ; mayExist = true {
		if mayExist {
			old, err := q.store.read(ctx, fresh.id)
			switch {
			case errors.Is(err, ErrNotFound), err == nil && old.expired(time.Now()):
				fresh.revision = old.revision
			case err == nil && old.Fingerprint != o.Fingerprint:
				return Job{}, ErrKeyReused
			default:
				return old.job(), err
			}
		}
		if err := q.add(ctx, &fresh, o); !errors.Is(err, bus.ErrChanged) {
			return fresh.job(), err
		}
	}
}

func newID(key string) string {
	const length = 26
	if key == "" {
		return rand.Text()[:length]
	}
	sum := sha256.Sum256([]byte(key))
	return base32.StdEncoding.EncodeToString(sum[:])[:length]
}

func (q *Queue) add(ctx context.Context, r *record, o Order) error {
	arrived, err := q.admit(laneOf(r.Length))
	if err != nil {
		return err
	}
	defer arrived()
	if r.Order == "" {
		if err := q.store.putOrder(ctx, r, o); err != nil {
			return err
		}
	}
	return q.store.swap(ctx, r)
}

// admit counts a search as waiting in a lane until it has arrived, if there is room.
func (q *Queue) admit(l lane) (arrived func(), err error) {
	arrived = func() { q.arriving[l].Add(-1) }
	if int(q.arriving[l].Add(1))+q.board.queued()[l] > q.options.MaxWaiting {
		arrived()
		return nil, ErrFull
	}
	return arrived, nil
}

func (q *Queue) waiting() (count int) {
	for l, queued := range q.board.queued() {
		count += queued + int(q.arriving[l].Load())
	}
	return count
}

// Get returns a job as it is stored.
func (q *Queue) Get(ctx context.Context, id string) (Job, error) {
	r, err := q.store.get(ctx, id)
	return r.job(), err
}

// Order returns a job's order, without its key and its fingerprint.
func (q *Queue) Order(ctx context.Context, id string) (Order, error) {
	r, err := q.store.get(ctx, id)
	if err != nil {
		return Order{}, err
	}
	return q.store.order(ctx, r)
}

// Cancel ends a job, which keeps its best plan so far. One that has ended stays as it is.
func (q *Queue) Cancel(ctx context.Context, id string) (Job, error) {
	r, err := q.store.get(ctx, id)
	if err != nil || r.State.Ended() {
		return r.job(), err
	}
	r, err = q.store.update(ctx, r, func(r *record) bool {
		if r.State.Ended() {
			return false
		}
		r.end(Cancelled, q.options.Keep)
		return true
	})
	if err == nil && r.State == Cancelled {
		q.noteEnd(r)
	}
	return r.job(), err
}

// Watch yields a job as it is, after each change, and unchanged after some seconds without one. It stops when the job
// or the context has ended, or after an error.
func (q *Queue) Watch(ctx context.Context, id string) iter.Seq2[Job, error] {
	const again = 5 * time.Second
	return func(yield func(Job, error) bool) {
		changed, stop := q.board.watch(id)
		defer stop()
		for {
			job, err := q.Get(ctx, id)
			if ctx.Err() != nil || !yield(job, err) || err != nil || job.State.Ended() {
				return
			}
			select {
			case <-changed:
			case <-time.After(again):
			case <-ctx.Done():
				return
			}
		}
	}
}

// Solve is [actors.Solve] within the queue's cores, for a caller who waits. Nothing is stored. The options, which must
// have a Time, may depend on how many threads there are to be had. If its turn does not come within 20 seconds, the
// error is [ErrFull].
func (q *Queue) Solve(ctx context.Context, in *vrp.Instance, options func(threads int) actors.Options) (
	actors.Result, error,
) {
	const patience = 20 * time.Second
	wish := options(q.options.Threads)
	l := laneOf(wish.Time)
	arrived, err := q.admit(l)
	if err != nil {
		return actors.Result{}, err
	}
	waiting, cancel := context.WithTimeoutCause(ctx, patience, ErrFull)
	defer cancel()
	err = q.cores.enter(waiting, l)
	if arrived(); err != nil {
		return actors.Result{}, err
	}
	defer q.cores.leave(l)
	granted := q.cores.grant(wish.Threads, q.waiting())
	o := options(granted.threads)
	o.Threads = granted.threads
	result, err := q.search(ctx, in, o, l)
	result.Warnings = append(result.Warnings, granted.end()...)
	return result, err
}

// Stats are figures of a queue.
type Stats struct {
	// Waiting counts the jobs of all processes, and this one's calls of [Queue.Solve]. Running counts its searches.
	Waiting, Running int
	// Done, Failed and Cancelled count the jobs that this process has ended.
	Done, Failed, Cancelled int64
}

// Stats asks no server.
func (q *Queue) Stats() Stats {
	return Stats{q.waiting(), q.cores.busy(), q.ended[Done].Load(), q.ended[Failed].Load(), q.ended[Cancelled].Load()}
}

// Size returns how many bytes the store holds.
func (q *Queue) Size(ctx context.Context) (uint64, error) {
	size, err := q.store.ledger.Size(ctx)
	if err != nil {
		return 0, unavailable(err)
	}
	return size, nil
}

func (q *Queue) noteEnd(r record) {
	q.ended[r.State].Add(1)
	q.log.Info("job ended", "job", r.id, "state", r.State, "seconds", r.Elapsed.Seconds(), "restarts", r.Restarts)
}
