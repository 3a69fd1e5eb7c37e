package plan

import (
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// The sizes of things in ticks. Each leaves room to add up 100,000 of the largest value in an int64.
const (
	longestLegBits = 26 // a missing road, at the top of an int32, is then 32 times the longest real leg
	horizonBits    = 43
	capacityBits   = 43
	neverTicks     = 1 << (horizonBits + 1) // later than every window closes
	tooHeavyTicks  = 1 << (capacityBits + 1)
)

const (
	// standIn is the least number in a matrix that is taken to mean "no road" when choosing a scale.
	standIn = 1e9
	// leeway is the part of the checker's tolerance that is spent on rounding every time and load to the safe side.
	leeway = vrp.Tolerance / 2
)

// scales converts an instance's units to ticks. Each scale is a power of two, so whole numbers convert exactly.
type scales struct {
	distance, time, load float64 // ticks in one unit
	dawn                 float64 // when the depot opens
	horizon              float64 // how long after dawn a vehicle can still be out
	limit                float64 // the most that a vehicle can carry
	timed                bool
}

func measure(in *vrp.Instance) scales {
	roads, depot := survey(in), in.Stops[0].Hours()
	s := scales{dawn: depot.Open, timed: roads.missing}
	var lastOpening, work float64
	for _, stop := range in.Stops {
		hours := stop.Hours()
		lastOpening = max(lastOpening, hours.Open-s.dawn)
		work += stop.Service + roads.slowest
		s.limit += stop.Demand
	}
	s.horizon = min(depot.Close-s.dawn, lastOpening+work, math.MaxFloat64/4)
	for _, stop := range in.Stops {
		s.timed = s.timed || stop.Hours().Close-s.dawn < lastOpening+work
	}
	s.limit *= 2 // room for rounding every demand up
	if in.Capacity > 0 {
		s.limit = min(s.limit, in.Capacity)
	}
	s.distance = fit(roads.longest, longestLegBits)
	s.time = fit(s.horizon+leeway, horizonBits)
	s.load = fit(s.limit+leeway, capacityBits)
	return s
}

// fit returns the largest power of two that keeps a value below 2^bits.
func fit(value float64, bits int) float64 {
	_, exponent := math.Frexp(min(max(value, 1e-100), math.MaxFloat64))
	return math.Ldexp(1, bits-exponent)
}

func (s *scales) leg(distance float64) int64 {
	if ticks := distance*s.distance + 0.5; ticks < math.MaxInt32 {
		return int64(ticks)
	}
	return math.MaxInt32
}

func (s *scales) travel(duration float64) int64 { return roundUp(duration*s.time, neverTicks) }

func (s *scales) capacity() int64 { return int64((s.limit + leeway) * s.load) }

func (s *scales) stop(stop vrp.Stop) Stop {
	ticks := Stop{Demand: roundUp(stop.Demand*s.load, tooHeavyTicks), Close: neverTicks - 1}
	if !s.timed {
		return ticks
	}
	hours := stop.Hours()
	ticks.Service = s.travel(stop.Service)
	ticks.Open = s.travel(max(0, hours.Open-s.dawn))
	switch closes := hours.Close - s.dawn + leeway; {
	case closes < 0: // closed before the depot opens: no route can hold it
		ticks.Close, ticks.Service = 0, neverTicks
	default:
		ticks.Close = max(ticks.Open, int64(min(closes*s.time, neverTicks-1)))
	}
	return ticks
}

func roundUp(ticks float64, limit int64) int64 {
	if ticks < float64(limit) {
		return int64(math.Ceil(ticks))
	}
	return limit
}

// travelTime is the instance's, but a road that is missing from either matrix is missing.
func travelTime(in *vrp.Instance, from, to int) float64 {
	if in.Distances != nil && from != to && math.IsInf(in.Distances[from][to], 1) {
		return math.Inf(1)
	}
	return in.Duration(from, to)
}

// roads bounds an instance's legs from above.
type roads struct {
	longest, slowest float64
	missing          bool
}

func survey(in *vrp.Instance) roads {
	var r roads
	if in.Distances == nil {
		for stop := range in.Stops {
			// Any leg is at most the way through the depot, give or take its rounding.
			r.longest = max(r.longest, 2*in.Distance(0, stop))
		}
		if in.Rounding != vrp.Exact {
			r.longest += 2
		}
		r.slowest = r.longest
	} else {
		r.longest, r.slowest = r.scan(in.Distances)
	}
	if in.Durations != nil {
		_, r.slowest = r.scan(in.Durations)
	} else if in.Speed > 0 {
		r.slowest /= in.Speed
	}
	return r
}

// scan returns the largest value that is no stand-in for a missing road, and the largest finite one.
func (r *roads) scan(m vrp.Matrix) (plausible, finite float64) {
	for from, row := range m {
		for to, value := range row {
			switch {
			case from == to || value <= plausible:
			case value < standIn:
				plausible = value
			case math.IsInf(value, 1):
				r.missing = true
			default:
				finite = max(finite, value)
			}
		}
	}
	if plausible == 0 {
		return finite, finite
	}
	return plausible, max(plausible, finite)
}
