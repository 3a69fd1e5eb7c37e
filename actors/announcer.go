package actors

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/subjects"
)

// An announcer lets workers find a run and get its instance. A nil one does nothing.
type announcer struct {
	run    *run
	config string
	digest func() string

	cancel     context.CancelFunc
	background sync.WaitGroup
	stored     atomic.Bool            // an object store may have been made
	bucket     atomic.Pointer[string] // set once it is filled
}

func announce(r *run) (*announcer, error) {
	config, err := r.Config.MarshalText()
	ctx, cancel := context.WithCancel(context.Background())
	a := &announcer{
		run: r, config: string(config), cancel: cancel,
		digest: sync.OnceValue(func() string { return bus.Digest(r.packed()) }),
	}
	a.bucket.Store(new(""))
	_, errServe := r.bus.ServeInstance(r.id, r.packed)
	discovery := subjects.Discover
	if r.rich {
		discovery = subjects.DiscoverRich
	}
	_, errAnswer := r.bus.Subscribe(discovery, a.answer)
	if !r.bus.Embedded() { // a store in this process would only be a second copy
		a.background.Go(func() { a.store(ctx) })
		a.background.Go(func() { r.bus.Sweep(ctx) })
	}
	return a, errors.Join(err, errServe, errAnswer, r.bus.Flush())
}

func (a *announcer) answer(message *nats.Msg) {
	r := a.run
	announcement := subjects.Announcement{
		Run: r.id, Config: a.config, Seed: r.Seed, Span: r.limits().Span(),
		Size: len(r.packed()), Digest: a.digest(), Bucket: *a.bucket.Load(),
	}
	if announcement.Clock, announcement.End = r.host.times(); !r.host.done() {
		_ = message.Respond(subjects.Marshal(announcement)) // a worker asks again
	}
}

// store puts an instance that is too large for one message in an object store, so that the servers and not this process
// send it to each worker. Without JetStream that fails, and workers fetch it from here in chunks.
func (a *announcer) store(ctx context.Context) {
	r := a.run
	if len(r.packed()) <= r.bus.ChunkSize() {
		return
	}
	ttl := time.Hour
	if r.Time > 0 {
		ttl = min(r.Time, 24*time.Hour) + time.Minute
	}
	a.stored.Store(true)
	if bucket := bus.Bucket(r.id, r.rich); r.bus.StoreInstance(ctx, bucket, r.packed(), ttl) == nil {
		a.bucket.Store(&bucket)
	}
}

func (a *announcer) stop() {
	if a == nil {
		return
	}
	a.cancel()
	a.background.Wait()
	if a.stored.Load() && a.run.bus.IsConnected() {
		ctx, cancel := context.WithTimeout(context.Background(), lastWait)
		defer cancel()
		a.run.bus.DropInstance(ctx, bus.Bucket(a.run.id, a.run.rich))
	}
}
