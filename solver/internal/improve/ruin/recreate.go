package ruin

import (
	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	// blinkOdds is the chance, one in so many, that an insertion passes over any one of its likeliest places.
	blinkOdds = 100
	// reserve is the least that a loose customer is expected to cost, as a share of what the ruin saved on each.
	reserve = 0.3
)

// recreate puts the loose customers back, and reports whether the plan then costs less than it did before, plus the
// allowance. It gives up as soon as that is unlikely.
func (a *annealer) recreate(before plan.Cost, allowance float64) bool {
	a.order()
	each := a.expected(before)
	if a.plan.Selective() {
		return a.choose(before, allowance, each)
	}
	for i, c := range a.loose {
		left := allowance + a.refund(before.Vehicles) - a.rise(before) - each*float64(len(a.loose)-1-i)
		if left <= 0 || !a.found(c) && !a.insert(c, int64(min(left, plan.Unlimited))) {
			return false
		}
	}
	return a.rise(before) < allowance
}

func (a *annealer) rise(before plan.Cost) float64 { return a.weights.Of(a.plan.Cost().Minus(before)) }

// expected returns the least that a loose customer is expected to cost. What a change of vehicles saves says nothing.
func (a *annealer) expected(before plan.Cost) float64 {
	saved := before.Minus(a.plan.Cost())
	if a.bold || a.plan.Rich && saved.Vehicles > 0 {
		return 0
	}
	return reserve * max(0, float64(saved.Distance)) / float64(max(1, len(a.loose)))
}

// insert puts a customer at the cheapest of its likeliest places and the ends of the ruined routes, or failing that
// anywhere on those routes, if it costs less than limit.
func (a *annealer) insert(c int32, limit int64) bool {
	p, s := a.plan, &a.insertion
	s.Begin(p, c, a.weights, limit)
	s.Likeliest(a.places, a.dice.Below(blinkOdds))
	for _, g := range a.gaps {
		switch size := p.Size(g.route); {
		case size == 0:
		case s.Found() && !p.Reloads():
			s.Along(g.route, 0, 0)
			s.Along(g.route, size, size)
		default:
			s.Along(g.route, 0, size)
		}
	}
	if p.Vehicles() < a.fleet && p.LeastAlone(c) < s.Price {
		a.tryIdle()
	}
	return s.Apply()
}

// order sorts the loose customers by a rule drawn at random.
func (a *annealer) order() {
	rule, keys := a.dice.Below(16), a.keys[:0]
	for _, c := range a.loose {
		keys = append(keys, a.key(rule, c))
	}
	a.sortLoose(keys)
}

// sortLoose sorts the loose customers by a key for each, and keeps the memory of the keys.
func (a *annealer) sortLoose(keys []int64) {
	loose := a.loose[:len(keys)]
	for i, c := range loose {
		key := keys[i]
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
		return chance - a.plan.Remoteness(c)
	case 6:
		return chance + a.plan.Remoteness(c)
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
