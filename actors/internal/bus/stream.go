package bus

import (
	"context"
	"fmt"
	"strconv"
	"sync"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/caravan/caravan/subjects"
)

// maxBacklog is how much may wait for a stream that does not answer, beyond the largest instance.
const maxBacklog = subjects.MaxInstanceSize + 100<<20

// A StreamWriter keeps bytes in a JetStream stream, as messages whose ids count from 1. Writing never waits for the
// network. What JetStream will not do is the bus's [Bus.Refusal].
type StreamWriter struct {
	bus           *Bus
	name, subject string
	wake          chan struct{}
	made, stopped chan struct{}

	mu       sync.Mutex
	backlog  []byte
	overflow bool
}

// CreateStream begins to make a stream for a run's recording, on three servers if there are so many.
func (b *Bus) CreateStream(name string, run subjects.Run) (*StreamWriter, error) {
	if !subjects.Run(name).Valid() {
		return nil, fmt.Errorf("%w: the name of a stream is letters, digits, - and _, which %q is not", ErrUsage, name)
	}
	w := &StreamWriter{
		bus: b, name: name, subject: run.Journal(),
		wake: make(chan struct{}, 1), made: make(chan struct{}), stopped: make(chan struct{}),
	}
	b.background.Go(func() {
		defer close(w.stopped)
		if err := w.keep(b.life); err != nil && b.life.Err() == nil {
			b.watch.refuse(err)
		}
	})
	return w, nil
}

// AwaitStream waits until the stream is made or refused, the connection is lost, or the context ends. It reports
// whether the stream is made.
func (w *StreamWriter) AwaitStream(ctx context.Context) bool {
	select {
	case <-w.made:
	case <-w.stopped:
	case <-w.bus.watch.loss():
	case <-ctx.Done():
	}
	return isClosed(w.made)
}

func (w *StreamWriter) keep(ctx context.Context) error {
	config := jetstream.StreamConfig{
		Name: w.name, Description: "A recording of a Caravan run", Subjects: []string{w.subject},
	}
	if err := w.bus.createStream(ctx, config); err != nil {
		return err
	}
	close(w.made)
	for id, open := 0, true; open; {
		select {
		case _, open = <-w.wake:
		case <-ctx.Done():
			return nil
		}
		for chunk := w.advance(0); len(chunk) > 0; chunk = w.advance(len(chunk)) {
			id++
			if err := w.publish(ctx, chunk, id); err != nil {
				return err
			}
		}
	}
	return nil
}

// Write never fails. If the backlog grows too long, the stream ends there, as [StreamWriter.Finish] tells.
func (w *StreamWriter) Write(data []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.overflow = w.overflow || len(data) > maxBacklog-len(w.backlog); !w.overflow {
		w.backlog = append(w.backlog, data...)
	}
	select {
	case w.wake <- struct{}{}:
	default:
	}
	return len(data), nil
}

// advance drops the bytes that the stream has confirmed, and returns the next to send.
func (w *StreamWriter) advance(confirmed int) []byte {
	size := w.bus.ChunkSize() // which may block, and so comes before the lock
	w.mu.Lock()
	defer w.mu.Unlock()
	w.backlog = w.backlog[confirmed:]
	return w.backlog[:min(len(w.backlog), size)]
}

// publish tries until the stream takes a chunk or refuses it.
func (w *StreamWriter) publish(ctx context.Context, chunk []byte, id int) error {
	for b := w.bus; ; Pause(ctx, retryAfter) {
		_, err := attempt(ctx, b, len(chunk), func(ctx context.Context) (*jetstream.PubAck, error) {
			return b.jetStream().Publish(ctx, w.subject, chunk, jetstream.WithMsgID(strconv.Itoa(id)))
		})
		switch {
		case err == nil, ctx.Err() != nil, b.Refusal() != nil:
			return err
		case isFinal(err):
			return fmt.Errorf("%w more of the stream %s: %w; raise JetStream's limits on storage, of the server or of "+
				"the account", ErrRefused, w.name, err)
		case b.Connected():
			b.watch.mention("stream", "the stream %s does not answer (%v); its bytes are kept until it does", w.name, err)
		}
	}
}

// Finish sends what is left, until the context ends. It reports whether the stream has every byte, and says if not.
func (w *StreamWriter) Finish(ctx context.Context) bool {
	close(w.wake)
	select {
	case <-w.stopped:
	case <-ctx.Done():
	}
	w.mu.Lock()
	whole := len(w.backlog) == 0 && !w.overflow
	w.mu.Unlock()
	if !whole && w.bus.Refusal() == nil {
		w.bus.watch.say("the stream " + w.name + " did not answer in time, and may lack some or all of the recording")
	}
	return whole
}
