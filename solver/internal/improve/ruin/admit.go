package ruin

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	// The chances, one in so many, that a step tries to serve a customer who is unserved, or one who is remote.
	admissionOdds, remoteOdds = 4, 64
)

func (a *annealer) listUnserved() {
	a.unserved, a.remote = a.unserved[:0], a.remote[:0]
	for _, c := range a.plan.Absentees(nil) {
		switch {
		case a.plan.Optional(c):
		case a.plan.ServesAlone(c):
			a.unserved = append(a.unserved, c)
		default:
			a.remote = append(a.remote, c)
		}
	}
}

// drawUnserved returns the customer whom this step should try to serve, or 0 if it is an ordinary one.
func (a *annealer) drawUnserved() int32 {
	switch {
	case len(a.unserved)+len(a.remote) == 0 || !a.plan.Cost().Feasible():
		return 0
	case len(a.unserved) > 0 && a.dice.Float() < Admit:
		one, other := a.unserved[a.dice.Below(len(a.unserved))], a.unserved[a.dice.Below(len(a.unserved))]
		if a.plan.Worth(other).Compare(a.plan.Worth(one)) > 0 {
			return other
		}
		return one
	case len(a.remote) > 0 && a.dice.Below(remoteOdds) == 0:
		return a.remote[a.dice.Below(len(a.remote))]
	default:
		return 0
	}
}

// admit ruins a feasible plan around an unserved customer, and lets it and other unserved ones compete for the room. It
// keeps the result if more is served, or as much and the cost grows by less than the allowance.
func (a *annealer) admit(guest int32, allowance float64) {
	p, before := a.plan, a.plan.Cost()
	a.ruin(guest)
	if a.dice.Float() < Elsewhere {
		a.cutAround(a.anyone(), float64(a.longest))
	}
	a.changeFleet()
	a.invite(guest, int(Company), func(c int32) bool { return c != guest })
	a.order()
	a.loose = slices.Insert(a.loose, a.dice.Below(2)*a.dice.Below(len(a.loose)+1), guest)
	a.guests = append(a.guests, guest)
	if p.Selective() && a.dice.Below(2) == 0 {
		slices.SortStableFunc(a.loose, func(c, d int32) int { return p.Worth(d).Minus(p.Worth(c)).Rank() })
	}
	loss, placed := a.placeAll()
	change := p.Cost().Minus(before)
	affordable := p.Vehicles() <= a.fleet && float64(change.Distance)+loss.Prize < allowance
	if placed && change.Feasible() && (loss.Rank() < 0 || affordable) && p.Conforms(p.Touched()...) {
		a.relist()
		a.keep()
	} else {
		p.Undo()
	}
}

// placeAll serves the loose customers that it can, and returns how much more is lost than before the ruin. It gives up
// as soon as that is more than any saving makes up for.
func (a *annealer) placeAll() (loss plan.Loss, placed bool) {
	p := a.plan
	for _, c := range a.guests {
		loss = loss.Minus(p.Worth(c))
	}
	for i, c := range a.loose {
		if i == 0 && a.found(c) || p.Place(c) {
			continue
		}
		if loss = loss.Plus(p.Worth(c)); loss.Rank() > 0 || p.Pinned(c) {
			return loss, false
		}
	}
	return loss, true
}

// relist brings the lists of the unserved up to date after an admission.
func (a *annealer) relist() {
	served := func(c int32) bool {
		r, _ := a.plan.Where(c)
		return r != plan.Absent
	}
	a.unserved, a.remote = slices.DeleteFunc(a.unserved, served), slices.DeleteFunc(a.remote, served)
	for _, c := range a.loose {
		if !served(c) && !a.plan.Optional(c) && !slices.Contains(a.guests, c) {
			a.unserved = append(a.unserved, c)
		}
	}
}

// invite adds to the loose customers a few unserved ones that are wanted, from the centre and its neighbours.
func (a *annealer) invite(centre int32, most int, wanted func(int32) bool) {
	most = 1 + a.dice.Below(most)
	ask := func(c int32) {
		if r, _ := a.plan.Where(c); r == plan.Absent && wanted(c) && !slices.Contains(a.loose, c) {
			a.loose, a.guests = append(a.loose, c), append(a.guests, c)
		}
	}
	ask(centre)
	for _, c := range a.plan.Near(centre) {
		if len(a.guests) >= most {
			return
		}
		if a.dice.Below(4) > 0 {
			ask(c)
		}
	}
}
