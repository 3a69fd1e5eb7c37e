package bus

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// election is how long a call is retried: a stream that has lost its leader takes up to 10 s to choose another.
	election   = 20 * time.Second
	retryAfter = 100 * time.Millisecond
)

// Codes of errors, from the server's errors.json.
const (
	noPeers         jetstream.ErrorCode = 10005
	unavailable     jetstream.ErrorCode = 10008
	notClustered    jetstream.ErrorCode = 10074
	streamOffline   jetstream.ErrorCode = 10118
	duplicateInWork jetstream.ErrorCode = 10158
	tooManyRequests jetstream.ErrorCode = 10167
)

func (b *Bus) jetStream() jetstream.JetStream {
	js, _ := jetstream.New(b.conn) // only an option can fail
	return js
}

func hasCode(err error, codes ...jetstream.ErrorCode) bool {
	api, ok := errors.AsType[*jetstream.APIError](err)
	return ok && slices.Contains(codes, api.ErrorCode)
}

// isFinal reports whether JetStream has given an answer that another try would not change.
func isFinal(err error) bool {
	_, answered := errors.AsType[*jetstream.APIError](err)
	return answered && !hasCode(err, unavailable, streamOffline, duplicateInWork, tooManyRequests) ||
		errors.Is(err, jetstream.ErrInvalidStreamName) || errors.Is(err, nats.ErrMaxPayload)
}

// attempt makes a call once, with the patience that so many bytes need. A refusal, or the loss of the connection, ends
// it at once: nats.go would let it time out.
func attempt[T any](ctx context.Context, b *Bus, bytes int, call func(context.Context) (T, error)) (T, error) {
	var none T
	lost := b.watch.loss()
	if isClosed(lost) {
		return none, errOffline
	}
	ctx, cancel := context.WithTimeout(ctx, b.Patience(bytes))
	defer cancel()
	go cancelOnEither(ctx, cancel, lost, b.watch.refused.Done())
	result, err := call(ctx)
	if err != nil && isClosed(lost) {
		err = errOffline
	}
	if err != nil {
		return none, cmp.Or(b.Refusal(), err)
	}
	return result, nil
}

func cancelOnEither(ctx context.Context, cancel context.CancelFunc, one, other <-chan struct{}) {
	select {
	case <-one:
	case <-other:
	case <-ctx.Done():
	}
	cancel()
}

// persist makes a call until it gets an answer, or an election would be over.
func persist[T any](ctx context.Context, b *Bus, bytes int, call func(context.Context) (T, error)) (T, error) {
	for began := time.Now(); ; Pause(ctx, retryAfter) {
		result, err := attempt(ctx, b, bytes, call)
		has, _ := b.conn.ConnectedServerJetStream()
		if err == nil || ctx.Err() != nil || time.Since(began) > election || isFinal(err) || b.Refusal() != nil ||
			errors.Is(err, nats.ErrNoResponders) && !has && b.Connected() {
			return result, err
		}
	}
}

func getMessage(stream jetstream.Stream, sequence uint64) func(context.Context) (*jetstream.RawStreamMsg, error) {
	return func(ctx context.Context) (*jetstream.RawStreamMsg, error) { return stream.GetMsg(ctx, sequence) }
}
