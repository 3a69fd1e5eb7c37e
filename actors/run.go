package actors

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/searcher"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

const (
	// replyTimeout is how long a searcher waits for a reply over a network. Inside one process none is ever lost.
	replyTimeout = time.Second
	// lastWait is the most that the end of a run waits for the network, at each of its steps.
	lastWait = 200 * time.Millisecond
)

// A run is one call of [Solve].
type run struct {
	Options
	id      subjects.Run
	problem *solver.Problem
	rich    bool          // the instance is not plain
	packed  func() []byte // the instance
	clock   *searcher.Clock

	bus       *bus.Bus
	host      *host
	listener  *listener
	announcer *announcer

	mu      sync.Mutex
	offered map[string]subjects.Offer // the last of each searcher here, in case the bus loses it
}

func newRun(in *vrp.Instance, o Options, began time.Time) (*run, error) {
	r := &run{
		Options: o, id: newRunID(), problem: solver.NewProblem(in), rich: !in.Plain(),
		offered: map[string]subjects.Offer{},
		packed:  sync.OnceValue(func() []byte { return subjects.PackInstance(in) }),
		clock:   searcher.NewClock(began, o.limits(), o.Threads),
	}
	var err error
	if o.Connection.URL != "" {
		r.bus, err = bus.Connect(bus.Access(o.Connection))
	} else {
		r.bus, err = bus.Embed(o.Listen, bus.Access(o.Connection))
	}
	return r, err
}

// open starts all that the searchers will need.
func (r *run) open(ctx context.Context) error {
	resumed, err := resume(r.Resume, r.problem.Instance, r.packed)
	if err != nil {
		return err
	}
	if r.host, err = newHost(r); err != nil {
		return err
	}
	if r.listener, err = listen(r.bus, r.id, r.problem.Instance, r.Progress, r.Events); err != nil {
		return err
	}
	if r.host.recorder, err = newRecorder(ctx, r); err != nil {
		return err
	}
	for _, s := range resumed {
		r.seed("resume", s)
	}
	r.seedStart()
	if err := errors.Join(r.host.recorder.publish(), r.host.subscribe()); err != nil {
		return err
	}
	if r.isOpenToWorkers() {
		r.announcer, err = announce(r)
	}
	if err == nil && r.Started != nil {
		r.Started(r.id, r.bus.URL())
	}
	return err
}

func (r *run) isOpenToWorkers() bool { return r.Listen != "" || r.Connection.URL != "" }

func (r *run) seed(name string, s vrp.Solution) {
	r.host.inject(searcher.NewOffer(r.problem.Instance, name, name, s))
}

// seedStart hands in the caller's start. On a rich day it goes in as it is too: a repair may serve what does not pay.
func (r *run) seedStart() {
	if r.Start.Routes == nil || len(r.Start.Routes) == 0 && !r.rich {
		return
	}
	if r.rich {
		if _, violations := vrp.Check(r.problem.Instance, r.Start); len(violations) == 0 {
			r.seed("start", r.Start)
		}
	}
	r.seedRepaired("start", r.Start)
}

func (r *run) seedRepaired(name string, s vrp.Solution) {
	if r.problem.Instance.Customers() == 0 {
		r.seed(name, vrp.Solution{})
		return
	}
	repaired, _ := solver.Repair(r.problem, s.Clone())
	r.seed(name, repaired)
}

// search returns when the run is over, with the reason that the searchers give.
func (r *run) search(ctx context.Context) error {
	if r.problem.Instance.Customers() == 0 {
		return searcher.ErrOptimal
	}
	crew := r.newCrew()
	if !crew.Seeded && !crew.Constructs() {
		r.seedRepaired("repair", vrp.Solution{})
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if r.Time > 0 {
		defer time.AfterFunc(r.Time-r.clock.Elapsed(), stop).Stop()
	}
	var ticker sync.WaitGroup
	ticker.Go(func() {
		r.host.keepTime(ctx)
		stop()
	})
	err := crew.Work(ctx)
	if err == nil && r.isOpenToWorkers() && !r.clock.Counted() {
		<-ctx.Done() // the searchers here have no more turns, but others may
	}
	stop()
	ticker.Wait()
	return err
}

func (r *run) newCrew() *searcher.Crew {
	timeout := replyTimeout
	if r.bus.Embedded() {
		timeout = time.Hour
	}
	_, end := r.host.times()
	return searcher.NewCrew(searcher.Options{
		Conn: r.bus.Conn, Run: r.id, Problem: r.problem, Searchers: r.Config.Searchers, Seed: r.Seed, Threads: r.Threads,
		Clock: r.clock, Span: r.limits().Span(), End: end, Timeout: timeout, Seeded: r.host.hasBest(),
		Offered: func(offer subjects.Offer) {
			r.mu.Lock()
			defer r.mu.Unlock()
			r.offered[offer.Actor] = offer
		},
	})
}

// finish takes in the last solutions, and closes the books.
func (r *run) finish(reason error) (Result, error) {
	patience := lastWait
	if r.bus.Embedded() {
		patience = 10 * time.Second
	}
	connected := r.host.drain(patience)
	if !connected || r.bus.Stats().Reconnects > 0 || !r.host.hasBest() {
		for _, name := range slices.Sorted(maps.Keys(r.offered)) {
			offer := r.offered[name]
			offer.Turn = 0
			r.host.inject(offer)
		}
	}
	if !r.host.hasBest() {
		r.seedRepaired("repair", vrp.Solution{})
	}
	optimal := errors.Is(reason, searcher.ErrOptimal)
	if optimal || errors.Is(reason, searcher.ErrOver) {
		reason = nil
	}
	result := r.host.end(optimal)
	var err error
	result.Warnings, err = r.host.recorder.close()
	if connected {
		r.listener.await(context.Background(), 2*lastWait)
		_ = r.bus.FlushTimeout(lastWait) // so that workers hear of the end; if not, they notice the silence
	}
	return result, errors.Join(reason, err)
}

// close may follow an open that failed at any point.
func (r *run) close() {
	if r.host != nil {
		r.host.stop()
		r.host.recorder.discard()
	}
	r.announcer.stop()
	r.listener.stop()
	r.bus.Close()
}
