package actors

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/caravan/caravan/actors/internal/searcher"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
)

// lastWait is the most that the end of a run waits for the network, and as much again if that is far.
const lastWait = 400 * time.Millisecond

// finish takes in the last solutions, and closes the books.
func (r *run) finish(ctx context.Context, reason error) (Result, error) {
	if r.host.drain(); !r.host.hasBest() {
		r.seedRepaired("repair", vrp.Solution{})
	}
	optimal := errors.Is(reason, searcher.ErrOptimal)
	if optimal || errors.Is(reason, searcher.ErrOver) {
		reason = nil
	}
	result := r.host.end(optimal)
	r.host.recorder.awaitStream(ctx)
	errLeave := r.leave()
	r.listener.await(context.Background(), lastWait)
	r.close()
	r.count(&result.Faults)
	result.Faults.LackingWorkers = r.announcer.lackingWorkers()
	err := errors.Join(reason, errLeave, r.refusal())
	if err == nil && !optimal {
		r.judge(&result)
	}
	result.Warnings = r.warnings.all()
	return result, err
}

// leave ends the recording, and sees that the workers hear of the end.
func (r *run) leave() error {
	b := cmp.Or(r.outer, r.inner)
	ctx, cancel := context.WithTimeout(context.Background(), lastWait+min(2*b.RoundTrip(), lastWait))
	defer cancel()
	if r.outer != nil {
		defer context.AfterFunc(ctx, b.Sever)()
	}
	var others sync.WaitGroup
	defer others.Wait()
	others.Go(func() { r.announcer.withdraw(ctx) })
	others.Go(func() {
		if b.Connected() && b.Drain(ctx) != nil && b.Refusal() == nil && r.outer != nil {
			r.warnings.add("NATS did not confirm the end of the run; workers and listeners may have missed some of it")
		}
	})
	return r.host.recorder.close(ctx)
}

// judge warns of a plan that has had much less search than was asked for.
func (r *run) judge(result *Result) {
	searches := slices.ContainsFunc(r.Config.Searchers, func(s configs.Searcher) bool {
		return s.Role != configs.Construct && s.Fits(r.problem.Instance.Customers())
	})
	wasted, elapsed := result.Faults.Unsearched, result.Elapsed
	switch {
	case r.hurried && wasted > elapsed/3:
		r.warnings.add("time ran out before the first plan was finished, so the plan is unsearched and may be poor")
	case searches && r.Time > 0 && wasted >= time.Second && wasted > min(elapsed, r.Time)/3 && wasted > r.Time/10:
		r.warnings.addf("the run searched for only %.1f s of its %.1f s, and its plan may be poor",
			(elapsed - wasted).Seconds(), elapsed.Seconds())
	}
}
