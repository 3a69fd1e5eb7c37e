package bus

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/caravan/caravan/subjects"
)

// What is posted holds up the replies to workers. So an outbox is full once it has usualSize bytes that have been kept
// waiting for longestWait, as a quick link never does; and at mostSize.
const (
	usualSize, mostSize = 256 << 10, 4 * subjects.MaxSize
	longestWait         = 250 * time.Millisecond
)

var errTooSlow = errors.New("the link to NATS cannot carry all that the run tells its listeners")

// An outbox holds messages for listeners, which must never hold up the search.
type outbox struct {
	wake chan struct{}

	mu    sync.Mutex
	queue []Message
	size  int
	since time.Time // when the first of the queue came

	sending sync.Mutex
}

// Post sends a message to a server elsewhere without waiting. It is lost if the link is down, or too slow.
func (b *Bus) Post(subject string, data []byte) { b.post(Message{Subject: subject, Data: data}, false) }

// PostAnyway is [Bus.Post] for the last words of a run, which wait however slow the link is.
func (b *Bus) PostAnyway(subject string, data []byte) {
	b.post(Message{Subject: subject, Data: data}, true)
}

func (b *Bus) post(m Message, anyway bool) {
	if !b.Connected() || !b.outbox.add(m, anyway) {
		b.watch.lose(errTooSlow)
	}
}

func (o *outbox) add(m Message, anyway bool) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.queue) == 0 {
		o.since = time.Now()
	}
	if full := o.size >= mostSize || o.size >= usualSize && time.Since(o.since) > longestWait; full && !anyway {
		return false
	}
	o.queue, o.size = append(o.queue, m), o.size+len(m.Data)
	select {
	case o.wake <- struct{}{}:
	default:
	}
	return true
}

func (o *outbox) takeAll() (queue []Message) {
	o.mu.Lock()
	defer o.mu.Unlock()
	queue, o.queue, o.size = o.queue, nil, 0
	return queue
}

// deliver sends nothing more until the server has the last batch, so that no backlog grows in the sockets.
func (b *Bus) deliver() {
	for {
		select {
		case <-b.life.Done():
			return
		case <-b.outbox.wake:
			_ = b.Drain(b.life) // it fails only with the connection or a refusal, which the watch tells of
		}
	}
}

// Drain is [Bus.Flush] for what was posted too.
func (b *Bus) Drain(ctx context.Context) error {
	b.outbox.sending.Lock()
	for _, m := range b.outbox.takeAll() {
		b.Send(m.Subject, m.Data)
	}
	b.outbox.sending.Unlock()
	return b.Flush(ctx)
}
