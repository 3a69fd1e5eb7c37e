package ruin

import (
	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	none = -1
	// typesDrawn is the most types that are tried for one customer or one route.
	typesDrawn = 8
	// boldShare of the steps of a rich day change the fleet. Some split a route; the others may do all of the rest.
	boldShare                                      = 0.1
	splitShare, closeShare, retypeShare, openShare = 0.25, 0.4, 0.5, 0.3
	// largestClosed is the most customers that a step sets loose by closing a route.
	largestClosed = 24
)

// changeFleet now and then splits or closes a ruined route, gives one another vehicle, or opens a new one. The loose
// customers then decide together whether that pays, which none of them could show alone.
func (a *annealer) changeFleet() {
	if a.bold = a.plan.Rich && a.dice.Float() < boldShare; !a.bold {
		return
	}
	ruined := len(a.gaps) > 0
	if ruined && a.dice.Float() < splitShare {
		a.splitRoute(a.gaps[0])
		return
	}
	if ruined && a.dice.Float() < closeShare {
		a.closeRoute()
	}
	for ruined && len(a.plan.Types) > 1 && a.dice.Float() < retypeShare {
		a.changeVehicle(a.anyRuined())
	}
	if a.dice.Float() < openShare {
		a.founder = a.drawType()
	}
}

func (a *annealer) anyRuined() int { return a.gaps[a.dice.Below(len(a.gaps))].route }

// closeRoute empties the smaller of two ruined routes.
func (a *annealer) closeRoute() {
	p := a.plan
	r, other := a.anyRuined(), a.anyRuined()
	if p.Size(other) < p.Size(r) {
		r = other
	}
	if p.Size(r) <= largestClosed && p.Size(r) > 0 && p.Held(r) == 0 {
		a.loose = p.Remove(r, 1, p.Size(r), a.loose)
	}
}

// splitRoute gives what follows a gap to an idle vehicle, and lets each half take a cheaper one.
func (a *annealer) splitRoute(g gap) {
	p, t := a.plan, a.drawType()
	if t == none || p.Vehicles() >= a.fleet || g.after == 0 || g.after >= p.Size(g.route) ||
		p.Parts(g.route, g.after) {
		return
	}
	r := p.Spare(t)
	p.Apply(
		plan.Splice{Route: g.route, After: g.after, Tail: r, From: 1},
		plan.Splice{Route: r, Tail: g.route, From: g.after + 1})
	a.gaps = append(a.gaps, gap{route: r})
	a.economise(g.route)
	a.economise(r)
	a.loose = p.Shed(r, a.loose)
}

// changeVehicle gives a route an idle vehicle, or that of another route. Those who no longer fit come loose.
func (a *annealer) changeVehicle(r int) {
	p, t := a.plan, a.dice.Below(len(a.plan.Types))
	if p.Size(r) == 0 || t == p.Type(r) || p.Held(r) > 0 {
		return
	}
	if !p.Idle(t) || a.dice.Below(4) == 0 {
		other := a.partner(t)
		if other == plan.Absent || p.Type(other) == p.Type(r) || p.Held(other) > 0 {
			return
		}
		if t = p.Type(other); !p.IsTouched(other) {
			a.gaps = append(a.gaps, gap{route: other})
		}
		a.retype(other, p.Type(r))
	}
	a.retype(r, t)
}

// partner returns a route to exchange vehicles with: a ruined one, or one of that type.
func (a *annealer) partner(t int) int {
	p := a.plan
	if r := a.anyRuined(); a.dice.Below(2) == 0 && p.Size(r) > 0 {
		return r
	}
	first := a.dice.Below(p.Routes())
	for i := range p.Routes() {
		if r := (first + i) % p.Routes(); p.Size(r) > 0 && p.Type(r) == t {
			return r
		}
	}
	return plan.Absent
}

// retype sets loose the customers at either end of the route until the rest fit, and then any that break a rule.
func (a *annealer) retype(r, t int) {
	p := a.plan
	p.Retype(r, t)
	for p.Room(r) < 0 && p.Size(r) > 0 {
		count := min(p.Size(r), 1+int(float64(-p.Room(r))/a.meanLoad/2))
		a.loose = p.Remove(r, 1+a.dice.Below(2)*(p.Size(r)-count), count, a.loose)
	}
	a.loose = p.Shed(r, a.loose)
}

// drawType returns an idle type, or none.
func (a *annealer) drawType() int {
	types := len(a.plan.Types)
	for range typesDrawn {
		if t := a.dice.Below(types); a.plan.Idle(t) {
			return t
		}
	}
	return none
}

// found opens the route that this step means to, if any, for the first customer that it is asked about. It reports
// whether it did.
func (a *annealer) found(c int32) bool { return a.founder != none && a.open(c) }

func (a *annealer) open(c int32) bool {
	p, t := a.plan, a.founder
	if a.founder = none; p.Vehicles() >= a.fleet {
		return false
	}
	r := p.Open(c, t)
	if r != plan.Absent {
		a.gaps = append(a.gaps, gap{route: r})
	}
	return r != plan.Absent
}

// tryIdle shows the insertion some idle vehicles.
func (a *annealer) tryIdle() {
	types := len(a.plan.Types)
	if types <= typesDrawn {
		a.insertion.Alone()
		return
	}
	first := a.dice.Below(types)
	for i, tried := 0, 0; i < types && tried < typesDrawn; i++ {
		if t := (first + i) % types; a.plan.Idle(t) {
			a.insertion.AloneOn(t)
			tried++
		}
	}
}
