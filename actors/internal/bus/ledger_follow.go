package bus

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// followBeat is how often a silent consumer must show that it is alive.
const followBeat = time.Second

// Follow tells of the entries whose keys match a filter, without their data: of those that are there, and then of each
// that is written, until the context ends. Of several writes to a key it may tell only the last.
func (l *Ledger) Follow(ctx context.Context, filter string, tell func(Entry)) {
	var last uint64
	for ; ctx.Err() == nil; Pause(ctx, retryAfter) {
		consumer, err := persist(ctx, l.bus, 0, func(ctx context.Context) (jetstream.Consumer, error) {
			return l.stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
				FilterSubject: l.prefix + filter, DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: last + 1,
				AckPolicy: jetstream.AckNonePolicy, HeadersOnly: true, Replicas: 1, MemoryStorage: true,
				InactiveThreshold: election,
			})
		})
		if err == nil {
			err = l.consume(ctx, consumer, func(e Entry) { last = e.Revision; tell(e) })
		}
		if ctx.Err() == nil && l.bus.Connected() {
			l.bus.watch.mention("follow", "the news of the stream %s has stopped (%v); asking again", l.name, err)
		}
	}
}

// consume returns when the consumer, which lives on one server, falls silent or may have lost a message.
func (l *Ledger) consume(ctx context.Context, consumer jetstream.Consumer, tell func(Entry)) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go cancelOnEither(ctx, cancel, l.bus.watch.loss(), l.bus.watch.refused.Done())
	messages, err := consumer.Messages(jetstream.PullHeartbeat(followBeat))
	if err != nil {
		return err
	}
	defer messages.Stop()
	for due := uint64(1); ; due++ {
		m, err := messages.Next(jetstream.NextContext(ctx))
		if err != nil {
			return err
		}
		about, err := m.Metadata()
		if err != nil {
			return err
		} else if about.Sequence.Consumer != due {
			return errors.New("a message is lost")
		}
		key := strings.TrimPrefix(m.Subject(), l.prefix)
		tell(Entry{Key: key, Revision: about.Sequence.Stream, Written: about.Timestamp, Label: m.Headers().Get(labelHeader)})
	}
}
