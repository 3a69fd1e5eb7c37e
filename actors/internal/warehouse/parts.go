package warehouse

import (
	"math/rand/v2"
	"time"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// parts is how cores add up: one plan is under annealing, and searchers work on disjoint groups of its routes at once.
type parts struct {
	in     *vrp.Instance
	config configs.Parts
	rng    *rand.Rand

	plan         *sharedPlan   // nil until a part is asked for
	since, until time.Duration // the span of the plan's cooling

	takers       int           // the most leases wanted at once, lately
	takersUntil  time.Duration // when that goes stale
	lastSnapshot time.Duration
}

// consider lets a solution from elsewhere replace the shared plan, if it is better in more than distance. The leases on
// the old plan lapse.
func (p *parts) consider(s *solution) {
	if p.plan == nil {
		return
	}
	theirs, ours := s.score, p.plan.score
	if theirs.Distance, ours.Distance = 0, 0; p.in.Objective.Compare(theirs, ours) < 0 {
		p.plan = nil // the best, which the next lease starts from, is at least as good as s
	}
}

// lease takes a part out of the shared plan for a turn. It returns nil if none is free.
func (p *parts) lease(best *solution, c *clock, turn time.Duration) *lease {
	p.keepCooling(best, c)
	p.countTaker(c.now, turn)
	if p.plan.leases >= p.width() {
		return nil
	}
	stops := p.config.Stops
	if p.width() > 1 {
		stops = min(stops, int(p.config.Share*float64(p.in.Customers()-p.plan.score.Unserved))/p.width())
	}
	routes := neighbourhood(p.in, p.plan.free(), stops, p.rng)
	if len(routes) < min(2, len(p.plan.routes)) {
		return nil
	}
	return p.plan.lease(routes, p.unservedShare(len(routes)), p.width(), p.rng)
}

// unservedShare returns how many unserved customers go with a part: all, if it is a whole plan of a fair size.
func (p *parts) unservedShare(routes int) int {
	if routes == len(p.plan.routes) {
		return p.config.Stops
	}
	return max(1, p.config.Stops/8)
}

// keepCooling starts a cooling from the best solution when there is none. A run that may stall cools in rounds of half
// its patience, so that a whole round passes before it gives up.
func (p *parts) keepCooling(best *solution, c *clock) {
	if p.plan == nil || c.now >= p.until && c.Stall > 0 {
		p.plan, p.since = newSharedPlan(p.in, best), c.now
	}
	if p.until = c.latest(); c.Stall > 0 {
		p.until = min(p.until, p.since+c.Stall/2)
	}
}

// countTaker notes a request for a part. Counting leases that are wanted at once, and not actors, is right however
// many actors share a thread.
func (p *parts) countTaker(now, turn time.Duration) {
	const memory = 4 // turns
	if wanted := p.plan.leases + 1; wanted >= p.takers || now > p.takersUntil {
		p.takers, p.takersUntil = wanted, now+memory*max(turn, 50*time.Millisecond)
	}
}

// width returns how many leases may be out at once. A route is always left over, or the parts could never mix.
func (p *parts) width() int { return max(1, min(p.takers, (len(p.plan.routes)-1)/2)) }

func (p *parts) cooling(now, turn time.Duration) subjects.Cooling {
	length := p.until - p.since
	return subjects.Cooling{
		From:   min(1, ratio(now-p.since, length)),
		To:     min(1, ratio(now+turn-p.since, length)),
		Effort: length.Seconds() * float64(p.width()) / float64(max(1, p.in.Customers())),
	}
}

// snapshotDue reports whether it is time to show the shared plan to the pool: a hundred times a run, fewer when huge.
func (p *parts) snapshotDue(c *clock) bool {
	const perRun, huge = 100, 10_000
	if c.now-p.lastSnapshot < c.Span()/perRun*time.Duration(1+p.in.Customers()/huge) {
		return false
	}
	p.lastSnapshot = c.now
	return true
}
