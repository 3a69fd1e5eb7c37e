package jobs

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/caravan/caravan/actors/internal/bus"
)

// orphanAge is how long an order may wait for its record, which is written after it.
const orphanAge = 10 * time.Minute

// keepSwept removes what has expired, until the context ends.
func (q *Queue) keepSwept(ctx context.Context) {
	for every := min(max(q.options.Keep/4, beat), time.Minute); bus.Pause(ctx, every); {
		if err := q.store.sweep(ctx, time.Now(), q.options.Keep); err != nil && ctx.Err() == nil {
			q.log.Warn("expired jobs were not removed", "error", err.Error())
		}
	}
}

// sweep goes through the entries in the order of their writing, up to the first that is too young to have expired. A
// job's order so goes before its record.
func (s *store) sweep(ctx context.Context, now time.Time, keep time.Duration) error {
	for last := uint64(0); ; {
		entry, err := s.ledger.After(ctx, last)
		if errors.Is(err, bus.ErrAbsent) || err == nil && now.Sub(entry.Written) < keep {
			return nil
		}
		if err == nil && s.isWaste(ctx, entry, now) {
			err = s.ledger.Remove(ctx, entry)
		}
		if err != nil {
			return err
		}
		last = entry.Revision
	}
}

// isWaste keeps whatever it is not sure of.
func (s *store) isWaste(ctx context.Context, entry bus.Entry, now time.Time) bool {
	id := idOf(entry.Key)
	if entry.Key == recordKey(id) {
		r, err := decodeRecord(entry)
		return err == nil && r.expired(now)
	}
	r, err := s.read(ctx, id)
	if err == nil && strings.HasPrefix(entry.Key, r.chunkPrefix()) {
		return r.expired(now)
	}
	return (err == nil || errors.Is(err, ErrNotFound)) && now.Sub(entry.Written) > orphanAge
}
