package ruin

// refits is how many routes are offered another vehicle after each batch.
const refits = 8

// refit offers a few whole routes an idle vehicle, or that of another route.
func (a *annealer) refit(temperature float64) {
	p, moved := a.plan, false
	for i := 0; i < refits && p.Routes() > 0 && len(p.Types) > 1; i++ {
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

// economise gives a route the cheapest of a few idle vehicles.
func (a *annealer) economise(r int) {
	for range min(typesDrawn, 2*len(a.plan.Types)-2) {
		a.takeIdle(r, 0)
	}
}
