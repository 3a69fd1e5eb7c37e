package ruin

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	// elsewhereShare of the admissions also ruin a route anywhere.
	elsewhereShare = 0.3
	// thriftyShare of them let many compete by price. The others are for one guest, whom forcedShare of them force in.
	thriftyShare, forcedShare = 0.5, 0.4
	// The most unserved customers who are tried in the first kind, and beside the guest in the second.
	rivals, company = 14, 4
)

// makeRoom ruins the plan for a guest, and lines up the loose customers with some unserved ones among them.
func (a *annealer) makeRoom(guest int32) {
	p := a.plan
	a.ruin(guest)
	if a.dice.Float() < elsewhereShare {
		a.cutAround(a.anyone(), float64(a.longest))
	}
	a.changeFleet()
	thrifty := a.dice.Float() < thriftyShare
	if thrifty {
		a.lineUpCheapest(guest)
	} else {
		a.lineUpWith(guest)
	}
	if p.Selective() && (thrifty || a.dice.Below(2) == 0) {
		slices.SortStableFunc(a.loose, func(c, d int32) int { return p.Worth(d).Minus(p.Worth(c)).Rank() })
	}
}

// lineUpCheapest invites many, around the guest or around the ruin, and puts first those who cost least to serve.
func (a *annealer) lineUpCheapest(centre int32) {
	const blur = 0.3
	p, s, keys := a.plan, &a.insertion, a.keys[:0]
	if len(a.loose) > 0 && a.dice.Below(2) == 0 {
		centre = a.loose[a.dice.Below(len(a.loose))]
	}
	a.invite(centre, rivals, func(int32) bool { return true })
	for _, c := range a.loose {
		s.Begin(p, c, plan.Strict(), plan.Unlimited)
		for _, g := range a.gaps {
			s.Along(g.route, 0, p.Size(g.route))
		}
		keys = append(keys, int64(float64(s.Price)*(1+blur*a.dice.Float())))
	}
	a.sortLoose(keys)
}

// lineUpWith gives the guest the first place, or any.
func (a *annealer) lineUpWith(guest int32) {
	a.invite(guest, company, func(c int32) bool { return c != guest })
	if a.dice.Float() < forcedShare {
		a.force(guest)
	}
	a.order()
	a.loose = slices.Insert(a.loose, a.dice.Below(2)*a.dice.Below(len(a.loose)+1), guest)
	a.guests = append(a.guests, guest)
}

// invite adds to the loose customers a few unserved ones that are wanted, from the centre and its neighbours.
func (a *annealer) invite(centre int32, most int, wanted func(int32) bool) {
	const passOdds = 4
	most = 1 + a.dice.Below(most)
	ask := func(c int32) {
		if c = a.plan.Lead(c); !a.plan.Met(c) && wanted(c) && !slices.Contains(a.loose, c) {
			a.loose, a.guests = append(a.loose, c), append(a.guests, c)
		}
	}
	ask(centre)
	for _, c := range a.plan.Near(centre) {
		if len(a.guests) >= most {
			return
		}
		if a.dice.Below(passOdds) > 0 {
			ask(c)
		}
	}
}

// force serves the guest where it does least harm on half the routes, and lets loose whoever is then in the way.
func (a *annealer) force(guest int32) {
	p, s := a.plan, &a.insertion
	s.Begin(p, guest, a.penalties.natural, plan.Unlimited)
	for r := range p.Routes() {
		if p.Size(r) > 0 && a.dice.Below(2) == 0 {
			s.Along(r, 0, p.Size(r))
		}
	}
	if !s.Found() {
		return
	}
	petty := a.dice.Below(3) == 0
	for s.Apply(); !p.RouteCost(s.Route).Feasible(); {
		a.loose = p.Remove(s.Route, a.obstacle(s.Route, guest, petty), 1, a.loose)
	}
	a.loose = slices.DeleteFunc(a.loose, func(c int32) bool { return c == guest })
}

// obstacle returns the position of a customer whose going does much to mend a route or, if petty, of a small one, who
// will fit other vehicles. It is loath to choose one whose priority is as high as the guest's, and chooses the guest
// last.
func (a *annealer) obstacle(r int, guest int32, petty bool) int {
	const reluctance = 4
	p, best, most := a.plan, 1, math.Inf(-1)
	for at := 1 + p.Held(r); at <= p.Size(r); at++ {
		c := p.Visits(r)[at].Stop
		relief := -a.penalties.natural.Penalty(p.Relief(r, at))
		if petty && relief > 0 {
			relief = 1 / (a.meanLoad + float64(p.Stops[c].Demand))
		}
		if relief *= 0.5 + a.dice.Float(); p.Worth(c).Priority >= max(1, p.Worth(guest).Priority) {
			relief /= reluctance
		}
		if p.Lead(c) != guest && relief > most {
			best, most = at, relief
		}
	}
	return best
}
