package warehouse

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// contests is how many times in a cooling a plan may give way to a better rival.
const contests = 8

// farParts is how many parts' worth of stops a far taker may get for its long turn. If that is the whole plan, it
// anneals a rival apart: a share that it held for so long would leave the others the same routes turn after turn.
const farParts = 3

// parts is how cores add up: a plan is under annealing, and searchers work on disjoint groups of its routes at once.
// Parts that are too small search badly, so takers for whom the plan has no room anneal rival plans.
type parts struct {
	in     *vrp.Instance
	rich   bool
	kin    kin
	config configs.Parts
	rng    *rand.Rand

	plans        []*sharedPlan // none until a part is asked for
	since, until time.Duration // the span of their cooling

	takers       int           // the most leases wanted at once, lately
	takersUntil  time.Duration // when that goes stale
	lastSnapshot time.Duration
}

// consider lets a solution replace the shared plans that it beats in more than an annealing may worsen. Their leases
// lapse, and the cooling starts again when no plan is left.
//
// An annealing seldom saves a whole vehicle, so under the objective cost a cheaper solution with fewer vehicles
// replaces a plan too. The cooling then goes on: a hot plan may be beaten so again and again, and would never cool.
func (p *parts) consider(s *solution) {
	o := p.in.Objective
	p.plans = slices.DeleteFunc(p.plans, func(plan *sharedPlan) bool { return compareFirm(o, s.score, plan.score) < 0 })
	for i, plan := range p.plans {
		leaner := s.score.Vehicles < plan.score.Vehicles && s.score.Cost < plan.score.Cost
		if o == vrp.Cost && leaner && compareFirm(o, s.score, plan.score) == 0 {
			p.plans[i] = p.share(s)
			p.plans[i].apart = plan.apart
		}
	}
}

// honours reports whether a lease is on a plan that is still shared.
func (p *parts) honours(l *lease) bool { return l != nil && slices.Contains(p.plans, l.plan) }

// lease takes a part out of a shared plan for a turn, or for less. It returns nil if none is free.
func (p *parts) lease(best *solution, c *clock, turn time.Duration, far bool) *lease {
	p.keepCooling(best, c)
	apart := far && served(p.plans[0].routes) <= farParts*p.config.Stops
	if !apart {
		p.countTaker(c.now, turn)
	}
	plan, length, most := p.vacancy(c.now, apart), turn, farParts*p.config.Stops
	if !far {
		length, most = p.joinRound(plan, c.now, turn), p.config.Stops
	}
	if length == 0 {
		return nil
	}
	width := p.width(plan)
	stops := min(most, shareOf(served(plan.routes), width))
	routes := neighbourhood(p.in, plan.free(), stops, p.config.Routes, p.rng)
	if len(routes) < min(2, len(plan.routes)) {
		return nil
	}
	whole := len(routes) == len(plan.routes)
	var l *lease
	if p.rich {
		l = p.leaseRich(plan, routes, whole, width)
	} else {
		l = plan.lease(routes, plan.takeUnserved(p.unservedShare(whole), p.rng), width)
	}
	l.length = length
	return l
}

// leaseRich leases routes with the unserved customers and the idle vehicles that suit them. A lease on the whole plan
// gets all of both, so that the searcher can use the tables that it has, unless the customers are too many for tables.
func (p *parts) leaseRich(plan *sharedPlan, routes []*route, whole bool, takers int) *lease {
	const tabled = 1500
	room := min(p.config.Stops-served(routes), shareOf(len(plan.unserved), takers-plan.leases))
	if whole {
		room, takers = max(tabled, p.config.Stops)-served(routes), 1
	}
	anchors := anchorsOf(routes, p.rng)
	l := plan.lease(routes, plan.takeUnservedNear(anchors, max(room, p.unservedShare(false)), p.rng), takers)
	if len(p.in.Types) == 0 {
		return l
	}
	if whole {
		l.idle = plan.garage.lendAll()
	} else {
		l.idle = plan.garage.lendNear(anchors, takers, p.rng)
	}
	l.terms.Fleet = fleetOf(l.idle, l.start.Types)
	return l
}

// shareOf returns what one of so many gets, rounded up.
func shareOf(amount, takers int) int { return (amount + takers - 1) / takers }

