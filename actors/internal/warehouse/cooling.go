package warehouse

import (
	"slices"
	"time"

	"github.com/caravan/caravan/subjects"
)

const (
	// The longest prelude takes the run's length over preludeShare, and each before it is preludeStep times shorter.
	preludeShare, preludeStep = 20, 5
	shortestPrelude           = 600 * time.Millisecond
	// A cooling is neglected when nobody has worked on it for its length over neglectShare, and for shortestNeglect.
	neglectShare, shortestNeglect = 25, 300 * time.Millisecond
	// lastRestart is the share of the run after which too little is left to start a neglected cooling again.
	lastRestart = 0.8
)

// A cooling is the span of the run over which the shared plans go from hot to cold.
type cooling struct {
	since, until time.Duration
	tended       time.Duration // when the last lease is due
}

func (s *cooling) length() time.Duration { return s.until - s.since }

// at returns how far the cooling has come by some time.
func (s *cooling) at(now time.Duration) float64 { return min(1, ratio(now-s.since, s.length())) }

// neglected reports whether the threads have been so busy with other work that the plans are hotter than it says.
func (s *cooling) neglected(now time.Duration) bool {
	return now-s.tended > max(s.length()/neglectShare, shortestNeglect)
}

// fit finds the end of the cooling. A run that may stall cools in spans of half its patience, so that a whole one
// passes before it gives up. In any other a hot plan would be all that there is for long, so it opens with short
// coolings, the preludes.
func (s *cooling) fit(c *clock) {
	if s.until = c.latest(); c.Stall > 0 {
		s.until = min(s.until, s.since+c.Stall/2)
		return
	}
	for end := s.until / preludeShare; end >= shortestPrelude && end > s.since; end /= preludeStep {
		s.until = end
	}
}

// keepCooling starts a cooling when there is none, or it is over or neglected. After a prelude the plans go on as they
// are, and otherwise from the best solution.
func (p *parts) keepCooling(best *solution, c *clock) {
	over := c.now >= p.cooling.until
	idle := !slices.ContainsFunc(p.plans, func(plan *sharedPlan) bool { return plan.leases > 0 })
	if len(p.plans) == 0 || over && c.Stall > 0 || idle && p.cooling.neglected(c.now) && c.progress < lastRestart {
		p.plans, over = []*sharedPlan{p.share(best)}, true
	}
	if over {
		p.cooling.since, p.cooling.tended = c.now, c.now
	}
	p.cooling.fit(c)
}

// stretch returns the part of the cooling that a lease covers.
func (p *parts) stretch(l *lease, now time.Duration) subjects.Cooling {
	length := p.cooling.length()
	return subjects.Cooling{
		From: p.cooling.at(now), To: p.cooling.at(now + l.length),
		Effort: length.Seconds() * float64(p.width(l.plan)) / float64(max(1, p.in.Customers())),
	}
}
