package bus

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

var (
	// ErrAbsent says that a ledger has no such entry.
	ErrAbsent = errors.New("there is no such entry")
	// ErrChanged says that an entry is no longer at the revision that was expected. The change may be the caller's own,
	// if its confirmation was lost.
	ErrChanged = errors.New("the entry has changed")
	// ErrTooLarge says that an entry does not fit in a message.
	ErrTooLarge = nats.ErrMaxPayload
)

const (
	versionKey  = "caravan-version" // in the stream's metadata
	labelHeader = "Caravan-Label"
)

// A Ledger is a stream that keeps the last entry of each key. Unlike JetStream's own buckets it is read from its leader
// alone, so nobody sees an entry that is older than one that was confirmed. Each call outwaits an election.
type Ledger struct {
	bus          *Bus
	name, prefix string
	stream       jetstream.Stream
}

// An Entry is what a key holds.
type Entry struct {
	Key      string // two tokens of a subject, or more
	Revision uint64 // it grows with each write to the ledger
	Written  time.Time
	Label    string // one short line, for those who [Ledger.Follow]
	Data     []byte
}

// OpenLedger opens a stream for the subjects under a prefix, and makes it if it is not there. It refuses one of a later
// version.
func (b *Bus) OpenLedger(ctx context.Context, name, prefix string, version int) (*Ledger, error) {
	l := &Ledger{bus: b, name: name, prefix: prefix + "."}
	if l.open(ctx) != nil { // whatever else is wrong, making it will say
		errMaking := b.createStream(ctx, jetstream.StreamConfig{
			Name: name, Subjects: []string{l.prefix + "*.>"}, MaxMsgsPerSubject: 1, Duplicates: time.Second,
			Metadata: map[string]string{versionKey: strconv.Itoa(version)},
		})
		if errMaking != nil && !errors.Is(errMaking, ErrUsage) { // which says that another has been quicker
			return nil, errMaking
		}
		if err := l.open(ctx); err != nil {
			return nil, fmt.Errorf("opening the stream %s: %w", name, err)
		}
	}
	switch found, err := strconv.Atoi(l.stream.CachedInfo().Config.Metadata[versionKey]); {
	case err != nil:
		return nil, fmt.Errorf("%w: the stream %s is not Caravan's", ErrUsage, name)
	case found > version:
		return nil, fmt.Errorf("%w: the stream %s has version %d, and this Caravan reads up to version %d",
			ErrUsage, name, found, version)
	}
	return l, nil
}

func (l *Ledger) open(ctx context.Context) (err error) {
	l.stream, err = persist(ctx, l.bus, 0, l.lookUp)
	return err
}

func (l *Ledger) lookUp(ctx context.Context) (jetstream.Stream, error) {
	return l.bus.jetStream().Stream(ctx, l.name)
}

// Size returns how many bytes the entries take. It asks only once.
func (l *Ledger) Size(ctx context.Context) (uint64, error) {
	stream, err := attempt(ctx, l.bus, 0, l.lookUp)
	if err != nil {
		return 0, err
	}
	return stream.CachedInfo().State.Bytes, nil
}

// Get returns the entry of a key, or [ErrAbsent].
func (l *Ledger) Get(ctx context.Context, key string) (Entry, error) {
	return l.read(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return l.stream.GetLastMsgForSubject(ctx, l.prefix+key)
	})
}

// After returns the first entry that was written after a revision, or [ErrAbsent].
func (l *Ledger) After(ctx context.Context, revision uint64) (Entry, error) {
	return l.read(ctx, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return l.stream.GetMsg(ctx, revision+1, jetstream.WithGetMsgSubject(l.prefix+">"))
	})
}

func (l *Ledger) read(ctx context.Context, call func(context.Context) (*jetstream.RawStreamMsg, error)) (Entry, error) {
	m, err := persist(ctx, l.bus, 0, call)
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return Entry{}, ErrAbsent
	} else if err != nil {
		return Entry{}, err
	}
	return Entry{strings.TrimPrefix(m.Subject, l.prefix), m.Sequence, m.Time, m.Header.Get(labelHeader), m.Data}, nil
}

// Put writes an entry, whatever its key holds.
func (l *Ledger) Put(ctx context.Context, e Entry) error {
	_, err := l.write(ctx, e)
	return err
}

// Swap writes an entry if its key is still at its revision, which is 0 for a new key, and returns the new revision.
// Otherwise the error is [ErrChanged].
func (l *Ledger) Swap(ctx context.Context, e Entry) (uint64, error) {
	revision, err := l.write(ctx, e, jetstream.WithExpectLastSequencePerSubject(e.Revision))
	if hasCode(err, jetstream.JSErrCodeStreamWrongLastSequence, jetstream.JSErrCodeStreamWrongLastSequenceConstant) {
		return 0, ErrChanged
	}
	return revision, err
}

func (l *Ledger) write(ctx context.Context, e Entry, options ...jetstream.PublishOpt) (uint64, error) {
	ack, err := persist(ctx, l.bus, len(e.Data), func(ctx context.Context) (*jetstream.PubAck, error) {
		m := &nats.Msg{Subject: l.prefix + e.Key, Data: e.Data, Header: nats.Header{labelHeader: {e.Label}}}
		return l.bus.jetStream().PublishMsg(ctx, m, options...)
	})
	if err != nil {
		return 0, err
	}
	return ack.Sequence, nil
}

// Remove deletes an entry, unless its key has been written since, or another has deleted it.
func (l *Ledger) Remove(ctx context.Context, e Entry) error {
	_, err := attempt(ctx, l.bus, 0, func(ctx context.Context) (struct{}, error) {
		return struct{}{}, l.stream.DeleteMsg(ctx, e.Revision)
	})
	if !errors.Is(err, jetstream.ErrMsgDeleteUnsuccessful) {
		return err
	}
	if next, errAfter := l.After(ctx, e.Revision-1); !errors.Is(errAfter, ErrAbsent) && next.Revision <= e.Revision {
		return err
	}
	return nil
}
