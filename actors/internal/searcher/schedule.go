package searcher

import (
	"context"
	"sync"
	"time"

	"github.com/caravan/caravan/configs"
)

// poll is the longest that a thread with nothing to do sleeps before it looks again.
const poll = 5 * time.Millisecond

// A schedule shares the threads among the actors, by weighted fair shares of the time used.
type schedule struct {
	clock *Clock

	mu       sync.Mutex
	actors   []*actor
	end      time.Duration // of the run, as last heard
	progress float64
}

// A standing is an actor's place in the schedule.
type standing struct {
	running, retired bool
	used             float64       // time, over its share
	restsUntil       time.Duration // on the run's clock
}

// next waits for an actor that may take a turn. It returns nil when none ever will again.
func (s *schedule) next(ctx context.Context) *actor {
	for ctx.Err() == nil {
		a, wait := s.pick()
		if a != nil || wait == endless {
			return a
		}
		time.Sleep(min(wait, poll))
	}
	return nil
}

// pick returns the actor whose turn it is, or else how long to wait for one.
func (s *schedule) pick() (*actor, time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := s.clock.Now()
	s.progress = max(s.progress, float64(now)/float64(max(1, s.end)))
	var first *actor
	wait, busy := endless, false
	for _, a := range s.actors {
		switch delay := s.delay(a, now); {
		case a.running:
			wait, busy = min(wait, poll), true
		case delay > 0:
			wait = min(wait, delay)
		case first == nil || a.precedes(first):
			first = a
		}
	}
	switch {
	case first != nil:
		s.start(first)
	case s.clock.Counted() && !busy && wait != endless:
		s.clock.skip(wait) // no step would ever be counted otherwise
		wait = 0
	}
	return first, wait
}

// delay returns how long it is until an actor may take a turn.
func (s *schedule) delay(a *actor, now time.Duration) time.Duration {
	switch progress := min(s.progress, 1); {
	case a.retired:
		return endless
	case a.Role == configs.Construct:
		return 0
	case a.Active(progress):
		return a.restsUntil - now
	case progress < a.From:
		return max(Step, time.Duration(a.From*float64(s.end))-now)
	default:
		return endless
	}
}

// precedes puts constructions first, and then whoever has had least of its share.
func (a *actor) precedes(b *actor) bool {
	if a.Role == configs.Construct || b.Role == configs.Construct {
		return b.Role != configs.Construct
	}
	return a.used < b.used
}

// start takes from every actor the claim that it could not use: none catches up for time spent resting or waiting.
func (s *schedule) start(first *actor) {
	first.running = true
	for _, a := range s.actors {
		a.used = max(a.used, first.used)
	}
}

// finish ends a turn that cost so much, after which the actor rests for a while.
func (s *schedule) finish(a *actor, cost, rest time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	a.running, a.retired = false, a.Role == configs.Construct
	a.restsUntil = s.clock.Now() + rest
	if !a.retired {
		a.used += cost.Seconds() / a.Share
	}
}

// hear notes what the warehouse has said of the run.
func (s *schedule) hear(end time.Duration, progress float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.end, s.progress = end, max(s.progress, progress)
}

// overdue reports whether the run should have ended by now.
func (s *schedule) overdue() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.clock.Now() >= s.end
}
