package bus

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/nats-io/nats.go/jetstream"
)

// OpenStream returns the bytes that a [StreamWriter] has kept so far.
func (b *Bus) OpenStream(ctx context.Context, name string) (io.Reader, error) {
	stream, err := persist(ctx, b, 0, func(ctx context.Context) (jetstream.Stream, error) {
		return b.jetStream().Stream(ctx, name)
	})
	if errors.Is(err, jetstream.ErrStreamNotFound) || errors.Is(err, jetstream.ErrInvalidStreamName) {
		return nil, fmt.Errorf("%w: there is no stream %q", ErrUsage, name)
	} else if err != nil {
		return nil, fmt.Errorf("opening the stream %s: %w", name, err)
	}
	get := func(sequence uint64) (*jetstream.RawStreamMsg, error) {
		return persist(ctx, b, b.ChunkSize(), getMessage(stream, sequence))
	}
	return &streamReader{get: get, last: stream.CachedInfo().State.LastSeq}, nil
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
