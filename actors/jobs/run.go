package jobs

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/solver/vrp"
)

const (
	// mostDeaths is how often a job may lose its process before it is failed.
	mostDeaths = 4
	// lastWrite is how long a process that is stopping waits for the store.
	lastWrite = 5 * time.Second
)

// Run takes jobs and removes the expired ones, until the context ends; it then puts the running jobs back in the queue,
// with their best plans, and returns nil. A NATS server that refuses it gives [actors.ErrRefused].
func (q *Queue) Run(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	defer q.bus.OnRefusal(stop)()
	var all sync.WaitGroup
	for l := range lanes {
		all.Go(func() { q.dispatch(ctx, l, &all) })
	}
	q.keepSwept(ctx)
	all.Wait()
	return q.bus.Refusal()
}

// dispatch starts the jobs of one lane.
func (q *Queue) dispatch(ctx context.Context, l lane, all *sync.WaitGroup) {
	changed, stop := q.board.watch(anyJob)
	defer stop()
	for q.awaitJob(ctx, l, changed) && q.cores.enter(ctx, l) == nil {
		c, found := q.board.take(l)
		if !found {
			q.cores.leave(l)
			continue
		}
		all.Go(func() {
			defer q.cores.leave(l)
			defer q.board.release(c.id)
			if r, won := q.claim(ctx, c); won {
				newAttempt(q, r).run(ctx)
			}
		})
	}
}

// awaitJob reports whether a lane has a job to take before the context ends. On a cluster a busy process holds back a
// moment, so that an idle one comes first.
func (q *Queue) awaitJob(ctx context.Context, l lane, changed <-chan struct{}) bool {
	const courtesy = 100 * time.Millisecond // with every core busy
	for ctx.Err() == nil && !q.board.offers(l) {
		select {
		case <-changed:
		case <-time.After(beat):
		case <-ctx.Done():
		}
	}
	if q.options.Folder == "" && l != quick {
		bus.Pause(ctx, courtesy*time.Duration(q.cores.busy())/time.Duration(q.options.Threads))
	}
	return ctx.Err() == nil
}

// claim reports whether this process has won a job. A stop does not cut it short, for the job might then be nobody's.
func (q *Queue) claim(ctx context.Context, c card) (record, bool) {
	ctx, cancel := withLastWrite(ctx)
	defer cancel()
	owner, asked := rand.Text()[:8], time.Now()
	r, err := q.store.get(ctx, c.id)
	wasAway := q.options.Folder == "" && time.Since(asked) > beat
	if err == nil {
		r, err = q.store.update(ctx, r, func(r *record) bool {
			lost := r.State == Running && r.revision == c.revision && !wasAway
			return (lost || r.State == Queued) && q.takeOver(r, owner)
		})
	}
	switch {
	case errors.Is(err, ErrUnavailable), wasAway && r.Owner != owner:
		q.board.forgive()
	case errors.Is(err, ErrNotFound):
		q.board.drop(c.id)
	case err != nil:
		q.board.drop(c.id)
		q.log.Error("a job cannot be taken", "job", c.id, "error", err.Error())
	case r.Owner == owner && r.State == Failed:
		q.noteEnd(r)
	}
	return r, err == nil && r.Owner == owner && r.State == Running
}

func (q *Queue) takeOver(r *record, owner string) bool {
	if r.State == Running {
		r.Restarts++
	}
	if r.State, r.Owner = Running, owner; r.Restarts >= mostDeaths {
		r.Error = fmt.Sprintf("its process died %d times while it ran, so it is not tried again; "+
			"it may need more memory than the server has", r.Restarts)
		r.end(Failed, q.options.Keep)
	}
	return true
}

// withLastWrite returns a context that ends a while after another.
func withLastWrite(ctx context.Context) (context.Context, context.CancelFunc) {
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(lastWrite, cancel) })
	return late, func() { stop(); cancel() }
}

// search asks the workers for help with all but the quickest searches. If their servers fail it, it goes on alone.
func (q *Queue) search(ctx context.Context, in *vrp.Instance, o actors.Options, l lane) (actors.Result, error) {
	if q.options.Folder != "" || l == quick {
		return actors.Solve(ctx, in, o)
	}
	helped := o
	helped.Connection = q.options.Connection
	first, failure := actors.Solve(ctx, in, helped)
	if failure == nil || errors.Is(failure, actors.ErrInvalid) {
		return first, failure
	}
	if first.Solution.Routes != nil {
		o.Start = first.Solution
	}
	if o.Time > 0 {
		o.Time = max(time.Millisecond, o.Time-first.Elapsed)
	}
	result, err := actors.Solve(ctx, in, o)
	result.Elapsed += first.Elapsed
	result.Warnings = append(result.Warnings, fmt.Sprintf("the search went on without workers: %v", failure))
	return result, err
}
