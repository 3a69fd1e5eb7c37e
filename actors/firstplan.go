package actors

import (
	"context"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/searcher"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
)

const (
	// overtime is how long after its end a run may still be at its first plan, so that even the shortest gives a proper
	// plan of a small day.
	overtime = 400 * time.Millisecond
	// quickTime is about what the quickest plan takes for each stop, and comes off the overtime.
	quickTime = 8 * time.Microsecond
)

// withOvertime returns a context that ends when a first plan must be given up: a little after the run's own context or
// its time limit, or on a very large day a little before the limit.
func withOvertime(ctx context.Context, limit time.Duration, customers int) (context.Context, context.CancelFunc) {
	spare := overtime - time.Duration(customers)*quickTime
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	var due <-chan time.Time
	if limit > 0 {
		due = time.After(limit + spare)
	}
	go func() {
		defer cancel()
		select {
		case <-late.Done():
		case <-due:
		case <-ctx.Done():
			bus.Pause(late, spare)
		}
	}()
	return late, cancel
}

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
	r.hurried = r.hurried || r.overtime.Err() != nil
	r.seed(name, repaired)
}

// seedQuick follows a construction that ran out of time. What that left may be worth completing, or worse than nothing.
func (r *run) seedQuick() {
	r.host.drain()
	if left := r.host.best(); left.Unserved > 0 && left.Vehicles > 0 {
		r.seedRepaired("quick", left.Solution())
	}
	r.seedRepaired("quick", vrp.Solution{})
}
