package bus

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/caravan/caravan/subjects"
)

// A Scout finds the runs that are going on, plain and rich. It hears an answer however long that takes to come.
type Scout struct {
	*Subscription
	inbox string

	mu    sync.Mutex
	heard []subjects.Announcement
}

// Scout returns a scout, which must be stopped.
func (b *Bus) Scout() (*Scout, error) {
	s := &Scout{inbox: nats.NewInbox()}
	var err error
	s.Subscription, err = b.Subscribe(s.inbox, func(m Message) {
		run, err := subjects.Unmarshal[subjects.Announcement](m.Data)
		if err != nil || !run.Run.Valid() {
			b.watch.lose(fmt.Errorf("an answer on %s is no announcement of a run", subjects.Discover))
			return
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		s.heard = append(s.heard, run)
	})
	return s, err
}

// Round asks who is there, waits, and returns the answers that have come since the last round.
func (s *Scout) Round(ctx context.Context, wait time.Duration) (runs []subjects.Announcement) {
	for _, subject := range []string{subjects.Discover, subjects.DiscoverRich} {
		if !s.bus.Connected() {
			break
		}
		if err := s.bus.publish(subject, s.inbox, nil); err != nil {
			s.bus.watch.lose(err)
		}
	}
	Pause(ctx, wait)
	s.mu.Lock()
	defer s.mu.Unlock()
	runs, s.heard = s.heard, nil
	return runs
}
