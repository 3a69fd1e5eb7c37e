package ruin

import "github.com/caravan/caravan/solver/internal/plan"

// sparingOdds is the chance, one in so many, that the stretch spared inside a string stops growing.
const sparingOdds = 10

// A gap is where a string was cut out of a route.
type gap struct {
	route, after int
}

// ruin removes a string from each of a few routes that pass near the centre.
func (a *annealer) ruin(centre int32) {
	a.loose, a.gaps, a.guests, a.bold, a.founder = a.loose[:0], a.gaps[:0], a.guests[:0], false, none
	longest := min(float64(a.longest), float64(a.plan.Customers())/float64(max(1, a.plan.Vehicles())))
	strings := max(2, 1+int(a.dice.Float()*max(0, 4*a.removed/(1+longest)-1)))
	a.cutAround(centre, longest)
	for _, c := range a.plan.Near(centre) {
		if len(a.gaps) >= strings {
			break
		}
		a.cutAround(c, longest)
	}
}

// cutAround removes a string that holds customer c, unless its route is ruined already. Half the time the string is
// made longer, and a stretch inside it is spared.
func (a *annealer) cutAround(c int32, longest float64) {
	r, at := a.plan.Where(c)
	if r == plan.Absent || a.plan.IsTouched(r) || a.plan.Tied && a.isCut(r) {
		return
	}
	size := a.plan.Size(r)
	count := 1 + int(a.dice.Float()*min(float64(size), longest))
	spared := a.spare(count, size)
	earliest, latest := max(1, at-count-spared+1), min(at, size-count-spared+1)
	first := earliest + a.dice.Below(latest-earliest+1)
	front := count
	if spared > 0 {
		front = 1 + a.dice.Below(count-1)
	}
	if a.plan.Tied {
		a.cutTied(r, first, front, spared, count)
		return
	}
	if spared > 0 {
		a.loose = a.plan.Remove(r, first+front+spared, count-front, a.loose)
	}
	a.loose = a.plan.Remove(r, first, front, a.loose)
	a.gaps = append(a.gaps, gap{r, first - 1})
}

// spare draws how many customers to leave inside a string that removes count of a route's size.
func (a *annealer) spare(count, size int) int {
	if count == 1 || count == size || a.dice.Below(2) == 0 {
		return 0
	}
	spared := 1
	for count+spared < size && a.dice.Below(sparingOdds) > 0 {
		spared++
	}
	return spared
}

// crossTails lets two ruined routes exchange what follows their gaps, if any two can without harm. Moving single
// customers could never undo two long routes that cross.
func (a *annealer) crossTails() {
	n := len(a.gaps)
	first := a.dice.Below(n)
	for i := range n {
		for j := i + 1; j < n; j++ {
			if a.tryTails(a.gaps[(first+i)%n], a.gaps[(first+j)%n]) {
				return
			}
		}
	}
}

func (a *annealer) tryTails(g, h gap) bool {
	one := plan.Splice{Route: g.route, After: g.after, Tail: h.route, From: h.after + 1}
	other := plan.Splice{Route: h.route, After: h.after, Tail: g.route, From: g.after + 1}
	if a.plan.Parts(g.route, g.after) || a.plan.Parts(h.route, h.after) ||
		!a.plan.Price(one).Plus(a.plan.Price(other)).Feasible() {
		return false
	}
	a.plan.Apply(one, other)
	return true
}
