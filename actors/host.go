package actors

import (
	"bytes"
	"context"
	"crypto/rand"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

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
	bus   *bus.Bus
	run   subjects.Run
	clock *searcher.Clock
	kinds map[string]warehouse.Kind // by subject
	inbox *nats.Subscription

	marker  []byte        // a message that the host sends itself
	drained chan struct{} // told when the marker has come

	mu        sync.Mutex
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
		bus: r.bus, run: r.id, clock: r.clock, warehouse: w, kinds: map[string]warehouse.Kind{},
		marker: []byte(rand.Text()), drained: make(chan struct{}, 1),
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

// subscribe uses one subscription for all, which keeps each sender's messages in order.
func (h *host) subscribe() (err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.inbox, err = h.bus.Subscribe(h.run.Inbox(), h.receive)
	return err
}

func (h *host) receive(message *nats.Msg) {
	kind, known := h.kinds[message.Subject]
	data := message.Data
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
	}
	if reply := h.take(kind, data); reply != nil {
		_ = message.Respond(reply) // a searcher that gets no reply asks again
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
	if lost, err := h.inbox.Dropped(); err == nil {
		h.last.Lost = lost
	}
	return h.last
}

// tell publishes an event, and records it first if it is a best solution.
func (h *host) tell(event subjects.Event) {
	data := subjects.Marshal(event)
	if event.Improvement != nil {
		h.recorder.write(journal.Entry{Message: warehouse.Message{Kind: journal.Best, At: h.last.At, Data: data}})
	}
	_ = h.bus.Publish(h.run.Events(), data) // the search does not depend on being heard
}

// keepTime ticks until the warehouse is done, or the context ends.
func (h *host) keepTime(ctx context.Context) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for !h.done() {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			h.take(warehouse.Tick, nil)
		}
	}
}

func (h *host) done() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.warehouse.Done()
}

func (h *host) hasBest() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.warehouse.Best().Actor != ""
}

// times returns the run's clock, and its end as things stand.
func (h *host) times() (now, end time.Duration) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.clock.Now(), h.warehouse.End()
}

// drain waits for what this process has published to reach the warehouse, and reports whether the bus still works.
func (h *host) drain(patience time.Duration) bool {
	if !h.bus.IsConnected() || h.bus.Publish(h.run.Reports(), h.marker) != nil {
		return false
	}
	select {
	case <-h.drained:
		return true
	case <-time.After(patience):
		return false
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
