package bus

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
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

	gather       = 200 * time.Millisecond // how long the answers to a discovery are waited for
	callTimeout  = 2 * time.Second
	transferTime = 10 * time.Minute
)

// Digest returns the name of a packed instance.
func Digest(packed []byte) string {
	sum := sha256.Sum256(packed)
	return hex.EncodeToString(sum[:])
}

// Discover returns the runs that are going on, plain and rich.
func (b *Bus) Discover(ctx context.Context) ([]subjects.Announcement, error) {
	answers, err := b.SubscribeSync(b.NewInbox())
	if err != nil {
		return nil, err
	}
	defer func() { _ = answers.Unsubscribe() }() // it fails only on a closed connection
	for _, subject := range []string{subjects.Discover, subjects.DiscoverRich} {
		if err := b.PublishRequest(subject, answers.Subject, nil); err != nil {
			return nil, err
		}
	}
	gathering, cancel := context.WithTimeout(ctx, gather)
	defer cancel()
	var runs []subjects.Announcement
	for gathering.Err() == nil && answers.IsValid() {
		if message, err := answers.NextMsgWithContext(gathering); err == nil {
			if run, err := subjects.Unmarshal[subjects.Announcement](message.Data); err == nil && run.Run.Valid() {
				runs = append(runs, run)
			}
		}
	}
	return runs, ctx.Err()
}

// ChunkSize returns how many bytes of a long text go in one message.
func (b *Bus) ChunkSize() int {
	const envelope = 512
	return int(max(envelope, min(b.MaxPayload(), 1<<20)-envelope))
}

// ServeInstance answers each [subjects.Fetch] of a run.
func (b *Bus) ServeInstance(run subjects.Run, packed func() []byte) (*nats.Subscription, error) {
	return b.Subscribe(run.Instance(), func(message *nats.Msg) {
		if fetch, err := subjects.Unmarshal[subjects.Fetch](message.Data); err == nil && fetch.Offset >= 0 {
			rest := packed()[min(fetch.Offset, len(packed())):]
			chunk := subjects.Chunk{Data: rest[:min(len(rest), b.ChunkSize())]}
			_ = message.Respond(subjects.Marshal(chunk)) // the worker asks again
		}
	})
}

// Bucket returns the name of a run's own object store.
func Bucket(run subjects.Run, rich bool) string {
	if rich {
		return richBucket + string(run)
	}
	return plainBucket + string(run)
}

// StoreInstance puts a packed instance in a new object store, from which it expires after ttl.
func (b *Bus) StoreInstance(ctx context.Context, bucket string, packed []byte, ttl time.Duration) error {
	ctx, cancel := context.WithTimeout(ctx, transferTime)
	defer cancel()
	store, err := b.jetStream().CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucket, TTL: ttl})
	if err == nil {
		chunks := &jetstream.ObjectMetaOptions{ChunkSize: uint32(min(b.ChunkSize(), 128<<10))}
		_, err = store.Put(ctx, jetstream.ObjectMeta{Name: Digest(packed), Opts: chunks}, bytes.NewReader(packed))
	}
	return err
}

// DropInstance removes a run's object store, if it has one and the servers answer.
func (b *Bus) DropInstance(ctx context.Context, bucket string) {
	_ = b.jetStream().DeleteObjectStore(ctx, bucket) // or else a later Sweep does
}

// Sweep removes the object stores of runs that no longer answer. To take a slow run for dead does no harm, for its
// workers then fetch the instance from the run itself.
func (b *Bus) Sweep(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	var stored []string
	for bucket := range b.jetStream().ObjectStoreNames(ctx).Name() {
		if strings.HasPrefix(bucket, plainBucket) || strings.HasPrefix(bucket, richBucket) {
			stored = append(stored, bucket)
		}
	}
	if len(stored) == 0 {
		return
	}
	alive, err := b.Discover(ctx)
	for _, bucket := range stored {
		owns := func(a subjects.Announcement) bool {
			return bucket == Bucket(a.Run, false) || bucket == Bucket(a.Run, true)
		}
		if err == nil && !slices.ContainsFunc(alive, owns) {
			b.DropInstance(ctx, bucket)
		}
	}
}

// FetchInstance returns a run's packed instance: from its object store if it has one that works, or else from the run.
func (b *Bus) FetchInstance(ctx context.Context, run subjects.Announcement) ([]byte, error) {
	if run.Size < 0 || run.Size > subjects.MaxInstanceSize {
		return nil, fmt.Errorf("an instance of %d bytes is past the limit", run.Size)
	}
	if run.Bucket != "" {
		if packed, err := b.download(ctx, run); err == nil && Digest(packed) == run.Digest {
			return packed, nil
		}
	}
	var packed []byte
	for len(packed) < run.Size {
		chunk, err := b.fetchChunk(ctx, run.Run, len(packed))
		if err != nil {
			return nil, err
		}
		packed = append(packed, chunk...)
	}
	if Digest(packed) != run.Digest {
		return nil, errors.New("the instance is not the one announced")
	}
	return packed, nil
}

func (b *Bus) download(ctx context.Context, run subjects.Announcement) ([]byte, error) {
	// A store whose server is lost gives no error, so allow only what a slow link of a megabyte a second needs.
	ctx, cancel := context.WithTimeout(ctx, callTimeout+time.Duration(run.Size)*time.Microsecond)
	defer cancel()
	store, err := b.jetStream().ObjectStore(ctx, run.Bucket)
	if err != nil {
		return nil, err
	}
	object, err := store.Get(ctx, run.Digest)
	if err != nil {
		return nil, err
	}
	defer object.Close()
	var packed bytes.Buffer
	_, err = packed.ReadFrom(io.LimitReader(object, int64(run.Size)))
	return packed.Bytes(), err
}

func (b *Bus) fetchChunk(ctx context.Context, run subjects.Run, offset int) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, 5*callTimeout)
	defer cancel()
	message, err := b.RequestWithContext(ctx, run.Instance(), subjects.Marshal(subjects.Fetch{Offset: offset}))
	if err != nil {
		return nil, err
	}
	chunk, err := subjects.Unmarshal[subjects.Chunk](message.Data)
	if err == nil && len(chunk.Data) == 0 {
		err = errors.New("the instance is shorter than announced")
	}
	return chunk.Data, err
}

func (b *Bus) jetStream() jetstream.JetStream {
	js, _ := jetstream.New(b.Conn) // only an option can fail
	return js
}