// vacancy returns a plan with room for one more lease: a new rival, if none has any.
func (p *parts) vacancy(now time.Duration, apart bool) *sharedPlan {
	for i, plan := range p.plans {
		if plan.apart == apart && plan.leases < p.width(plan) {
			p.plans[i] = p.contest(plan, now)
			p.plans[i].apart = apart
			return p.plans[i]
		}
	}
	rival := p.share(p.leader().snapshot(nil))
	rival.apart, p.plans = apart, append(p.plans, rival)
	return rival
}

// contest returns the plan or, now and then when nobody is at work on it, a copy of a rival that has done better.
func (p *parts) contest(plan *sharedPlan, now time.Duration) *sharedPlan {
	due := int(contests * ratio(now-p.since, p.until-p.since))
	if plan.leases > 0 || plan.contests >= due {
		return plan
	}
	if leader := p.leader(); leader != plan {
		plan = p.share(leader.snapshot(nil))
	}
	plan.contests = due
	return plan
}

func (p *parts) leader() *sharedPlan {
	return slices.MinFunc(p.plans, func(a, b *sharedPlan) int { return p.in.Objective.Compare(a.score, b.score) })
}

// joinRound returns how long a lease may last, or zero if its taker must wait. Where the parts cover most of the plan
// they are all due at one time, and the plan is then divided afresh: a taker that could choose only among the routes
// that the others leave would get much the same part every time.
func (p *parts) joinRound(plan *sharedPlan, now, turn time.Duration) time.Duration {
	const grace = 8 // a lease that is overdue by the turn over this is waited for no longer
	size := p.in.Customers()
	if p.rich {
		size = served(plan.routes) // which may be a small share of them
	}
	switch left := plan.roundEnds - now; {
	case size > 2*p.width(plan)*p.config.Stops:
		return turn
	case plan.leases == 0 || left < -turn/grace:
		plan.roundEnds = now + turn
		return turn
	case left < turn/4:
		return 0
	default:
		return min(left, turn)
	}
}

// unservedShare returns how many unserved customers go with a part: all, if it is a whole plan of a fair size.
func (p *parts) unservedShare(whole bool) int {
	if whole {
		return p.config.Stops
	}
	return max(1, p.config.Stops/8)
}

// keepCooling starts a cooling from the best solution when there is none. A run that may stall cools in rounds of half
// its patience, so that a whole round passes before it gives up.
func (p *parts) keepCooling(best *solution, c *clock) {
	if len(p.plans) == 0 || c.now >= p.until && c.Stall > 0 {
		p.plans, p.since = []*sharedPlan{p.share(best)}, c.now
	}
	if p.until = c.latest(); c.Stall > 0 {
		p.until = min(p.until, p.since+c.Stall/2)
	}
}

// countTaker notes a request for a part. Counting leases that are wanted at once, and not actors, is right however
// many actors share a thread.
func (p *parts) countTaker(now, turn time.Duration) {
	const memory = 4 // turns
	wanted := 1
	for _, plan := range p.plans {
		if !plan.apart {
			wanted += plan.leases
		}
	}
	if wanted >= p.takers || now > p.takersUntil {
		p.takers, p.takersUntil = wanted, now+memory*max(turn, 50*time.Millisecond)
	}
}

// width returns how many leases on a plan may be out at once. None gets less than a quarter of a full part.
func (p *parts) width(plan *sharedPlan) int {
	if plan.apart {
		return 1
	}
	return max(1, min(p.takers, len(plan.routes)/p.config.Routes, 4*p.in.Customers()/p.config.Stops))
}

func (p *parts) cooling(l *lease, now time.Duration) subjects.Cooling {
	length := p.until - p.since
	return subjects.Cooling{
		From:   min(1, ratio(now-p.since, length)),
		To:     min(1, ratio(now+l.length-p.since, length)),
		Effort: length.Seconds() * float64(p.width(l.plan)) / float64(max(1, p.in.Customers())),
	}
}

// snapshotDue reports whether it is time to show a shared plan to the pool: a hundred times a run, fewer when huge.
func (p *parts) snapshotDue(c *clock) bool {
	const perRun, huge = 100, 10_000
	if c.now-p.lastSnapshot < c.Span()/perRun*time.Duration(1+p.in.Customers()/huge) {
		return false
	}
	p.lastSnapshot = c.now
	return true
}
