package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// endless stands for the distance and the duration of a missing road. Unlike +Inf, it is zero at a rate of zero.
const endless = 1e200

// A road is one profile's legs, in the instance's units and at a speed factor of 1.
type road struct {
	vrp.Travel
	nowhere int32
	docks   []dock
	size    int32     // of the table
	legs    []vrp.Leg // nil unless a rule needs them, and they are few

	bound             vrp.Leg // of every leg that is no stand-in for a missing road
	farthest, slowest float64 // of all that are finite
	missing           bool
	pace              float64 // of its fastest vehicle
	mean              vrp.Leg
}

func (s *Space) roadFor(v *vrp.VehicleType) *road {
	if i := slices.IndexFunc(s.roads, func(r *road) bool { return r.Name == v.Profile }); i >= 0 {
		return s.roads[i]
	}
	in := s.Instance
	r := &road{Travel: in.Travel(&vrp.VehicleType{Profile: v.Profile}), nowhere: s.nowhere(), docks: s.docks}
	r.pace = math.Inf(1)
	r.survey(in)
	r.average(in)
	if r.Distances != nil || r.Tolls != nil || s.Rich && r.Durations != nil {
		s.shortcut = math.MaxInt32
	}
	s.roads, s.charted = append(s.roads, r), s.charted || r.Distances != nil || r.Durations != nil || r.Tolls != nil
	return r
}

func (r *road) leg(from, to int32) vrp.Leg {
	if r.legs != nil {
		return r.legs[from*r.size+to]
	}
	return r.workOut(from, to)
}

// workOut takes a road that is missing from either matrix to be missing from both.
func (r *road) workOut(from, to int32) (leg vrp.Leg) {
	if from == r.nowhere || to == r.nowhere {
		return leg
	}
	if leg = r.Leg(r.site(from), r.site(to)); leg.Distance+leg.Duration > endless {
		leg.Distance, leg.Duration = endless, endless
	}
	return leg
}

// site returns a stop's number in the instance.
func (r *road) site(stop int32) int {
	if stop > r.nowhere {
		return r.docks[stop-r.nowhere-1].depot
	}
	return int(stop)
}

// tabledLegs is the most legs that are tabled for the further rules, over all roads: 50 MB.
const tabledLegs = 1 << 21

// tabulateRoads readies the roads for a rule that asks about many legs.
func (s *Space) tabulateRoads() {
	n := len(s.Stops)
	for _, r := range s.roads {
		if r.legs != nil || n*n*len(s.roads) > tabledLegs {
			return
		}
		r.size, r.legs = int32(n), make([]vrp.Leg, n*n)
		for from := range r.size {
			for to := range from {
				leg := r.workOut(from, to)
				if r.legs[from*r.size+to] = leg; s.charted {
					leg = r.workOut(to, from)
				}
				r.legs[to*r.size+from] = leg
			}
		}
	}
}

// blend returns a leg for the first test of a rich day: its price to the typical vehicle, and the quickest one's time.
func (s *Space) blend(from, to int32) (dist int32, time int64) {
	time, length := int64(neverTicks), endless
	for _, r := range s.roads {
		leg := r.leg(from, to)
		if leg.Distance < endless && (r == s.typical.road || length == endless) {
			length = s.typical.fully(leg)
		}
		time = min(time, roundUp(leg.Duration*r.pace))
	}
	if !s.Timed {
		time = 0
	}
	if s.barred(from, to) {
		length = endless
	}
	return int32(legTicks(length)), time
}

func (r *road) survey(in *vrp.Instance) {
	places, speed := slices.Compact(slices.Sorted(slices.Values(in.Places))), cmp.Or(in.Speed, 1)
	if r.Distances == nil {
		for stop := range in.Stops {
			// Any leg is at most the way through the depot, give or take its rounding.
			r.farthest = max(r.farthest, 2*r.Leg(0, stop).Distance)
		}
		if in.Rounding != vrp.Exact {
			r.farthest += 2
		}
		r.bound.Distance = r.farthest
	} else {
		r.bound.Distance, r.farthest = r.scan(r.Distances, places)
	}
	if r.bound.Duration, r.slowest = r.bound.Distance/speed, r.farthest/speed; r.Durations != nil {
		r.bound.Duration, r.slowest = r.scan(r.Durations, places)
	}
	r.bound.Toll, _ = r.scan(r.Tolls, places)
}

// scan returns the largest value that is no stand-in for a missing road, and the largest finite one. It reads only
// the places, if there are any.
func (r *road) scan(m vrp.Matrix, places []int) (plausible, finite float64) {
	note := func(value float64) {
		switch {
		case value <= plausible:
		case value < standIn:
			plausible = value
		case math.IsInf(value, 1):
			r.missing = true
		default:
			finite = max(finite, value)
		}
	}
	for i := 0; i < len(places) && m != nil; i++ {
		for _, to := range places {
			note(m[places[i]][to])
		}
	}
	for from := 0; from < len(m) && places == nil; from++ {
		for to, value := range m[from] {
			if from != to {
				note(value)
			}
		}
	}
	if plausible == 0 {
		return finite, finite
	}
	return plausible, max(plausible, finite)
}

// average finds the mean of a few legs, by which vehicles are compared.
func (r *road) average(in *vrp.Instance) {
	const legs = 200
	sum, count := r.bound, 1.0 // so that it is zero only if every leg is
	for from := 0; from+1 < len(in.Stops); from += 1 + len(in.Stops)/legs {
		if leg := r.Leg(from, from+1); max(leg.Distance, leg.Duration, leg.Toll) < standIn {
			sum.Distance, sum.Duration, sum.Toll = sum.Distance+leg.Distance, sum.Duration+leg.Duration, sum.Toll+leg.Toll
			count++
		}
	}
	r.mean = vrp.Leg{Distance: sum.Distance / count, Duration: sum.Duration / count, Toll: sum.Toll / count}
}
