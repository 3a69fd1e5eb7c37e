package searcher

import (
	"context"
	"sync"
	"time"
)

// leases counts the parts that a crew has out. The warehouse refuses a part while a round is ending, and a thread that
// knows when its fellows are back loses no time in asking again.
type leases struct {
	mu      sync.Mutex
	out     int
	changed chan struct{} // closed when a part is granted, or the last one is returned
}

// watch returns a channel that is closed once a refused request is worth making again, or nil if no part is out.
func (l *leases) watch() <-chan struct{} {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.changed == nil && l.out > 0 {
		l.changed = make(chan struct{})
	}
	return l.changed
}

func (l *leases) add(n int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.out += n; l.changed != nil && (n > 0 || l.out == 0) {
		close(l.changed)
		l.changed = nil
	}
}

// await reports whether a channel from watch is closed soon.
func await(ctx context.Context, changed <-chan struct{}) bool {
	if changed == nil {
		return false
	}
	select {
	case <-changed:
		return true
	case <-ctx.Done():
	case <-time.After(longestRest):
	}
	return false
}
