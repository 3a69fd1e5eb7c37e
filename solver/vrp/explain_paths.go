package vrp

import (
	"math"
	"slices"
)

// paths are the ways from a stop through customers, measured in time or in distance.
type paths struct {
	in *Instance
	// leave returns the measure on leaving a stop, given that on arrival. It is +Inf if no route passes through.
	leave func(stop int, arrival float64) float64
	leg   func(from, to int) float64
	// reloads are the depots that a way may also pass through.
	reloads []int
}

// passable returns the stops that a way from one may pass through.
func (p paths) passable(origin int) []int {
	stops := make([]int, p.in.Customers(), p.in.Customers()+len(p.reloads))
	for i := range stops {
		stops[i] = i + 1
	}
	return slices.DeleteFunc(append(stops, p.reloads...), func(stop int) bool { return stop == origin })
}

// shortest is Dijkstra's algorithm, until it has reached the targets. If it runs out of legs to measure, the measure
// that it has reached still bounds the arrival at every customer that is left open.
func (p paths) shortest(depot int, start float64, targets []int, legs int) (arrivals []float64, open []int) {
	arrivals = slices.Repeat([]float64{math.Inf(1)}, len(p.in.Stops))
	wanted, open := make([]bool, len(arrivals)), p.passable(depot)
	for _, stop := range targets {
		wanted[stop] = true
	}
	stop := depot
	arrivals[depot] = start
	for left := len(targets); left > 0 && legs > 0 && len(open) > 0 && !math.IsInf(arrivals[stop], 1); {
		next := p.relax(stop, open, arrivals)
		stop = open[next]
		open = slices.Delete(open, next, next+1)
		legs -= len(open)
		if wanted[stop] {
			left--
		}
	}
	for _, unsettled := range open {
		arrivals[unsettled] = arrivals[stop]
	}
	return arrivals, open
}

// relax drives on from a stop to all that are open, and returns the place in that list of the one reached first.
func (p paths) relax(from int, open []int, arrivals []float64) (first int) {
	departure := p.leave(from, arrivals[from])
	for i, to := range open {
		if departure < arrivals[to] {
			if leg := p.leg(from, to); !math.IsInf(leg, 1) {
				arrivals[to] = min(arrivals[to], departure+leg)
			}
		}
		if arrivals[to] < arrivals[open[first]] {
			first = i
		}
	}
	return first
}

// lastLeg raises the bound on a customer that was left open: it is reached from the depot or from another customer.
// That is what proves a stop that lies far from all the rest.
func (p paths) lastLeg(depot, to int, passable []int, arrivals []float64) {
	least := arrivals[depot] + p.leg(depot, to)
	for _, from := range passable {
		if departure := p.leave(from, arrivals[from]); from != to && departure < least {
			least = min(least, departure+p.leg(from, to))
		}
	}
	arrivals[to] = max(arrivals[to], least)
}
