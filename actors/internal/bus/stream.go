package bus

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/caravan/caravan/subjects"
)

const (
	// maxBacklog is how much may wait for a stream that does not answer, beyond the largest instance.
	maxBacklog = subjects.MaxInstanceSize + 100<<20
	// election is how long a call is retried: a stream that has lost its leader takes up to 10 s to choose another.
	election   = 20 * time.Second
	retryAfter = 100 * time.Millisecond
)

// A StreamWriter keeps bytes in a JetStream stream, as messages whose ids count from 1. Writing never waits for the
// network.
type StreamWriter struct {
	bus     *Bus
	subject string
	wake    chan struct{}
	cancel  context.CancelFunc
	stopped chan struct{}

	mu       sync.Mutex
	backlog  []byte
	overflow bool
}

// CreateStream makes a stream for a run's recording, on three servers if there are so many.
func (b *Bus) CreateStream(ctx context.Context, name string, run subjects.Run) (*StreamWriter, error) {
	if !subjects.Run(name).Valid() {
		return nil, fmt.Errorf("%w: the name of a stream is letters, digits, - and _, which %q is not", ErrUsage, name)
	}
	config := jetstream.StreamConfig{
		Name: name, Description: "A recording of a Caravan run", Subjects: []string{run.Journal()}, Replicas: 1,
	}
	if b.ConnectedClusterName() != "" {
		config.Replicas = 3
	}
	_, err := b.jetStream().CreateStream(ctx, config)
	for tooFewServers(err) && config.Replicas > 1 {
		config.Replicas--
		_, err = b.jetStream().CreateStream(ctx, config)
	}
	if errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) {
		return nil, fmt.Errorf("%w: the stream %s exists; choose another name, or delete it", ErrUsage, name)
	} else if err != nil {
		return nil, fmt.Errorf("creating the stream %s, which needs JetStream: %w", name, err)
	}
	sending, cancel := context.WithCancel(context.WithoutCancel(ctx))
	w := &StreamWriter{
		bus: b, subject: run.Journal(), wake: make(chan struct{}, 1), cancel: cancel, stopped: make(chan struct{}),
	}
	go w.send(sending)
	return w, nil
}

func tooFewServers(err error) bool {
	const noPeers, notClustered = 10005, 10074 // from the server's errors.json
	api, ok := errors.AsType[*jetstream.APIError](err)
	return ok && (api.ErrorCode == noPeers || api.ErrorCode == notClustered)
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

func (w *StreamWriter) send(ctx context.Context) {
	defer close(w.stopped)
	id := 0
	for range w.wake {
		for chunk := w.advance(0); len(chunk) > 0; chunk = w.advance(len(chunk)) {
			id++
			for w.publish(ctx, chunk, id) != nil {
				if pause(ctx, retryAfter); ctx.Err() != nil {
					return
				}
			}
		}
	}
}

// advance drops the bytes that the stream has confirmed, and returns the next to send.
func (w *StreamWriter) advance(confirmed int) []byte {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.backlog = w.backlog[confirmed:]
	return w.backlog[:min(len(w.backlog), w.bus.ChunkSize())]
}

func (w *StreamWriter) publish(ctx context.Context, chunk []byte, id int) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	_, err := w.bus.jetStream().Publish(ctx, w.subject, chunk, jetstream.WithMsgID(strconv.Itoa(id)))
	return err
}

// Finish sends what is left, until the context ends. It reports whether the stream has every byte.
func (w *StreamWriter) Finish(ctx context.Context) bool {
	close(w.wake)
	defer w.cancel()
	defer context.AfterFunc(ctx, w.cancel)()
	<-w.stopped
	return len(w.backlog) == 0 && !w.overflow
}

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}

// OpenStream returns the bytes that a [StreamWriter] has kept so far.
func (b *Bus) OpenStream(ctx context.Context, name string) (io.Reader, error) {
	stream, err := persist(ctx, func(ctx context.Context) (jetstream.Stream, error) {
		return b.jetStream().Stream(ctx, name)
	})
	if errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrInvalidStreamName) {
		return nil, fmt.Errorf("%w: there is no stream %q", ErrUsage, name)
	} else if err != nil {
		return nil, fmt.Errorf("opening the stream %s: %w", name, err)
	}
	get := func(sequence uint64) (*jetstream.RawStreamMsg, error) {
		return persist(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
			return stream.GetMsg(ctx, sequence)
		})
	}
	return &streamReader{get: get, last: stream.CachedInfo().State.LastSeq}, nil
}

// persist makes a call until it gets an answer, or an election would be over.
func persist[T any](ctx context.Context, call func(context.Context) (T, error)) (T, error) {
	ctx, cancel := context.WithTimeout(ctx, election)
	defer cancel()
	for {
		attempt, cancel := context.WithTimeout(ctx, callTimeout)
		result, err := call(attempt)
		cancel()
		const unavailable = 10008
		api, answered := errors.AsType[*jetstream.APIError](err)
		if err == nil || ctx.Err() != nil || answered && api.ErrorCode != unavailable ||
			errors.Is(err, jetstream.ErrInvalidStreamName) {
			return result, err
		}
		pause(ctx, retryAfter)
	}
}

type streamReader struct {
	get            func(sequence uint64) (*jetstream.RawStreamMsg, error)
	sequence, last uint64
	id             int
	rest           []byte
}

func (r *streamReader) Read(buffer []byte) (int, error) {
	for len(r.rest) == 0 {
		if r.sequence == r.last {
			return 0, io.EOF
		}
		r.sequence++
		message, err := r.get(r.sequence)
		if err != nil {
			return 0, fmt.Errorf("reading message %d of the stream: %w", r.sequence, err)
		}
		// What is not the next in order is a retry that the stream no longer knew for one, or somebody else's.
		if message.Header.Get(jetstream.MsgIDHeader) == strconv.Itoa(r.id+1) {
			r.id, r.rest = r.id+1, message.Data
		}
	}
	n := copy(buffer, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}
