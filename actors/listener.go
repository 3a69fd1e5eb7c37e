package actors

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// A listener feeds the caller's callbacks from a subscription to a run's events. A nil one does nothing.
type listener struct {
	in           *vrp.Instance
	onProgress   func(Progress)
	onEvent      func(subjects.Event)
	subscription *bus.Subscription
	heardEnd     chan struct{}
	stopped      atomic.Bool

	calling  sync.Mutex
	progress Progress
}

func listen(
	b *bus.Bus, run subjects.Run, in *vrp.Instance, onProgress func(Progress), onEvent func(subjects.Event),
) (*listener, error) {
	if onProgress == nil && onEvent == nil {
		return nil, nil //nolint:nilnil // a nil listener is usable
	}
	l := &listener{in: in, onProgress: onProgress, onEvent: onEvent, heardEnd: make(chan struct{}, 1)}
	var err error
	l.subscription, err = b.Subscribe(run.Events(), l.receive)
	return l, err
}

func (l *listener) receive(message bus.Message) {
	l.calling.Lock()
	defer l.calling.Unlock()
	event, err := subjects.Unmarshal[subjects.Event](message.Data)
	if l.stopped.Load() || err != nil || event.Improvement != nil && !genuine(l.in, event.Improvement) {
		return
	}
	if l.onEvent != nil {
		l.onEvent(event)
	}
	if l.onProgress != nil && l.progress.update(event) {
		l.onProgress(l.progress)
	}
	if event.Status != nil && event.Status.Done && len(l.heardEnd) == 0 {
		l.heardEnd <- struct{}{}
	}
}

// genuine reports whether a best solution is what it says: anyone may publish an event, or write a recording.
func genuine(in *vrp.Instance, best *subjects.Improvement) bool {
	score, violations := vrp.Check(in, best.Solution())
	near := func(right, claimed float64) bool { return math.Abs(right-claimed) <= 1e-9*right }
	claimed := best.Score()
	if near(score.Distance, claimed.Distance) && near(score.Cost, claimed.Cost) {
		claimed.Distance, claimed.Cost = score.Distance, score.Cost // another processor may differ in the last bits
	}
	return len(violations) == 0 && score == claimed && subjects.ValidName(best.Actor)
}

// update reports whether the event changes anything.
func (p *Progress) update(event subjects.Event) bool {
	switch best, status := event.Improvement, event.Status; {
	case best != nil:
		p.Elapsed, p.Best, p.Actor = max(p.Elapsed, best.At), best.Score(), best.Actor
	case status != nil:
		p.Elapsed, p.Share, p.Phase = max(p.Elapsed, status.At), status.Progress, status.Phase
	default:
		return false
	}
	return true
}

// await waits a while for the last event, and reports whether there is no more to wait for.
func (l *listener) await(ctx context.Context, patience time.Duration) bool {
	if l == nil {
		return true
	}
	select {
	case <-l.heardEnd:
		return true
	case <-ctx.Done():
		return true
	case <-time.After(patience):
		return l.subscription.Waiting() == 0
	}
}

// stop returns when no callback is running, and none will be.
func (l *listener) stop() {
	if l != nil {
		l.stopped.Store(true)
		l.calling.Lock()
		defer l.calling.Unlock()
	}
}
