package bus

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/caravan/caravan/subjects"
)

const (
	// A worker removes the stores of the runs that it does not find. One that finds no rich run knows only the first name.
	plainBucket, richBucket = "caravan-instance-", "caravan-rich-instance-"
	// storePrefix makes the name of a bucket that of its stream.
	storePrefix = "OBJ_"
)

// Bucket returns the name of a run's own object store.
func Bucket(run subjects.Run, rich bool) string {
	if rich {
		return richBucket + string(run)
	}
	return plainBucket + string(run)
}

// useStores makes a call to the object stores, if there can be any, and reports whether it worked. Nothing depends on
// them, so a failure is only said.
func (b *Bus) useStores(ctx context.Context, u use, what string, call func(context.Context) error) bool {
	denied, lost := b.watch.denied(u), b.watch.loss()
	if has, _ := b.conn.ConnectedServerJetStream(); !has || isClosed(denied) || isClosed(lost) {
		return false
	}
	calling, cancel := context.WithCancel(ctx)
	defer cancel()
	go cancelOnEither(calling, cancel, denied, lost)
	err := call(calling)
	absent := errors.Is(err, nats.ErrNoResponders) ||
		hasCode(err, jetstream.JSErrCodeJetStreamNotEnabled, jetstream.JSErrCodeJetStreamNotEnabledForAccount)
	if err != nil && !absent && calling.Err() == nil && b.Connected() {
		b.watch.mention(what, "JetStream cannot %s (%v), which the search does not need", what, err)
	}
	return err == nil
}

// StoreInstance puts a packed instance in a new object store, from which it expires after ttl, if it can.
func (b *Bus) StoreInstance(ctx context.Context, bucket string, packed []byte, ttl time.Duration) bool {
	return b.useStores(ctx, forStores, "keep the instance for workers", func(ctx context.Context) error {
		store, err := persist(ctx, b, 0, func(ctx context.Context) (jetstream.ObjectStore, error) {
			return b.jetStream().CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucket, TTL: ttl})
		})
		if err != nil {
			return err
		}
		ctx, cancel := context.WithTimeout(ctx, b.Patience(len(packed)))
		defer cancel()
		chunks := &jetstream.ObjectMetaOptions{ChunkSize: uint32(b.ChunkSize())}
		meta := jetstream.ObjectMeta{Name: Digest(packed), Opts: chunks}
		_, err = store.Put(ctx, meta, pacedReader{bytes.NewReader(packed), func() error { return b.Flush(ctx) }})
		return err
	})
}

// A pacedReader waits before each read. Put would otherwise send all at once, and hold up every reply behind it.
type pacedReader struct {
	io.Reader
	wait func() error
}

func (r pacedReader) Read(data []byte) (int, error) {
	if err := r.wait(); err != nil {
		return 0, err
	}
	return r.Reader.Read(data)
}

// readStore returns as much of an instance as a run's store gives. It asks for the chunks, which are the first messages
// of the store's stream, one by one: Get would have them all pushed into a slow link, and no context ends its reads.
func (b *Bus) readStore(ctx context.Context, run subjects.Announcement) (packed []byte) {
	if run.Bucket == "" {
		return nil
	}
	b.useStores(ctx, forStores, "give the instance", func(ctx context.Context) error {
		stream, err := attempt(ctx, b, 0, func(ctx context.Context) (jetstream.Stream, error) {
			return b.jetStream().Stream(ctx, storePrefix+run.Bucket)
		})
		for sequence := uint64(1); err == nil && len(packed) < run.Size; sequence++ {
			var chunk *jetstream.RawStreamMsg
			if chunk, err = attempt(ctx, b, b.ChunkSize(), getMessage(stream, sequence)); err == nil {
				packed = append(packed, chunk.Data...)
			}
		}
		if err == nil && Digest(packed) != run.Digest {
			packed, err = nil, errors.New("it is not the one announced")
		}
		return err
	})
	return packed
}

// DropInstance removes a run's object store, if it has one. If that fails, a later [Bus.Sweep] does.
func (b *Bus) DropInstance(ctx context.Context, bucket string) {
	b.useStores(ctx, forStores, "remove the instance", func(ctx context.Context) error {
		err := b.jetStream().DeleteObjectStore(ctx, bucket)
		if errors.Is(err, jetstream.ErrBucketNotFound) || errors.Is(err, jetstream.ErrStreamNotFound) {
			return nil
		}
		return err
	})
}

// Sweep removes the object stores of runs that no longer answer, but not of the caller's own. To take a slow run for
// dead does no harm, for its workers then fetch the instance from the run itself.
func (b *Bus) Sweep(ctx context.Context, own subjects.Run) {
	b.useStores(ctx, forSweep, "list the instances of past runs", func(ctx context.Context) error {
		stored, err := attempt(ctx, b, 0, b.buckets)
		if stored = without(stored, own); err != nil || len(stored) == 0 {
			return err
		}
		scout, err := b.Scout()
		if err != nil {
			return err
		}
		defer scout.Stop()
		for _, alive := range scout.Round(ctx, b.Patience(0)) {
			stored = without(stored, alive.Run)
		}
		for i := 0; i < len(stored) && ctx.Err() == nil; i++ {
			b.DropInstance(ctx, stored[i])
		}
		return nil
	})
}

func (b *Bus) buckets(ctx context.Context) (stored []string, err error) {
	names := b.jetStream().ObjectStoreNames(ctx)
	for bucket := range names.Name() {
		if strings.HasPrefix(bucket, plainBucket) || strings.HasPrefix(bucket, richBucket) {
			stored = append(stored, bucket)
		}
	}
	return stored, names.Error()
}

func without(buckets []string, run subjects.Run) []string {
	return slices.DeleteFunc(buckets, func(name string) bool {
		return name == Bucket(run, false) || name == Bucket(run, true)
	})
}
