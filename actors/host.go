package actors

import (
	"bytes"
	"context"
	"crypto/rand"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/actors/internal/journal"
	"github.com/caravan/caravan/actors/internal/searcher"
	"github.com/caravan/caravan/actors/internal/warehouse"
	"github.com/caravan/caravan/subjects"
)

// tick is how often the warehouse is told the time, and the recording is flushed.
const tick = 50 * time.Millisecond

// A host puts the warehouse on the bus: it stamps each message with the time, records it, and sends what comes of it.
type host struct {
	buses
	run      subjects.Run
	clock    *searcher.Clock
	warnings *warnings
	kinds    map[string]warehouse.Kind // by subject

	marker  []byte        // a message that the host sends itself
	drained chan struct{} // told when the marker has come

	mu        sync.Mutex
	inboxes   []*bus.Subscription
	warehouse *warehouse.Warehouse
	chronicle *chronicle
	recorder  *recorder
	last      warehouse.Message // without its data
	stopped   bool
}

func newHost(r *run) (*host, error) {
	w, err := warehouse.New(r.problem.Instance, r.Config, r.limits(), r.Seed)
	if err != nil {
		return nil, invalid{err}
	}
	h := &host{
		buses: r.buses, run: r.id, clock: r.clock, warnings: &r.warnings, warehouse: w,
		kinds: map[string]warehouse.Kind{}, marker: []byte(rand.Text()), drained: make(chan struct{}, 1),
	}
	for kind, subject := range inboxSubjects(r.id) {
		h.kinds[subject] = kind
	}
	h.chronicle = newChronicle(w, r.limits(), r.problem.Instance.Customers(), h.tell)
	return h, nil
}

func inboxSubjects(run subjects.Run) map[warehouse.Kind]string {
	return map[warehouse.Kind]string{
		warehouse.Offer: run.Offers(), warehouse.Request: run.Requests(), warehouse.Report: run.Reports(),
	}
}

// subscribe uses one subscription for all that comes by a bus, which keeps each sender's messages in order.
func (h *host) subscribe(b *bus.Bus) error {
	inbox, err := b.Subscribe(h.run.Inbox(), func(m bus.Message) { h.receive(b, m) })
	if err == nil {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.inboxes = append(h.inboxes, inbox)
	}
	return err
}

// subscribeOutside listens to the workers on the servers elsewhere. It also makes the first event, so that the servers
// can refuse those before the search begins.
func (h *host) subscribeOutside() error {
	for _, subject := range slices.Sorted(maps.Keys(h.kinds)) {
		if err := h.outer.Probe(subject); err != nil {
			return err
		}
	}
	h.take(warehouse.Tick, nil)
	return h.subscribe(h.outer)
}

func (h *host) receive(from *bus.Bus, m bus.Message) {
	kind, known := h.kinds[m.Subject]
	data := m.Data
	switch {
	case bytes.Equal(data, h.marker):
		select {
		case h.drained <- struct{}{}:
		default:
		}
		return
	case len(data) > h.warehouse.Largest():
		kind, data = warehouse.Oversized, nil
	case !known:
		kind, data = warehouse.Unknown, nil
	case from == h.inner && h.outer != nil:
		h.outer.Post(m.Subject, data)
	}
	if reply := h.take(kind, data); reply != nil {
		from.Answer(m, reply)
	}
}

// inject hands the warehouse a solution without the bus.
func (h *host) inject(offer subjects.Offer) { h.take(warehouse.Offer, subjects.Marshal(offer)) }

// take returns the reply to a message, if it has one.
func (h *host) take(kind warehouse.Kind, data []byte) (answer []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.stopped {
		return nil
	}
	entry := journal.Entry{Message: h.stamp(kind)}
	entry.Data = data
	reply := h.warehouse.Take(entry.Message)
	if reply != nil {
		answer = subjects.Marshal(*reply)
		entry.Answer = journal.Summarise(reply, answer)
	}
	h.recorder.write(entry)
	h.chronicle.noteBest(entry.At, false)
	h.chronicle.note(entry.Message, reply)
	if kind == warehouse.Tick {
		h.recorder.flush()
	}
	return answer
}

func (h *host) stamp(kind warehouse.Kind) warehouse.Message {
	h.last.Kind, h.last.At = kind, h.clock.Elapsed()
	switch {
	case !h.clock.Counted():
		h.last.Clock = h.last.At
	case kind == warehouse.Request:
		// A lone thread stands still only while it waits for a reply, so only then is its count the same in every run.
		h.last.Clock = h.clock.Now()
	}
	lost := 0
	for _, inbox := range h.inboxes {
		lost += inbox.Dropped()
	}
	h.last.Lost = max(h.last.Lost, lost)
	return h.last
}

// tell publishes an event, and records it first if it is a best solution.
func (h *host) tell(event subjects.Event) {
	data := subjects.Marshal(event)
	if event.Improvement != nil {
		h.recorder.write(journal.Entry{Message: warehouse.Message{Kind: journal.Best, At: h.last.At, Data: data}})
	}
	if h.publish(h.run.Events(), data); event.Status != nil && event.Status.Done {
		h.publish(h.run.End(), data)
	}
}

func (h *host) publish(subject string, data []byte) {
	switch h.inner.Send(subject, data); {
	case h.outer == nil:
	case h.stopped:
		h.outer.PostAnyway(subject, data)
	default:
		h.outer.Post(subject, data)
	}
}

// keepTime ticks until the warehouse is done, or the context ends.
func (h *host) keepTime(ctx context.Context) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for told := 0; !h.done(); {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			h.take(warehouse.Tick, nil)
		}
		if expired := h.usage().ExpiredLeases; expired > 2*told {
			told = expired
			h.warnings.addf("a lease has expired (%d so far): an actor fell silent, and its routes go to the others", told)
		}
	}
}

func (h *host) usage() warehouse.Usage {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.warehouse.Usage()
}

func (h *host) done() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.warehouse.Done() || h.stopped
}

func (h *host) best() subjects.Improvement {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.warehouse.Best()
}

func (h *host) hasBest() bool { return h.best().Actor != "" }

// times returns the run's clock, and its end as things stand.
func (h *host) times() (now, end time.Duration) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.clock.Now(), h.warehouse.End()
}

// drain waits for what this process has published to reach the warehouse.
func (h *host) drain() {
	const patience = 10 * time.Second
	h.inner.Send(h.run.Reports(), h.marker)
	select {
	case <-h.drained:
	case <-time.After(patience):
		h.warnings.add("the warehouse is too far behind to take the last solutions")
	}
}

func (h *host) stop() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.stopped = true
}

// end stops the warehouse, and tells everyone.
func (h *host) end(optimal bool) Result {
	h.take(warehouse.Tick, nil)
	h.stop()
	h.chronicle.noteBest(h.last.At, true)
	closing := warehouse.Message{Kind: journal.End, At: h.last.At}
	if optimal {
		closing.Kind = journal.EndOptimal
	}
	h.recorder.write(journal.Entry{Message: closing})
	return h.chronicle.end(optimal)
}
