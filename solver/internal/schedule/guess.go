package schedule

import (
	"math"
	"slices"
)

// A guess looks for legs on which the breaks meet every window, with everything done as early as it can be. It misses
// none, and knows nothing of rides, duty and lateness.
type guess struct {
	*Route
	legs   []int
	failed []float64 // by call, then by breaks taken: the earliest end of its work that led nowhere
	end    float64
}

func (g *guess) run(r *Route) (legs []int, end float64, found bool) {
	g.Route, g.legs, g.failed = r, resize(g.legs, len(r.Breaks)), resize(g.failed, (len(r.Breaks)+1)*len(r.Calls))
	for i := range g.failed {
		g.failed[i] = math.Inf(1)
	}
	found = g.arrive(0, 0, r.Calls[0].Open)
	return g.legs, g.end, found
}

func resize[T any](list []T, n int) []T { return slices.Grow(list[:0], n)[:n] }

// arrive goes on from a call, with k breaks taken. Like drive, it reports whether that leads to the end.
func (g *guess) arrive(i, k int, time float64) bool {
	c, failed := &g.Calls[i], &g.failed[i*(len(g.legs)+1)+k]
	start, _ := earliest(time, c.Window, c.Windows, g.Slack)
	if start+c.Work >= *failed {
		return false
	}
	if *failed = start + c.Work; i == len(g.Calls)-1 {
		g.end = start
		return k == len(g.legs)
	}
	return g.drive(i+1, k, *failed, *failed+g.Calls[i+1].Travel)
}

// drive takes the next break on the way to a call, or leaves it for later: first whichever looks to lose less time. The
// vehicle is free for it from one time, and would be there at another if it did not have to wait for a break.
func (g *guess) drive(i, k int, free, there float64) bool {
	arrival := max(free, there)
	if k == len(g.legs) {
		return g.arrive(i, k, arrival)
	}
	b, c := &g.Breaks[k], &g.Calls[i]
	start, _ := earliest(free, always, b.Windows, g.Slack)
	take := func() bool {
		g.legs[k] = i
		return g.drive(i, k+1, start+b.Duration, there+b.Duration)
	}
	switch {
	case start > math.MaxFloat64:
		return false
	case c.bars(k):
		return g.arrive(i, k, arrival)
	case start <= max(arrival, c.Open):
		return take() || g.arrive(i, k, arrival)
	default:
		return g.arrive(i, k, arrival) || take()
	}
}

func (c *Call) bars(k int) bool { return c.Barred>>k&1 != 0 }
