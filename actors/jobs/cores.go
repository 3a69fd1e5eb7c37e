package jobs

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// A lane is for searches of about one length. None waits for a search of another lane.
type lane int

const (
	quick lane = iota
	medium
	long
	lanes
)

func laneOf(length time.Duration) lane {
	switch {
	case length <= time.Second:
		return quick
	case length <= 30*time.Second:
		return medium
	default:
		return long
	}
}

// cores are what the searches of a process share. Each lane runs as many at once as there are cores, so that any one
// can use the whole machine. Where several are busy, their threads take turns.
type cores struct {
	count int
	seats [lanes]chan struct{}

	mu               sync.Mutex
	running, threads int
	served           time.Duration // the processor time that a thread would have had, if it had always run
	since            time.Time     // when that was last added to
}

func newCores(count int) *cores {
	c := &cores{count: count, since: time.Now()}
	for l := range c.seats {
		c.seats[l] = make(chan struct{}, count)
	}
	return c
}

// enter waits for a seat in a lane, behind those who came first. The caller must leave it.
func (c *cores) enter(ctx context.Context, l lane) error {
	select {
	case c.seats[l] <- struct{}{}:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (c *cores) leave(l lane) { <-c.seats[l] }

func (c *cores) busy() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.running
}

// A grant is the threads of one search.
type grant struct {
	cores   *cores
	threads int
	began   time.Time
	served  time.Duration // that of the cores then
}

// grant divides the cores by the searches that run or wait. Wanting none is wanting all.
func (c *cores) grant(wanted, waiting int) grant {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.settle()
	c.running++
	threads := max(1, c.count/(c.running+waiting))
	if wanted > 0 {
		threads = min(threads, wanted)
	}
	c.threads += threads
	return grant{c, threads, c.since, c.served}
}

func (c *cores) settle() {
	now := time.Now()
	c.served += now.Sub(c.since) / time.Duration(max(c.threads, c.count)) * time.Duration(c.count)
	c.since = now
}

// end gives the threads back. It returns a warning if the search had much less than one core.
func (g grant) end() (warnings []string) {
	const enough = 0.6
	c := g.cores
	c.mu.Lock()
	defer c.mu.Unlock()
	c.settle()
	c.running--
	c.threads -= g.threads
	if had := float64(g.threads) * float64(c.served-g.served) / float64(c.since.Sub(g.began)); had < enough {
		return []string{fmt.Sprintf("the server was so busy that this search had only %.1f of a core", had)}
	}
	return nil
}
