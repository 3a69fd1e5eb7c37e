package warehouse

import "slices"

// contests is how many times in a cooling a plan may give way to a better rival.
const contests = 8

// vacancy returns a plan with a part to give: a new rival if the plans have no room for all the takers, and nil if the
// taker must wait for a round to end.
func (p *parts) vacancy(c *clock, apart, far bool) *sharedPlan {
	room, ending := 0, false
	for i, plan := range p.plans {
		if plan.apart != apart {
			continue
		}
		switch room += p.width(plan); {
		case plan.leases >= p.width(plan):
		case !far && p.inRounds(plan) && plan.round.ending(c):
			ending = true
		default:
			p.plans[i] = p.contest(plan, c)
			p.plans[i].apart = apart
			return p.plans[i]
		}
	}
	if ending && room >= p.takers.count {
		return nil
	}
	rival := p.share(p.leader().snapshot(nil))
	rival.apart, p.plans = apart, append(p.plans, rival)
	return rival
}

// contest returns the plan or, now and then when nobody is at work on it, a copy of a rival that has done better.
func (p *parts) contest(plan *sharedPlan, c *clock) *sharedPlan {
	due := int(contests * p.cooling.at(c.now))
	if plan.leases > 0 || plan.contests == due {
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
