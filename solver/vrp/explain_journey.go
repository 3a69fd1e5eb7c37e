package vrp

import "math"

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

// search goes through the stops that can be served, with their waiting and service.
func (j journey) search(targets []int, legs int) []float64 {
	arrivals, _ := paths{in: j.in, leave: j.leave, leg: j.leg}.shortest(0, j.hours(0).Open, targets, legs)
	return arrivals
}

func (j journey) leave(stop int, arrival float64) float64 {
	hours := j.hours(stop)
	if arrival > hours.Close+2*Tolerance || j.in.tooHeavy(stop) {
		return math.Inf(1)
	}
	return max(arrival, hours.Open) + j.in.Stops[stop].Service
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
	step := in.timeFor(in.Rounding.step())
	saving := step
	for _, stop := range in.Stops[1:] {
		saving += max(0, step-stop.Service)
	}
	return saving
}
