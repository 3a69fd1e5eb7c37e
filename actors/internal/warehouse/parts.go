package warehouse

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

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

	plans   []*sharedPlan // none until a part is asked for
	cooling cooling
	takers  takers
	trails  trails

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
func (p *parts) lease(best *solution, c *clock, turn time.Duration, request *subjects.Request) *lease {
	p.keepCooling(best, c)
	turn = min(turn, max(p.cooling.until-c.now, cmp.Or(request.Shortest, turn)))
	apart := request.Far && served(p.plans[0].routes) <= farParts*p.config.Stops
	if !apart {
		p.takers.note(request, p.leasesTogether(), c.now)
	}
	switch plan := p.vacancy(c, apart, request.Far); {
	case plan == nil:
		p.takers.waiting = append(p.takers.waiting, request.Actor)
		return nil
	case request.Far:
		return p.leaseRoutes(plan, p.district(plan, farParts*p.config.Stops), turn)
	case !p.inRounds(plan):
		return p.leaseRoutes(plan, p.district(plan, p.config.Stops), p.turnFor(plan, turn))
	default:
		return p.leaseInRound(plan, c, turn)
	}
}

// leasesTogether counts the leases that are out, but for those on plans apart.
func (p *parts) leasesTogether() (count int) {
	for _, plan := range p.plans {
		if !plan.apart {
			count += plan.leases
		}
	}
	return count
}

// district returns free routes that lie together, with at most about so many stops.
func (p *parts) district(plan *sharedPlan, most int) []*route {
	return neighbourhood(p.in, plan.free(), p.partSize(plan, most), p.config.Routes, p.rng)
}

// leaseRoutes returns nil if they are too few to search.
func (p *parts) leaseRoutes(plan *sharedPlan, routes []*route, length time.Duration) *lease {
	width := p.width(plan)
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

// snapshotDue reports whether it is time to show a shared plan to the pool: a hundred times a run, fewer when huge.
func (p *parts) snapshotDue(c *clock) bool {
	const perRun, huge = 100, 10_000
	if c.now-p.lastSnapshot < c.Span()/perRun*time.Duration(1+p.in.Customers()/huge) {
		return false
	}
	p.lastSnapshot = c.now
	return true
}
