package ruin

import (
	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	none = -1
	// typesDrawn is the most types that are tried for one customer or one route.
	typesDrawn = 8
)

// stir adds to a ruin what only a rich day has: other vehicles, and optional customers.
func (a *annealer) stir(centre int32) {
	a.changeFleet()
	if a.plan.Selective() {
		a.invite(centre, int(Guests), a.plan.Optional)
	}
}

// changeFleet now and then closes a ruined route, gives one another vehicle, or opens a new one. The customers who are
// put back then decide whether that pays, which none of them could show alone.
func (a *annealer) changeFleet() {
	if a.bold = a.plan.Rich && a.dice.Float() < Bold; !a.bold {
		return
	}
	if len(a.gaps) > 0 && a.dice.Float() < Close {
		a.closeRoute()
	}
	for len(a.gaps) > 0 && len(a.plan.Types) > 1 && a.dice.Float() < Retype {
		a.changeVehicle(a.gaps[a.dice.Below(len(a.gaps))].route)
	}
	if a.dice.Float() < Open {
		a.founder = a.drawType()
	}
}

// closeRoute empties the smaller of two ruined routes.
func (a *annealer) closeRoute() {
	p := a.plan
	r, other := a.gaps[a.dice.Below(len(a.gaps))].route, a.gaps[a.dice.Below(len(a.gaps))].route
	if p.Size(other) < p.Size(r) {
		r = other
	}
	if p.Size(r) <= int(Largest) {
		a.loose = p.Remove(r, 1, p.Size(r), a.loose)
	}
}

// changeVehicle gives a route an idle vehicle, or that of another route. Those who no longer fit come loose.
func (a *annealer) changeVehicle(r int) {
	p, t := a.plan, a.dice.Below(len(a.plan.Types))
	if p.Size(r) == 0 || t == p.Type(r) {
		return
	}
	if !p.Idle(t) || a.dice.Below(4) == 0 {
		other := a.partner(t)
		if other == plan.Absent || p.Type(other) == p.Type(r) {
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
	if r := a.gaps[a.dice.Below(len(a.gaps))].route; a.dice.Below(2) == 0 && p.Size(r) > 0 {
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

// found opens the route that this step means to, if any, for a customer. It reports whether it did.
func (a *annealer) found(c int32) bool {
	p, t := a.plan, a.founder
	if t == none || p.Vehicles() >= a.fleet || !p.Idle(t) || !p.PriceAlone(c, t).Feasible() {
		return false
	}
	r := p.Spare(t)
	p.Insert(c, r, 0)
	a.gaps = append(a.gaps, gap{route: r})
	return true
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

// refit offers a few whole routes an idle vehicle, or that of another route.
func (a *annealer) refit(temperature float64) {
	p, moved := a.plan, false
	for i := 0; i < int(Refits) && p.Routes() > 0; i++ {
		r, allowance := a.dice.Below(p.Routes()), a.dice.Float()*temperature
		if p.Size(r) > 0 && (a.takeIdle(r, allowance) || a.exchangeVehicles(r, a.dice.Below(p.Routes()), allowance)) {
			moved = true
		}
	}
	if moved {
		a.keep()
	}
}

func (a *annealer) takeIdle(r int, allowance float64) bool {
	p, t := a.plan, a.drawType()
	if t == none || t == p.Type(r) || a.glance(r, t) >= allowance || a.weights.Of(p.PriceOn(r, t)) >= allowance {
		return false
	}
	p.Retype(r, t)
	return true
}

func (a *annealer) exchangeVehicles(r, other int, allowance float64) bool {
	p := a.plan
	own, t := p.Type(r), p.Type(other)
	if p.Size(other) == 0 || own == t || a.glance(r, t)+a.glance(other, own) >= allowance ||
		a.weights.Of(p.PriceOn(r, t).Plus(p.PriceOn(other, own))) >= allowance {
		return false
	}
	p.Retype(r, t)
	p.Retype(other, own)
	return true
}

func (a *annealer) glance(r, t int) float64 {
	return a.weights.Of(a.plan.GlanceOn(r, t).Minus(a.plan.RouteCost(r)))
}
