package live

import (
	"slices"
	"sort"
	"time"
)

// A series is a bounded list of things in order of time. When it is full, it forgets where it is densest.
type series[T any] struct {
	limit int
	// turns, if set, reports whether an item differs so from the one before that it should be kept.
	turns func(before, item T) bool

	times []time.Duration
	items []T
}

// add ignores an item that is older than the last.
func (s *series[T]) add(at time.Duration, item T) {
	if at < s.last() {
		return
	}
	s.times, s.items = append(s.times, at), append(s.items, item)
	if len(s.items) > s.limit {
		i := s.leastMissed()
		s.times, s.items = slices.Delete(s.times, i, i+1), slices.Delete(s.items, i, i+1)
	}
}

// leastMissed returns the inner item whose neighbours are closest together.
func (s *series[T]) leastMissed() int {
	least, narrowest := 1, latest
	for i := 1; i < len(s.items)-1; i++ {
		gap := s.times[i+1] - s.times[i-1]
		if gap < narrowest && (s.turns == nil || !s.turns(s.items[i-1], s.items[i])) {
			least, narrowest = i, gap
		}
	}
	return least
}

// last returns the time of the last item, or zero.
func (s *series[T]) last() time.Duration {
	if len(s.times) == 0 {
		return 0
	}
	return s.times[len(s.times)-1]
}

// until returns a copy of the items up to and including a time.
func (s *series[T]) until(at time.Duration) []T {
	return slices.Clone(s.items[:sort.Search(len(s.times), func(i int) bool { return s.times[i] > at })])
}
