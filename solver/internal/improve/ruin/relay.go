package ruin

import (
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// relays is how many exchanges of trips are tried after each batch.
const relays = 16

// A relay is the trips of two routes, each with the reload before it, for moves that keep every trip whole. Such a
// move seldom changes the distance, but it moves the spare time to where a ruin can use it.
type relay struct {
	routes [2]int
	stops  [2][]int32
	starts [2][]int // of each trip in stops, and then their length
	middle [2][]int32
}

// relayTrips lets routes exchange some of their trips.
func (a *annealer) relayTrips(temperature float64) {
	p, moved := a.plan, false
	for i := 0; i < relays && p.Reloads() && p.Routes() > 0; i++ {
		r, other := a.dice.Below(p.Routes()), a.dice.Below(p.Routes())
		if t := p.Type(r); p.Size(other) == 0 && p.Vehicles() < a.fleet && p.Idle(t) {
			other = p.Spare(t)
		} else if p.Size(other) == 0 {
			continue
		}
		moved = p.Size(r) > 0 && r != other && a.exchangeTrips(r, other, a.dice.Float()*temperature) || moved
	}
	if moved {
		a.keep()
	}
}

// exchangeTrips tries to exchange a run of one route's trips with a run, which may be empty, of another's.
func (a *annealer) exchangeTrips(r, other int, allowance float64) bool {
	p, x := a.plan, &a.relay
	x.routes = [2]int{r, other}
	if !x.read(p, 0, &a.dice) || !x.read(p, 1, &a.dice) {
		return false
	}
	var runs [2][2]int
	toEnd := a.dice.Below(2) == 0
	for side, starts := range x.starts {
		first := a.dice.Below(len(starts))
		last := min(first+a.dice.Below(2), len(starts)-1)
		if toEnd {
			last = len(starts) - 1
		}
		runs[side] = [2]int{starts[first], starts[last]}
	}
	if runs[0][0] == runs[0][1] && runs[1][0] == runs[1][1] {
		return false
	}
	one, two := x.splice(p, 0, runs), x.splice(p, 1, runs)
	price := p.Price(one)
	if price.Warp > 0 {
		return false
	}
	if price = price.Plus(p.Price(two)); a.weights.Of(price) >= allowance || !p.Allows(one, two) {
		return false
	}
	p.Apply(one, two)
	return true
}

// read lists the trips of one side, and reports whether its vehicle can reload. The first trip gets a reload too.
func (x *relay) read(p *plan.Plan, side int, dice *search.Dice) bool {
	r := x.routes[side]
	docks := p.Types[p.Type(r)].Docks()
	if docks == nil {
		return false
	}
	stops, starts := x.stops[side][:0], x.starts[side][:0]
	if p.Size(r) > 0 {
		stops = p.Following(append(stops, docks[dice.Below(len(docks))]), r, 0, p.Size(r))
	}
	for i, c := range stops {
		if p.IsReload(c) {
			starts = append(starts, i)
		}
	}
	x.stops[side], x.starts[side] = stops, append(starts, len(stops))
	return true
}

// splice rewrites one side with the other's run in the place of its own.
func (x *relay) splice(p *plan.Plan, side int, runs [2][2]int) plan.Splice {
	r, own, theirs := x.routes[side], x.stops[side], x.stops[1-side]
	middle := x.middle[side][:0]
	middle = append(middle, own[:runs[side][0]]...)
	middle = append(append(middle, theirs[runs[1-side][0]:runs[1-side][1]]...), own[runs[side][1]:]...)
	x.middle[side] = middle
	return plan.Splice{Route: r, Middle: middle[min(1, len(middle)):], Tail: r, From: p.Size(r) + 1}
}
