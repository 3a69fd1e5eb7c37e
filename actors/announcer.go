package actors

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/subjects"
)

const (
	// revision is that of the wire, as in a [subjects.Announcement].
	revision = 1
	// mostNoted is the most workers whose notes are told.
	mostNoted = 1000
)

// An announcer lets workers find a run, get its instance, and say what they lack. A nil one does nothing.
type announcer struct {
	run    *run
	bus    *bus.Bus
	config string
	digest func() string

	cancel     context.CancelFunc
	background sync.WaitGroup
	stored     atomic.Bool            // an object store may have been made
	bucket     atomic.Pointer[string] // set once it is filled

	mu    sync.Mutex
	noted map[string]bool // by worker
	over  bool
}

func announce(r *run, b *bus.Bus) (*announcer, error) {
	config, err := r.Config.MarshalText()
	ctx, cancel := context.WithCancel(context.Background())
	a := &announcer{
		run: r, bus: b, config: string(config), cancel: cancel, noted: map[string]bool{},
		digest: sync.OnceValue(func() string { return bus.Digest(r.packed()) }),
	}
	a.bucket.Store(new(""))
	errServe := b.ServeInstance(r.id, r.packed)
	_, errNotes := b.Subscribe(r.id.Notes(), a.takeNote)
	discovery := subjects.Discover
	if r.rich {
		discovery = subjects.DiscoverRich
	}
	_, errAnswer := b.Subscribe(discovery, a.answer)
	if !b.Embedded() { // a store in this process would only be a second copy
		a.background.Go(func() { a.store(ctx) })
		a.background.Go(func() { b.Sweep(ctx, r.id) })
	}
	return a, errors.Join(err, errServe, errNotes, errAnswer)
}

func (a *announcer) answer(m bus.Message) {
	r := a.run
	announcement := subjects.Announcement{
		Run: r.id, Config: a.config, Seed: r.Seed, Span: r.limits().Span(),
		Size: len(r.packed()), Digest: a.digest(), Bucket: *a.bucket.Load(), Revision: revision,
	}
	if announcement.Clock, announcement.End = r.host.times(); !r.host.done() {
		a.bus.Answer(m, subjects.Marshal(announcement))
	}
}

// takeNote tells of each worker once. Anyone may have sent it, so its text is quoted and cut.
func (a *announcer) takeNote(m bus.Message) {
	const mostMethods = 20
	note, err := subjects.Unmarshal[subjects.Note](m.Data)
	if err != nil || !subjects.ValidName(note.Worker) {
		a.run.host.take(warehouse.Unknown, nil)
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.over || a.noted[note.Worker] || len(a.noted) == mostNoted {
		return
	}
	if a.noted[note.Worker] = true; note.Left != "" {
		a.run.warnings.addf("the worker %s cannot take part: %.200q", note.Worker, note.Left)
	} else {
		a.run.warnings.addf("the worker %s lacks the methods %.64q, and searches without them",
			note.Worker, note.Lacks[:min(len(note.Lacks), mostMethods)])
	}
}

func (a *announcer) lackingWorkers() int {
	if a == nil {
		return 0
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	return len(a.noted)
}

// store puts an instance that is too large for one message in an object store, so that the servers and not this process
// send it to each worker. Without JetStream, workers fetch it from here in chunks.
func (a *announcer) store(ctx context.Context) {
	r := a.run
	if len(r.packed()) <= a.bus.ChunkSize() {
		return
	}
	ttl := time.Hour
	if r.Time > 0 {
		ttl = min(r.Time, 24*time.Hour) + time.Minute
	}
	a.stored.Store(true)
	if bucket := bus.Bucket(r.id, r.rich); a.bus.StoreInstance(ctx, bucket, r.packed(), ttl) {
		a.bucket.Store(&bucket)
	}
}

// withdraw takes the instance off the servers.
func (a *announcer) withdraw(ctx context.Context) {
	if a.stop(); a != nil && a.stored.Load() {
		a.bus.DropInstance(ctx, bus.Bucket(a.run.id, a.run.rich))
	}
}

func (a *announcer) stop() {
	if a == nil {
		return
	}
	a.cancel()
	a.background.Wait()
	a.mu.Lock()
	defer a.mu.Unlock()
	a.over = true
}
