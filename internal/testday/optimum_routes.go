package testday

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// An offer is the best route of one type through a set of customers. Until it is settled, its score is only a bound.
type offer struct {
	*vehicle
	set     set
	score   *vrp.Score // nil if there is no route
	settled bool

	price     float64 // that the order does not change
	anyWillDo bool
	misses    int // routes that their bound let through in vain
}

// offers has each set that the vehicle may be able to serve.
func (v *vehicle) offers() (offers []*offer) {
	v.listProspects()
	for served := set(1); served <= v.everyone; served++ {
		if p := v.setOut(served); v.mayServeJust(served) && v.mayCarry(served) {
			o := &offer{vehicle: v, set: served, price: v.priceOfSet(served)}
			if bound, feasible := o.bound(&p); feasible {
				o.score, offers = &bound, append(offers, o)
			}
		}
	}
	return offers
}

// settle tries every order that can be better than the best so far, or only until it has any.
func (o *offer) settle(anyWillDo bool) {
	o.score, o.settled, o.anyWillDo = nil, true, anyWillDo
	o.extend(make([]int, 0, 2*o.n), o.setOut(o.set))
}

// A step is a customer to serve next, perhaps after a reload.
type step struct {
	progress
	reload int // or home, for none
	bound  vrp.Score
}

func (o *offer) extend(route []int, p progress) {
	if p.pending == 0 {
		o.consider(route, p)
		return
	}
	misses, timed := o.misses, len(route) == 0 || p.pending.size() < 2
	for _, s := range o.steps(route, p) {
		if !o.wants(s.bound) {
			continue
		}
		if !timed && o.misses > misses { // the fault may lie in the beginning
			if timed = true; !o.worthGoingOn(route, p) {
				return
			}
		}
		longer := route
		if s.reload != o.home {
			longer = append(longer, s.reload)
		}
		o.extend(append(longer, s.last), s.progress)
	}
}

func (o *offer) wants(score vrp.Score) bool {
	return o.score == nil || !o.anyWillDo && better(o.in.Objective, score, o.score)
}

func (o *offer) consider(route []int, p progress) {
	verdict, feasible := o.finish(p, route)
	if score := (vrp.Score{Distance: verdict.Distance, Cost: verdict.Cost}); feasible && o.wants(score) {
		o.score = &score
	} else {
		o.misses++
	}
}

// worthGoingOn bounds a beginning again, by its true timetables.
func (o *offer) worthGoingOn(route []int, p progress) bool {
	p.lateness, _ = o.bestTimes(&p, route)
	bound, _ := o.bound(&p)
	return !math.IsInf(p.lateness, 1) && o.wants(bound)
}

// steps returns those that may lead to a better route, the most promising first.
func (o *offer) steps(route []int, p progress) (steps []step) {
	try := func(route []int, p progress, reload int) {
		for stop := range p.pending.all() {
			if next := p; o.goOn(&next, append(route, stop)) {
				if bound, feasible := o.bound(&next); feasible && o.wants(bound) {
					steps = append(steps, step{next, reload, bound})
				}
			}
		}
	}
	try(route, p, o.home)
	for _, depot := range o.Reloads {
		if next := p; o.goOn(&next, append(route, depot)) {
			try(append(route, depot), next, depot)
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int {
		if o.in.Objective == vrp.Cost && a.bound.Cost != b.bound.Cost {
			return cmp.Compare(a.bound.Cost, b.bound.Cost)
		}
		return cmp.Compare(a.bound.Distance, b.bound.Distance)
	})
	return steps
}
