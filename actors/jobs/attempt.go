package jobs

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// An attempt is the time from when a process takes up a job to when it lets go.
type attempt struct {
	q      *Queue
	stored record // as it was last written
	before progress

	mu       sync.Mutex
	now      progress
	score    vrp.Score // of its best plan
	improved bool      // since it was last written
}

// errPutBack says that a search did not end, and that the job is for whoever comes next.
var errPutBack = errors.New("the job goes back to the queue")

func newAttempt(q *Queue, r record) *attempt {
	return &attempt{q: q, stored: r, before: r.progress, now: r.progress}
}

// run searches until the job ends, is cancelled or is taken by another, or the context ends.
func (a *attempt) run(ctx context.Context) {
	a.q.log.Info("job started", "job", a.stored.id, "restarts", a.stored.Restarts)
	storing, cancel := withLastWrite(ctx)
	defer cancel()
	searching, stop := context.WithCancel(ctx)
	defer stop()
	var outcome error
	over, claimed := make(chan struct{}), a.stored
	go func() {
		defer close(over)
		outcome = a.search(searching, claimed)
	}()
	err := a.keepStored(storing, over)
	stop()
	<-over
	switch {
	case errors.Is(err, bus.ErrTooLarge):
		a.conclude(storing, err)
	case err == nil:
		a.conclude(storing, outcome)
	}
}

func (a *attempt) search(ctx context.Context, r record) error {
	order, err := a.q.store.order(ctx, r)
	if errors.Is(err, ErrUnavailable) {
		return errPutBack
	} else if err != nil {
		return err
	}
	options, err := order.rest(a.before)
	if err != nil {
		return err
	}
	in := order.Instance
	if a.before.Best != nil {
		a.score, _ = vrp.Check(in, options.Start)
	}
	options.Events = func(event subjects.Event) { a.hear(in, event) }
	limited, cancel := a.limit(ctx, options)
	defer cancel()
	granted := a.q.cores.grant(order.Threads, a.q.waiting())
	options.Threads = granted.threads
	result, err := a.q.search(limited, in, options, laneOf(r.Length))
	if result.Warnings = append(result.Warnings, granted.end()...); limited.Err() != nil && ctx.Err() == nil {
		cut := fmt.Sprintf("the search was ended at the limit of %v", a.q.options.MaxTime)
		result.Warnings = append(result.Warnings, cut)
	}
	if a.takeResult(in, result); err == nil && ctx.Err() != nil {
		return errPutBack
	}
	return err
}

// limit ends a search that has no time of its own.
func (a *attempt) limit(ctx context.Context, o actors.Options) (context.Context, context.CancelFunc) {
	if o.Time > 0 || a.q.options.MaxTime == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, a.q.options.MaxTime-a.before.Elapsed)
}

func (a *attempt) hear(in *vrp.Instance, event subjects.Event) {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch best, status := event.Improvement, event.Status; {
	case best != nil:
		a.offer(in, best.Solution(), best.Score())
	case status != nil && !status.Done:
		a.now.Elapsed = max(a.now.Elapsed, a.before.Elapsed+status.At)
		a.now.Share = max(a.now.Share, a.before.Share+(1-a.before.Share)*status.Progress)
	}
}

func (a *attempt) offer(in *vrp.Instance, s vrp.Solution, score vrp.Score) {
	if a.now.Best == nil || in.Objective.Compare(score, a.score) < 0 {
		a.now.Best, a.score, a.improved = new(plan(s)), score, true
	}
}

func (a *attempt) takeResult(in *vrp.Instance, result actors.Result) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if result.Solution.Routes != nil {
		a.offer(in, result.Solution, result.Score)
	}
	a.now.Elapsed = max(a.now.Elapsed, a.before.Elapsed+result.Elapsed)
	for _, line := range result.Warnings {
		a.now.warn(line)
	}
}

var errNotOurs = errors.New("the job has ended, or is another's")

// keepStored writes the job's progress until the search is over. An error says why the search must stop.
func (a *attempt) keepStored(ctx context.Context, over <-chan struct{}) error {
	const every = beat / 5
	changed, stop := a.q.board.watch(a.stored.id)
	defer stop()
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for written := time.Now(); ; {
		select {
		case <-over:
			return nil
		case <-changed:
			if !a.q.board.has(a.stored.id) {
				return errNotOurs
			}
		case now := <-ticker.C:
			if !a.hasNews() && now.Sub(written) < beat-every/2 {
				continue
			}
			written = now
			if err := a.write(ctx, func(*record) {}); errors.Is(err, ErrUnavailable) {
				a.q.log.Warn("the progress of a job is not stored", "job", a.stored.id, "error", err.Error())
			} else if err != nil {
				return err
			}
		}
	}
}

func (a *attempt) hasNews() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.improved
}

// write stores the progress and a further change, if the job is still this attempt's.
func (a *attempt) write(ctx context.Context, change func(*record)) error {
	a.mu.Lock()
	now := a.now
	a.improved = false
	a.mu.Unlock()
	ours := false
	r, err := a.q.store.update(ctx, a.stored, func(r *record) bool {
		if ours = r.State == Running && r.Owner == a.stored.Owner; ours {
			r.progress = now
			change(r)
		}
		return ours
	})
	switch {
	case err != nil:
		return err
	case !ours:
		return errNotOurs
	}
	a.stored = r
	return nil
}

// conclude writes how the search has ended, for as long as that takes.
func (a *attempt) conclude(ctx context.Context, outcome error) {
	err := a.write(ctx, func(r *record) { a.settle(r, outcome) })
	switch {
	case errors.Is(err, bus.ErrTooLarge) && a.now.Best != a.stored.Best:
		a.now = a.stored.progress
		a.conclude(ctx, errors.New("its plan is too large for one message; raise the max_payload of NATS"))
	case errors.Is(err, ErrUnavailable) && bus.Pause(ctx, beat):
		a.conclude(ctx, outcome)
	case err == nil && a.stored.State.Ended():
		a.q.noteEnd(a.stored)
	case err == nil:
		a.q.log.Info("job put back", "job", a.stored.id)
	case !errors.Is(err, errNotOurs):
		a.q.log.Error("the end of a job is not stored; it will be taken up again", "job", a.stored.id, "error", err.Error())
	}
}

func (a *attempt) settle(r *record, outcome error) {
	switch {
	case outcome == nil:
		r.Share = 1
		r.end(Done, a.q.options.Keep)
	case errors.Is(outcome, errPutBack):
		r.State, r.Owner = Queued, ""
	default:
		r.Error = outcome.Error()
		r.end(Failed, a.q.options.Keep)
	}
}
