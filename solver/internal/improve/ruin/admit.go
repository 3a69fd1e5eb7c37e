package ruin

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	// The chances, one in so many, that a step tries to serve a customer who is waiting, or one who is remote.
	admissionOdds, remoteOdds = 4, 64
	// company is the most unserved neighbours that are tried along with it.
	company = 4
	// Of the admissions, those that also ruin a route anywhere, and those that force their guest in.
	elsewhereShare, forcedShare = 0.3, 0.4
)

// drawUnserved returns the customer whom this step should try to serve, or 0 if it is an ordinary one.
func (a *annealer) drawUnserved() int32 {
	switch w := &a.crowd; {
	case len(w.waiting)+len(w.remote) == 0 || !a.plan.Cost().Feasible():
		return 0
	case len(w.waiting) > 0 && a.dice.Below(admissionOdds) == 0:
		return w.draw(a.plan, &a.dice)
	case len(w.remote) > 0 && a.dice.Below(remoteOdds) == 0:
		return w.remote[a.dice.Below(len(w.remote))]
	default:
		return 0
	}
}

// admit ruins a feasible plan around an unserved customer, and lets it and other unserved ones compete for the room.
func (a *annealer) admit(guest int32, allowance float64) {
	p, before := a.plan, a.plan.Cost()
	a.makeRoom(guest)
	margin := -a.crowd.unrest * math.Log(1-a.dice.Float())
	loss, placed := a.placeAll(margin)
	change := p.Cost().Minus(before)
	if placed && change.Feasible() && a.welcome(loss, change, allowance, margin) && p.Conforms(p.Touched()...) {
		a.crowd.update(p, loss, a.loose, a.guests)
		a.keep()
	} else {
		p.Undo()
	}
}

// makeRoom ruins the plan for a guest, and lines up the loose customers with that one among them.
func (a *annealer) makeRoom(guest int32) {
	p := a.plan
	a.ruin(guest)
	if a.dice.Float() < elsewhereShare {
		a.cutAround(a.anyone(), float64(a.longest))
	}
	a.changeFleet()
	a.invite(guest, company, func(c int32) bool { return c != guest })
	if a.dice.Float() < forcedShare {
		a.force(guest)
	}
	a.order()
	a.loose = slices.Insert(a.loose, a.dice.Below(2)*a.dice.Below(len(a.loose)+1), guest)
	a.guests = append(a.guests, guest)
	if p.Selective() && a.dice.Below(2) == 0 {
		slices.SortStableFunc(a.loose, func(c, d int32) int { return p.Worth(d).Minus(p.Worth(c)).Rank() })
	}
}

// invite adds to the loose customers a few unserved ones that are wanted, from the centre and its neighbours.
func (a *annealer) invite(centre int32, most int, wanted func(int32) bool) {
	const passOdds = 4
	most = 1 + a.dice.Below(most)
	ask := func(c int32) {
		if !a.plan.Served(c) && wanted(c) && !slices.Contains(a.loose, c) {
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
	for p.Insert(guest, s.Route, s.After); !p.RouteCost(s.Route).Feasible(); {
		a.loose = p.Remove(s.Route, a.obstacle(s.Route, guest), 1, a.loose)
	}
	a.loose = slices.DeleteFunc(a.loose, func(c int32) bool { return c == guest })
}

// obstacle returns the position of a customer whose going does much to mend a route. It is loath to choose one whose
// priority is as high as the guest's, and chooses the guest last.
func (a *annealer) obstacle(r int, guest int32) int {
	const reluctance = 4
	p, best, most := a.plan, 1, math.Inf(-1)
	for at := 1; at <= p.Size(r); at++ {
		c := p.Visits(r)[at].Stop
		relief := -a.penalties.natural.Penalty(p.Price(plan.Splice{Route: r, After: at - 1, Tail: r, From: at + 1}))
		if relief *= 0.5 + a.dice.Float(); p.Worth(c).Priority >= max(1, p.Worth(guest).Priority) {
			relief /= reluctance
		}
		if c != guest && relief > most {
			best, most = at, relief
		}
	}
	return best
}

// placeAll serves the loose customers that it can, and returns how much more is lost than before the ruin. It gives up
// as soon as that passes the margin.
func (a *annealer) placeAll(margin float64) (loss plan.Loss, placed bool) {
	p := a.plan
	for _, c := range a.guests {
		loss = loss.Minus(p.Worth(c))
	}
	for _, c := range a.loose {
		if p.Served(c) || a.found(c) || p.Place(c) {
			continue
		}
		if loss = loss.Plus(p.Worth(c)); loss.Rank() > 0 && a.crowd.weigh(loss) > margin || p.Pinned(c) {
			return loss, false
		}
	}
	return loss, true
}

// welcome reports whether to keep an admission. One that serves more always is.
func (a *annealer) welcome(loss plan.Loss, change plan.Cost, allowance, margin float64) bool {
	switch {
	case loss.Rank() < 0:
		return true
	case a.plan.Vehicles() > a.fleet:
		return false
	case a.crowd.unrest == 0 || !a.swapped():
		return loss.Rank() == 0 && float64(change.Distance)+a.boom*loss.Prize < allowance
	}
	bulk := a.bulkGained()
	if loss.Rank() > 0 {
		bulk = max(0, bulk) // serving less always leaves room
	}
	return a.crowd.weigh(loss)+bulkWeight*bulk+legWeight*(float64(change.Distance)+loss.Prize)/a.leg < margin
}

// swapped reports whether the step has changed who is served.
func (a *annealer) swapped() bool {
	return slices.ContainsFunc(a.loose, func(c int32) bool { return a.plan.Served(c) == slices.Contains(a.guests, c) })
}

func (a *annealer) bulkGained() (sum float64) {
	for _, c := range a.loose {
		if a.plan.Served(c) {
			sum += a.plan.Bulk(c)
		}
		if !slices.Contains(a.guests, c) {
			sum -= a.plan.Bulk(c)
		}
	}
	return sum
}
