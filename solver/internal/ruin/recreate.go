package ruin

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
)

// admissionOdds is the chance, one in so many, that a step tries to serve a customer who is unserved.
const admissionOdds = 4

// blinkOdds is the chance, one in so many, that an insertion passes over any one place.
const blinkOdds = 100

// recreate puts the loose customers back. It gives up as soon as the plan costs more than it did before, plus the
// allowance.
func (a *annealer) recreate(before plan.Cost, allowance float64) bool {
	a.order()
	each := a.reserve * max(0, float64(before.Distance-a.plan.Cost().Distance)) / float64(len(a.loose))
	for i, c := range a.loose {
		left := allowance - a.weights.Of(a.plan.Cost().Minus(before)) - each*float64(len(a.loose)-1-i)
		if left <= 0 || !a.insert(c, a.weights, int64(min(left, plan.Unlimited))) {
			return false
		}
	}
	return a.weights.Of(a.plan.Cost().Minus(before)) < allowance
}

// insert puts a customer at the cheapest place beside a neighbour or in a ruined route, if that costs less than limit.
func (a *annealer) insert(c int32, weights plan.Weights, limit int64) bool {
	p, s := a.plan, &a.insertion
	s.Begin(p, c, weights, limit)
	s.Likeliest(a.places, a.dice.Below(blinkOdds))
	for _, g := range a.gaps {
		switch size := p.Size(g.route); {
		case size == 0:
		case s.Found():
			s.Along(g.route, 0, 0)
			s.Along(g.route, size, size)
		default:
			s.Along(g.route, 0, size)
		}
	}
	if p.Vehicles() < a.fleet && p.Dist(0, c)+p.Dist(c, 0) < s.Price {
		s.Alone()
	}
	if s.Found() {
		p.Insert(c, s.Route, s.After)
	}
	return s.Found()
}

// order sorts the loose customers by a rule drawn at random.
func (a *annealer) order() {
	rule, loose, keys := a.dice.Below(16), a.loose, a.keys[:0]
	for i, c := range loose {
		key := a.key(rule, c)
		keys = append(keys, key)
		for ; i > 0 && keys[i-1] > key; i-- {
			keys[i], loose[i] = keys[i-1], loose[i-1]
		}
		keys[i], loose[i] = key, c
	}
	a.keys = keys
}

// key ranks a customer under one of 16 rules, of which several are the same to make them likelier. Chance breaks ties.
func (a *annealer) key(rule int, c int32) int64 {
	stop, chance := &a.plan.Stops[c], int64(a.dice.Bits()&0xff)
	switch rule {
	case 0, 1, 2, 3:
		return chance - stop.Demand
	case 4, 5:
		return chance - a.plan.Dist(0, c)
	case 6:
		return chance + a.plan.Dist(0, c)
	case 7, 8:
		return chance + stop.Close - stop.Open
	case 9, 10:
		return chance + stop.Open
	case 11:
		return chance - stop.Close
	default:
		return chance
	}
}

// admit ruins a feasible plan around an unserved customer, and serves that one first. It keeps the result if everyone
// else finds a place too, or if one does not and the distance grows by less than the allowance.
func (a *annealer) admit(allowance float64) {
	p, i := a.plan, a.dice.Below(len(a.unserved))
	before, guest := p.Cost(), a.unserved[i]
	a.ruin(guest)
	a.order()
	a.loose = slices.Insert(a.loose, a.dice.Below(2)*a.dice.Below(len(a.loose)+1), guest)
	a.loose = slices.DeleteFunc(a.loose, p.Place)
	change := p.Cost().Minus(before)
	switch sound := change.Feasible() && p.Conforms(p.Touched()...); {
	case sound && len(a.loose) == 0:
		a.unserved = slices.Delete(a.unserved, i, i+1)
		a.keep()
	case sound && len(a.loose) == 1 && !p.Pinned(a.loose[0]) && p.Vehicles() <= a.fleet && float64(change.Distance) < allowance:
		a.unserved[i] = a.loose[0]
		a.keep()
	default:
		p.Undo()
	}
}
