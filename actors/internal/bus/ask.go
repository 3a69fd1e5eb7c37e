package bus

import (
	"context"
	"errors"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// The reasons for which a request has no answer, and may be made again.
var (
	errOffline  = errors.New("there is no connection to NATS")
	errUnheard  = errors.New("nobody is there to answer")
	errTimedOut = errors.New("no answer came in time")
)

const (
	leastPatience = time.Second
	mostDoublings = 5
)

// An asker makes requests on one subscription. That of nats.go would take only the first piece of a reply.
type asker struct {
	subscribe sync.Once
	inbox     string
	err       error

	mu        sync.Mutex
	asked     int
	waiting   map[string]chan answer // by reply subject
	exchange  estimate               // from a request to its answer, wherever that comes from
	doublings int                    // of the patience, since a request was last answered
}

type answer struct {
	data []byte
	err  error
}

// Ask makes a request, and expects about so many bytes in reply. An error means that it may be made again.
func (b *Bus) Ask(ctx context.Context, subject string, data []byte, expected int) ([]byte, error) {
	a, lost := &b.asker, b.watch.loss()
	if a.subscribe.Do(func() { a.err = a.open(b) }); a.err != nil {
		return nil, a.err
	}
	if isClosed(lost) {
		return nil, errOffline
	}
	reply, answers, doublings := a.expect()
	defer a.forget(reply)
	began := time.Now()
	if err := b.publish(subject, reply, data); err != nil {
		b.watch.lose(err)
		return nil, err
	}
	select {
	case got := <-answers:
		if got.err == nil {
			a.learn(time.Since(began))
		}
		return got.data, got.err
	case <-time.After(b.Patience(len(data)+expected) << doublings):
		a.miss(doublings)
		return nil, errTimedOut
	case <-lost:
		return nil, errOffline
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// Patience returns how long to wait for an exchange of so many bytes. Inside one process nothing is ever lost.
func (b *Bus) Patience(bytes int) time.Duration {
	if b.Embedded() {
		return time.Hour
	}
	b.asker.mu.Lock()
	defer b.asker.mu.Unlock()
	return leastPatience + 4*max(b.RoundTrip(), b.asker.exchange.typical) + timeFor(bytes)
}

// Lag returns how long a request takes to be answered, as last measured.
func (b *Bus) Lag() time.Duration {
	b.asker.mu.Lock()
	defer b.asker.mu.Unlock()
	return b.asker.exchange.typical
}

func (a *asker) open(b *Bus) error {
	a.inbox, a.waiting = nats.NewInbox()+".", map[string]chan answer{}
	_, err := b.subscribe(a.inbox+"*",
		func(m Message) { a.take(m.Subject, answer{data: m.Data}) },
		func(reply string) { a.take(reply, answer{err: errUnheard}) })
	return err
}

func (a *asker) expect() (reply string, answers chan answer, doublings int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.asked++
	reply, answers = a.inbox+strconv.Itoa(a.asked), make(chan answer, 1)
	a.waiting[reply] = answers
	return reply, answers, a.doublings
}

func (a *asker) take(reply string, got answer) {
	if answers := a.forget(reply); answers != nil {
		answers <- got
	}
}

func (a *asker) forget(reply string) chan answer {
	a.mu.Lock()
	defer a.mu.Unlock()
	defer delete(a.waiting, reply)
	return a.waiting[reply]
}

func (a *asker) learn(took time.Duration) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.exchange.add(took)
	a.doublings = 0
}

// miss doubles the patience, for the way may be slow beyond the server. Requests that were made together count once.
func (a *asker) miss(doublings int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.doublings = max(a.doublings, min(doublings+1, mostDoublings))
}
