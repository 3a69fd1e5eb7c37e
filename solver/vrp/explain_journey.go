package vrp

import (
	"math"
	"slices"
)

// maxMeasuredLegs bounds the work of a journey among rounded coordinates, to about a tenth of a second. It lets the
// search run to its end up to about 3,000 stops.
const maxMeasuredLegs = 5_000_000

// A journey is the way out from the depot to each stop. The way home is the same problem with every road reversed and
// time negated, so that its earliest arrival at a stop is minus the latest departure from there.
type journey struct {
	in       *Instance
	homeward bool
}

// earliest returns, for each of the targets, a time before which no feasible route arrives there; +Inf if none does.
func (j journey) earliest(targets []int) []float64 {
	in := j.in
	if in.Distances != nil || in.Durations != nil {
		return j.search(targets, math.MaxInt)
	}
	arrivals := make([]float64, len(in.Stops))
	if in.Rounding == Exact { // no detour is shorter than a straight line
		for _, stop := range targets {
			arrivals[stop] = j.hours(0).Open + j.leg(0, stop)
		}
		return arrivals
	}
	arrivals = j.search(targets, maxMeasuredLegs)
	unrounded, saving := journey{in: new(*in), homeward: j.homeward}, in.roundingSaves()
	unrounded.in.Rounding = Exact
	for _, stop := range targets {
		arrivals[stop] = max(arrivals[stop], j.hours(0).Open+unrounded.leg(0, stop)-saving)
	}
	return arrivals
}

// search is Dijkstra's algorithm with waiting, through the stops that can be served. If it runs out of legs to measure,
// the time that it has reached still bounds the arrival at every stop that is left.
func (j journey) search(targets []int, legs int) []float64 {
	arrivals := slices.Repeat([]float64{math.Inf(1)}, len(j.in.Stops))
	wanted, open := make([]bool, len(arrivals)), make([]int, j.in.Customers())
	for _, stop := range targets {
		wanted[stop] = true
	}
	for i := range open {
		open[i] = i + 1
	}
	stop := 0
	arrivals[0] = j.hours(0).Open
	for left := len(targets); left > 0 && legs > 0 && !math.IsInf(arrivals[stop], 1); legs -= len(open) {
		next := j.relax(stop, open, arrivals)
		stop = open[next]
		open = slices.Delete(open, next, next+1)
		if wanted[stop] {
			left--
		}
	}
	for _, unsettled := range open {
		arrivals[unsettled] = arrivals[stop]
	}
	return arrivals
}

// relax drives on from a stop to all that are open, and returns the place in that list of the one reached first.
func (j journey) relax(from int, open []int, arrivals []float64) (first int) {
	hours := j.hours(from)
	passable := arrivals[from] <= hours.Close+2*Tolerance && !j.in.tooHeavy(from)
	departure := max(arrivals[from], hours.Open) + j.in.Stops[from].Service
	for i, to := range open {
		if passable && departure < arrivals[to] {
			if leg := j.leg(from, to); !math.IsInf(leg, 1) {
				arrivals[to] = min(arrivals[to], departure+leg)
			}
		}
		if arrivals[to] < arrivals[open[first]] {
			first = i
		}
	}
	return first
}

func (j journey) hours(index int) Window {
	stop := &j.in.Stops[index]
	hours := stop.Hours()
	if j.homeward {
		return Window{Open: -(hours.Close + stop.Service), Close: -(hours.Open + stop.Service)}
	}
	return hours
}

func (j journey) leg(from, to int) float64 {
	if j.homeward {
		from, to = to, from
	}
	if j.in.Distances != nil && math.IsInf(j.in.Distances[from][to], 1) {
		return math.Inf(1)
	}
	return j.in.Duration(from, to)
}

// roundingSaves returns the most time by which any path beats the unrounded straight line: each leg saves less than
// one step of rounding, and each stop on the way costs its service.
func (in *Instance) roundingSaves() float64 {
	step := 0.5
	if in.Rounding == DIMACS {
		step = 0.1
	}
	if in.Speed > 0 {
		step /= in.Speed
	}
	saving := step
	for _, stop := range in.Stops[1:] {
		saving += max(0, step-stop.Service)
	}
	return saving
}
