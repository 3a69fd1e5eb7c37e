package jobs

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
	"github.com/caravan/caravan/subjects"
)

// The stream, and what its subjects start with. A job's id follows, and then "record" or "order.NAME.CHUNK".
const (
	streamName    = "caravan-jobs"
	subjectPrefix = subjects.Prefix + ".jobs"
)

func recordKey(id string) string { return id + ".record" }

func (r *record) chunkKey(i int) string { return r.chunkPrefix() + strconv.Itoa(i) }
func (r *record) chunkPrefix() string   { return r.id + ".order." + r.Order + "." }

func idOf(key string) string {
	id, _, _ := strings.Cut(key, ".")
	return id
}

// A store reads and writes records and orders, and tells the board of each record that passes.
type store struct {
	ledger    *bus.Ledger
	board     *board
	chunkSize int
}

func unavailable(err error) error { return fmt.Errorf("%w: %w", ErrUnavailable, err) }

// read returns an expired record too.
func (s *store) read(ctx context.Context, id string) (record, error) {
	if !subjects.Run(id).Valid() {
		return record{}, ErrNotFound
	}
	entry, err := s.ledger.Get(ctx, recordKey(id))
	if errors.Is(err, bus.ErrAbsent) {
		return record{}, ErrNotFound
	} else if err != nil {
		return record{}, unavailable(err)
	}
	s.board.hear(entry)
	return decodeRecord(entry)
}

func (s *store) get(ctx context.Context, id string) (record, error) {
	r, err := s.read(ctx, id)
	if err == nil && r.expired(time.Now()) {
		return record{}, ErrNotFound
	}
	return r, err
}

// swap gives [bus.ErrChanged] unless the stored record is still at this one's revision.
func (s *store) swap(ctx context.Context, r *record) (err error) {
	entry := r.entry()
	switch entry.Revision, err = s.ledger.Swap(ctx, entry); {
	case errors.Is(err, bus.ErrChanged), errors.Is(err, bus.ErrTooLarge):
		return err
	case err != nil:
		return unavailable(err)
	}
	r.revision = entry.Revision
	s.board.hear(entry)
	return nil
}

// update changes a record, and reads it again for as long as others are quicker. The change reports whether there is
// anything to write, and may meet its own outcome: a write can succeed and its confirmation be lost.
func (s *store) update(ctx context.Context, r record, change func(*record) bool) (_ record, err error) {
	for change(&r) {
		if err = s.swap(ctx, &r); !errors.Is(err, bus.ErrChanged) {
			break
		}
		if r, err = s.get(ctx, r.id); err != nil {
			break
		}
	}
	return r, err
}

// putOrder writes an order under a new name, which it notes in the record.
func (s *store) putOrder(ctx context.Context, r *record, o Order) error {
	r.Order, r.Chunks = rand.Text()[:8], 0
	for chunk := range slices.Chunk(o.encode(), s.chunkSize) {
		if err := s.ledger.Put(ctx, bus.Entry{Key: r.chunkKey(r.Chunks), Data: chunk}); err != nil {
			return unavailable(err)
		}
		r.Chunks++
	}
	return nil
}

func (s *store) order(ctx context.Context, r record) (Order, error) {
	var chunks [][]byte
	for i := range r.Chunks {
		entry, err := s.ledger.Get(ctx, r.chunkKey(i))
		switch {
		case errors.Is(err, bus.ErrAbsent) && r.expired(time.Now()):
			return Order{}, ErrNotFound
		case errors.Is(err, bus.ErrAbsent):
			return Order{}, fmt.Errorf("the store has lost part of the order of job %s", r.id)
		case err != nil:
			return Order{}, unavailable(err)
		}
		chunks = append(chunks, entry.Data)
	}
	o, err := decodeOrder(slices.Concat(chunks...))
	if err != nil {
		return o, fmt.Errorf("the order of job %s cannot be read: %w", r.id, err)
	}
	return o, nil
}
