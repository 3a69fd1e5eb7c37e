package searcher

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/caravan/caravan/actors/internal/warehouse"
)

// Step is what one step of work counts as, in a run that is counted in steps.
const Step = 5 * time.Microsecond

// A Clock tells the time of a run: that which has passed, or the steps done on each thread.
// It is safe for concurrent use.
type Clock struct {
	origin  time.Time
	limits  warehouse.Limits
	threads int64
	ahead   atomic.Int64 // the work counted on all threads, or else how far the run's clock is ahead of origin's
}

// NewClock returns the clock of a run that began at origin. It counts steps if the limits have Work.
func NewClock(origin time.Time, limits warehouse.Limits, threads int) *Clock {
	return &Clock{origin: origin, limits: limits, threads: int64(threads)}
}

// Counted reports whether the clock counts steps.
func (c *Clock) Counted() bool { return c.limits.Work > 0 }

// Elapsed returns the time since the run began.
func (c *Clock) Elapsed() time.Duration { return time.Since(c.origin) }

// Now returns the time on the run's clock.
func (c *Clock) Now() time.Duration {
	if c.Counted() {
		return time.Duration(c.ahead.Load() / c.threads)
	}
	return c.Elapsed() + time.Duration(c.ahead.Load())
}

// follow sets a clock that does not count by the warehouse's.
func (c *Clock) follow(now time.Duration) { c.ahead.Store(int64(now - c.Elapsed())) }

// skip moves a counting clock on, as if every thread had worked for so long.
func (c *Clock) skip(d time.Duration) { c.ahead.Add(int64(d) * c.threads) }

// charge returns what a turn that began at that time and took those steps has cost, and counts it.
func (c *Clock) charge(began time.Time, steps int64) time.Duration {
	if !c.Counted() {
		return time.Since(began)
	}
	cost := time.Duration(max(1, steps)) * Step
	c.ahead.Add(int64(cost))
	return cost
}

const (
	endless = time.Duration(math.MaxInt64)
	// stepsPerLook is how many steps pass between looks at the clock: a look costs a hundredth of a step.
	stepsPerLook = 16
)

// A budget meters one turn.
type budget struct {
	cancelled <-chan struct{}
	clock     *Clock
	began     time.Time
	length    time.Duration // on the run's clock
	hurried   time.Duration // its length by the wall, once the time limit sets the pace of a counted run
	look      func()        // called at each look at the clock

	steps, nextLook int64
	timeUsed        float64 // as of the last look
}

func newBudget(ctx context.Context, clock *Clock, length, hurried time.Duration) *budget {
	return &budget{cancelled: ctx.Done(), clock: clock, began: time.Now(), length: length, hurried: hurried}
}

func (b *budget) Spend(steps int) bool {
	// A call counts for something even with no steps, or a method that only polls would never be stopped.
	if b.steps += int64(max(1, steps)); b.steps >= b.nextLook {
		b.nextLook = b.steps + stepsPerLook
		b.lookAtClock()
	}
	return b.Used() < 1
}

func (b *budget) Used() float64 {
	if b.clock.Counted() {
		return min(1, max(b.timeUsed, float64(b.steps)*float64(Step)/float64(b.length)))
	}
	return min(1, b.timeUsed)
}

func (b *budget) lookAtClock() {
	select {
	case <-b.cancelled:
		b.timeUsed = 1
		return
	default:
	}
	switch c := b.clock; {
	case !c.Counted():
		b.timeUsed = float64(time.Since(b.began)) / float64(b.length)
		b.look()
	case c.limits.Hurried(c.Elapsed(), c.Now()+time.Duration(b.steps)*Step):
		b.timeUsed = float64(time.Since(b.began)) / float64(b.hurried)
	}
}
