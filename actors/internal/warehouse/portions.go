package warehouse

import "time"

const (
	// smallestShare is how many times smaller than a full part the smallest may be.
	smallestShare = 8
	// visits is how often in a cooling each stop should be in a part. A stop can move only within its part, so many
	// short turns do better than a few long ones.
	visits = 200
	// leastPerStop keeps a turn several times as long as it takes to make the tables of its part.
	leastPerStop = 40 * time.Microsecond
)

// width returns how many leases on a plan may be out at once.
func (p *parts) width(plan *sharedPlan) int {
	if plan.apart {
		return 1
	}
	return max(1, min(p.takers.count, len(plan.routes)/p.config.Routes, smallestShare*p.in.Customers()/p.config.Stops))
}

// inRounds reports whether the parts cover most of a plan.
func (p *parts) inRounds(plan *sharedPlan) bool {
	size := p.in.Customers()
	if p.rich {
		size = served(plan.routes) // which may be a small share of them
	}
	return size <= 2*p.width(plan)*p.config.Stops
}

// partSize returns the stops that are due to each taker, up to a limit.
func (p *parts) partSize(plan *sharedPlan, most int) int {
	return min(most, shareOf(served(plan.routes), p.width(plan)))
}

// turnFor returns how long a part should be kept by a taker that asks for some turn.
func (p *parts) turnFor(plan *sharedPlan, turn time.Duration) time.Duration {
	stops, all := p.partSize(plan, p.config.Stops), served(plan.routes)
	if stops >= all { // there is nothing to divide afresh
		return turn
	}
	covered := min(1, float64(stops*p.width(plan))/float64(all))
	wanted := time.Duration(float64(p.cooling.length()) * covered / visits)
	return min(turn, max(wanted, leastPerStop*time.Duration(stops), p.takers.shortest))
}

// unservedShare returns how many unserved customers go with a part: all, if it is a whole plan of a fair size.
func (p *parts) unservedShare(whole bool) int {
	if whole {
		return p.config.Stops
	}
	return max(1, p.config.Stops/8)
}

// shareOf returns what one of so many gets, rounded up.
func shareOf(amount, takers int) int { return (amount + takers - 1) / takers }
