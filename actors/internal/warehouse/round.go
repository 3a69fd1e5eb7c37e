package warehouse

import (
	"slices"
	"time"
)

// A round is one division of a plan that its parts mostly cover. They are all due at one time, and the plan is then
// divided afresh: a taker that could choose only among the routes that the others leave would get much the same part
// every time.
type round struct {
	parts        [][]*route // that nobody has taken yet
	out          int        // leases
	ends, length time.Duration
}

// overdue reports whether the leases that are still out are waited for no longer.
func (r *round) overdue(c *clock) bool {
	grace := r.length / 4
	if c.Work > 0 { // a clock that counts steps runs on with whichever threads get a core
		grace = 2 * r.length
	}
	return c.now > r.ends+grace
}

// left returns how long a part that is taken now may be kept. A clock that counts steps moves only as turns end, and so
// says nothing of how long the others have been at work.
func (r *round) left(c *clock) time.Duration {
	switch left := min(r.length, r.ends-c.now); {
	case len(r.parts) == 0 || r.overdue(c):
		return 0
	case c.Work > 0:
		return r.length
	case left < r.length/4:
		return 0
	default:
		return left
	}
}

func (r *round) over(c *clock) bool { return r.left(c) == 0 && (r.out == 0 || r.overdue(c)) }

// ending reports whether a taker must wait for the others to come back.
func (r *round) ending(c *clock) bool { return r.left(c) == 0 && !r.over(c) }

// take returns the routes of the next part, but for any that a far taker has had meanwhile.
func (r *round) take() []*route {
	part := r.parts[0]
	r.parts = r.parts[1:]
	return slices.DeleteFunc(part, func(r *route) bool { return r.lease != nil })
}

// newRound divides the free routes of a plan. The first round is as short as can be, for it only counts the takers.
func (p *parts) newRound(plan *sharedPlan, now, turn time.Duration) *round {
	length := p.turnFor(plan, turn)
	if plan.issued == 0 {
		length = min(turn, p.takers.shortest)
	}
	return &round{parts: p.divide(plan.free(), p.width(plan)), ends: now + length, length: length}
}

// divide makes at most so many parts of some routes, one neighbourhood after another.
func (p *parts) divide(free []*route, width int) (parts [][]*route) {
	for len(parts) == 0 || len(parts) < width && len(free) > 0 {
		stops := min(p.config.Stops, shareOf(served(free), width-len(parts)))
		part := neighbourhood(p.in, free, stops, p.config.Routes, p.rng)
		parts = append(parts, part)
		free = slices.DeleteFunc(slices.Clone(free), func(r *route) bool { return slices.Contains(part, r) })
	}
	return parts
}

// leaseInRound leases the next part of the round, or of a new one.
func (p *parts) leaseInRound(plan *sharedPlan, c *clock, turn time.Duration) *lease {
	if plan.round.over(c) {
		plan.round, p.takers.waiting = p.newRound(plan, c.now, turn), nil
	}
	length := min(plan.round.left(c), turn)
	l := p.leaseRoutes(plan, plan.round.take(), length)
	if l != nil {
		l.round = plan.round
		l.round.out++
	}
	return l
}
