package bus

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"

	"github.com/caravan/caravan/subjects"
)

// Digest returns the name of a packed instance.
func Digest(packed []byte) string {
	sum := sha256.Sum256(packed)
	return hex.EncodeToString(sum[:])
}

// ChunkSize returns how many bytes of a long text go in one message.
func (b *Bus) ChunkSize() int {
	const envelope = 512
	return int(max(subjects.MinPayload, min(b.conn.MaxPayload(), 1<<20)) - envelope)
}

// ServeInstance answers each [subjects.Fetch] of a run.
func (b *Bus) ServeInstance(run subjects.Run, packed func() []byte) error {
	_, err := b.Subscribe(run.Instance(), func(m Message) {
		fetch, err := subjects.Unmarshal[subjects.Fetch](m.Data)
		if err != nil || fetch.Offset < 0 {
			b.watch.lose(fmt.Errorf("what came on %s is no request for the instance", m.Subject))
			return
		}
		rest := packed()[min(fetch.Offset, len(packed())):]
		b.Answer(m, subjects.Marshal(subjects.Chunk{Data: rest[:min(len(rest), b.ChunkSize())]}))
	})
	return err
}

// A Download is a run's packed instance, as far as it has come. It outlasts a link that breaks.
type Download struct {
	digest string
	packed []byte
}

// Fetch completes and returns a run's packed instance: from its object store as far as that works, and then from the
// run. After an error, the next call for the same instance goes on from where this one was.
func (d *Download) Fetch(ctx context.Context, b *Bus, run subjects.Announcement) ([]byte, error) {
	if run.Size < 0 || run.Size > subjects.MaxInstanceSize {
		return nil, fmt.Errorf("an instance of %d bytes is past the limit", run.Size)
	}
	if d.digest != run.Digest || len(d.packed) == 0 {
		*d = Download{digest: run.Digest, packed: b.readStore(ctx, run)}
	}
	for len(d.packed) < run.Size {
		chunk, err := b.fetchChunk(ctx, run, len(d.packed))
		if err != nil {
			return nil, err
		}
		d.packed = append(d.packed, chunk...)
	}
	if Digest(d.packed) != run.Digest {
		*d = Download{}
		return nil, errors.New("the instance is not the one announced")
	}
	return d.packed, nil
}

func (b *Bus) fetchChunk(ctx context.Context, run subjects.Announcement, offset int) ([]byte, error) {
	request := subjects.Marshal(subjects.Fetch{Offset: offset})
	data, err := b.Ask(ctx, run.Run.Instance(), request, min(run.Size-offset, b.ChunkSize()))
	if err != nil {
		return nil, err
	}
	chunk, err := subjects.Unmarshal[subjects.Chunk](data)
	if err == nil && len(chunk.Data) == 0 {
		err = errors.New("the instance is shorter than announced")
	}
	return chunk.Data, err
}
