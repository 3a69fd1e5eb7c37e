package warehouse

import (
	"math"
	"time"
)

// Limits say when a run ends. At least one must be set.
type Limits struct {
	// Time is the most that the run takes.
	Time time.Duration
	// Work, if set, is the length of a run that is counted in steps, on its own clock.
	Work time.Duration
	// Stall is how long, on the run's clock, the best solution may go without improving.
	Stall time.Duration
}

// Span returns the length that shares of the run are taken of.
func (l Limits) Span() time.Duration {
	if l.Stall > 0 && l.Stall < l.length()/2 {
		return 2 * l.Stall
	}
	return l.length()
}

func (l Limits) length() time.Duration {
	switch {
	case l.Work > 0:
		return l.Work
	case l.Time > 0:
		return l.Time
	default:
		return math.MaxInt64 / 4
	}
}

// Hurried reports whether Time sets the pace of a run that is counted in steps: once it is a quarter gone, and further
// gone than the steps. Until then nothing depends on it, and the run is repeatable.
func (l Limits) Hurried(at, clock time.Duration) bool {
	return l.Work > 0 && l.Time > 0 && at > l.Time/4 && ratio(at, l.Time) > ratio(clock, l.Work)
}

// A clock turns the times on messages into the progress of the run.
type clock struct {
	Limits
	at       time.Duration // since the run began
	now      time.Duration // on the run's clock
	improved time.Duration // when the best last changed, on the run's clock
	progress float64       // it never falls, though an improvement may put the end off
	done     bool
}

func (c *clock) advance(at, now time.Duration, hasBest bool) {
	c.at, c.now = max(c.at, at), max(c.now, now)
	if !hasBest {
		c.improved = c.now
	}
	c.done = c.done || c.now >= c.end()
	c.progress = min(1, max(c.progress, ratio(c.now, c.end())))
}

// latest returns when the run will end if it does not stall.
func (c *clock) latest() time.Duration {
	if c.Hurried(c.at, c.now) {
		return max(1, time.Duration(float64(c.now)/ratio(c.at, c.Time)))
	}
	return c.length()
}

func (c *clock) end() time.Duration {
	if c.Stall > 0 && c.Stall < c.latest()-c.improved {
		return c.improved + c.Stall
	}
	return c.latest()
}

func ratio(a, b time.Duration) float64 { return float64(a) / float64(max(b, 1)) }
