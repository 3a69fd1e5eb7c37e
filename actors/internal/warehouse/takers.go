package warehouse

import (
	"cmp"
	"slices"
	"time"

	"github.com/caravan/caravan/subjects"
)

// takers describes who has been asking for parts lately. Counting leases that are wanted at once, and not actors, is
// right however many actors share a thread.
type takers struct {
	count    int
	waiting  []string      // the actors that wait for a round to end
	shortest time.Duration // the shortest turn that is of use to them all

	countUntil, shortestUntil time.Duration // when those go stale
}

// note takes in a request that comes while so many leases are out.
func (t *takers) note(request *subjects.Request, out int, now time.Duration) {
	const memory = 4 // turns
	stale := now + memory*max(request.Duration, 50*time.Millisecond)
	t.waiting = slices.DeleteFunc(t.waiting, func(name string) bool { return name == request.Actor })
	if wanted := 1 + out + len(t.waiting); wanted >= t.count || now > t.countUntil {
		t.count, t.countUntil = wanted, stale
	}
	shortest := cmp.Or(request.Shortest, request.Duration)
	if !request.Far && (shortest >= t.shortest || now > t.shortestUntil) { // a far taker has no part in rounds
		t.shortest, t.shortestUntil = shortest, stale
	}
}
