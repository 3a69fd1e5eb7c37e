package bus

import (
	"errors"
	"fmt"

	"github.com/nats-io/nats.go"

	"github.com/caravan/caravan/subjects"
)

// A Message is whole, though it may have come in pieces.
type Message struct {
	Subject, Reply string
	Data           []byte
}

// Send publishes a message, in pieces if it is too large for the server. One that cannot be sent is counted as lost.
func (b *Bus) Send(subject string, data []byte) {
	if err := b.publish(subject, "", data); err != nil {
		b.watch.lose(err)
	}
}

// Answer sends the reply to a message, if that asks for one.
func (b *Bus) Answer(m Message, data []byte) {
	if m.Reply != "" {
		b.Send(m.Reply, data)
	}
}

func (b *Bus) publish(subject, reply string, data []byte) error {
	if use := useOf(subject); use != vital && use != forOthers && isClosed(b.watch.denied(use)) {
		return nil // the refusal has been said, and each try would be a line in the server's log
	}
	limit := int(b.conn.MaxPayload())
	pieces := subjects.Split(data, limit)
	if len(pieces) > 1 {
		b.watch.mention("pieces", "a message of %d bytes passes the server's max_payload of %d in pieces; "+
			"raise that if older workers, or actors that cannot join pieces, are to read it", len(data), limit)
	}
	for _, piece := range pieces {
		err := b.conn.PublishMsg(&nats.Msg{Subject: subject, Reply: reply, Data: piece})
		if errors.Is(err, nats.ErrMaxPayload) {
			b.watch.refuse(refusal(fmt.Sprintf("a message of %d bytes on %q", len(piece), subject), err))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A Subscription lasts until it is stopped, or its bus is closed.
type Subscription struct {
	bus  *Bus
	nats *nats.Subscription
}

// Subscribe calls a function with each message on a subject, in order, on a goroutine of its own.
func (b *Bus) Subscribe(subject string, take func(Message)) (*Subscription, error) {
	return b.subscribe(subject, take, func(string) {})
}

// subscribe also tells of each reply subject whose request has reached nobody.
func (b *Bus) subscribe(subject string, take func(Message), unheard func(subject string)) (*Subscription, error) {
	var joiner subjects.Joiner
	s, err := b.conn.Subscribe(subject, func(m *nats.Msg) {
		if len(m.Data) == 0 && m.Header.Get("Status") == "503" {
			unheard(m.Subject)
		} else if data, whole, err := joiner.Add(m.Data); err != nil {
			b.watch.lose(err)
		} else if whole {
			take(Message{Subject: m.Subject, Reply: m.Reply, Data: data})
		}
	})
	if err != nil {
		return nil, fmt.Errorf("subscribing to %s: %w", subject, err)
	}
	return &Subscription{b, s}, nil
}

// Probe has the server refuse a subject that may not be subscribed to. Under a wildcard it is withheld in silence.
func (b *Bus) Probe(subject string) error {
	s, err := b.Subscribe(subject, func(Message) {})
	if err == nil {
		s.Stop()
	}
	return err
}

// Stop ends the subscription.
func (s *Subscription) Stop() { s.check(s.nats.Unsubscribe()) }

// Unbound lets any number of messages wait, so that none is dropped.
func (s *Subscription) Unbound() { s.check(s.nats.SetPendingLimits(-1, -1)) }

// Waiting returns how many messages have come and are not yet dealt with.
func (s *Subscription) Waiting() int {
	waiting, _, err := s.nats.Pending()
	s.check(err)
	return max(0, waiting)
}

// Dropped returns how many messages there was no room for.
func (s *Subscription) Dropped() int {
	dropped, err := s.nats.Dropped()
	s.check(err)
	return max(0, dropped)
}

// check passes on an error, unless it only repeats that the connection is closed.
func (s *Subscription) check(err error) {
	if err != nil && s.nats.IsValid() && !errors.Is(err, nats.ErrConnectionClosed) {
		s.bus.watch.failed(err)
	}
}
