package actors

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/searcher"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// A run is one call of [Solve].
//
// Its own searchers reach the warehouse through an embedded server, so that no fault of a network can stop them.
// Servers elsewhere carry the workers' messages, and a copy of all the rest for whoever listens there.
type run struct {
	Options
	id       subjects.Run
	problem  *solver.Problem
	rich     bool          // the instance is not plain
	packed   func() []byte // the instance
	clock    *searcher.Clock
	warnings warnings

	overtime    context.Context // it ends when a first plan must be given up
	endOvertime context.CancelFunc
	hurried     bool // one was

	buses
	host      *host
	listener  *listener
	announcer *announcer
}

func newRun(ctx context.Context, in *vrp.Instance, o Options, began time.Time) *run {
	r := &run{
		Options: o, id: newRunID(), rich: !in.Plain(), warnings: warnings{onWarning: o.Warn},
		packed: sync.OnceValue(func() []byte { return subjects.PackInstance(in) }),
		clock:  searcher.NewClock(began, o.limits(), o.Threads),
	}
	left := time.Duration(0)
	if o.Time > 0 {
		left = max(1, o.Time-r.clock.Elapsed())
	}
	r.overtime, r.endOvertime = withOvertime(ctx, left, in.Customers())
	r.problem = solver.NewProblemContext(r.overtime, in)
	return r
}

// connect goes on without the servers elsewhere if the run is over before they answer.
func (r *run) connect() (err error) {
	access := bus.Access(r.Connection)
	if access.URL == "" {
		r.inner, err = bus.Embed(r.Listen, access, r.warnings.add)
		return err
	}
	r.outer, err = bus.Connect(r.overtime, access, r.warnings.add)
	if errors.Is(err, bus.ErrUnreachable) && r.overtime.Err() != nil && r.Stream == "" {
		r.warnings.addf("%v before the end of the run", err)
	} else if err != nil {
		return err
	}
	r.inner, err = bus.Embed("", bus.Access{}, r.warnings.add)
	return err
}

// open starts all that the searchers will need.
func (r *run) open() error {
	resumed, err := resume(r.Resume, r.problem.Instance, r.packed)
	if err != nil {
		return err
	}
	if err := r.connect(); err != nil {
		return err
	}
	if r.host, err = newHost(r); err != nil {
		return err
	}
	if r.listener, err = listen(r.inner, r.id, r.problem.Instance, r.Progress, r.Events); err != nil {
		return err
	}
	if r.host.recorder, err = newRecorder(r); err != nil {
		return err
	}
	for _, s := range resumed {
		r.seed("resume", s)
	}
	r.seedStart()
	if err := r.host.subscribe(r.inner); err != nil {
		return err
	}
	if err := r.admitWorkers(); err != nil {
		return err
	}
	if err := r.host.recorder.publish(); err != nil {
		return err
	}
	if r.Started != nil {
		r.Started(r.id, r.inner.URL())
	}
	return nil
}

// admitWorkers opens the run to others, if it has a way in, and returns what the servers refuse of that.
func (r *run) admitWorkers() (err error) {
	switch {
	case r.Listen != "":
		r.announcer, err = announce(r, r.inner)
		return errors.Join(err, r.inner.Settle(context.Background()))
	case r.outer == nil:
		return nil
	}
	release := context.AfterFunc(r.overtime, r.outer.Sever)
	defer release()
	err = r.host.subscribeOutside()
	if err == nil {
		r.announcer, err = announce(r, r.outer)
	}
	return cmp.Or(r.outer.Settle(r.overtime), err)
}

// search returns when the run is over, with the reason that the searchers give.
func (r *run) search(ctx context.Context) error {
	if r.problem.Instance.Customers() == 0 {
		return searcher.ErrOptimal
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if r.Time > 0 {
		defer time.AfterFunc(r.Time-r.clock.Elapsed(), stop).Stop()
	}
	if r.outer != nil {
		defer r.outer.OnRefusal(func() {
			stop()
			r.endOvertime()
		})()
	}
	var ticker sync.WaitGroup
	ticker.Go(func() {
		r.host.keepTime(ctx)
		stop()
	})
	err := r.work(ctx)
	if err == nil && r.announcer != nil && !r.clock.Counted() {
		<-ctx.Done() // the searchers here have no more turns, but others may
	}
	stop()
	ticker.Wait()
	return err
}

// work keeps the threads here busy, and sees to a first plan.
func (r *run) work(ctx context.Context) error {
	_, end := r.host.times()
	crew := searcher.NewCrew(searcher.Options{
		Bus: r.inner, Run: r.id, Problem: r.problem, Searchers: r.Config.Searchers, Seed: r.Seed, Threads: r.Threads,
		Clock: r.clock, Span: r.limits().Span(), End: end,
	})
	switch {
	case r.host.hasBest():
	case crew.Constructs():
		crew.FirstPlan, crew.CutShort = r.overtime, r.seedQuick
	default:
		r.seedRepaired("repair", vrp.Solution{})
	}
	return crew.Work(ctx)
}

// close may follow an open that failed at any point, or another close.
func (r *run) close() {
	r.endOvertime()
	if r.host != nil {
		r.host.stop()
		r.host.recorder.discard()
	}
	r.listener.stop()
	r.buses.close()
	r.announcer.stop()
}
