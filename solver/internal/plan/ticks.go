package plan

import (
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// The sizes of things in ticks. Each leaves room to add up 100,000 of the largest value in an int64.
const (
	longestLegBits = 26 // a missing road, at the top of an int32, is then 32 times the longest real leg
	horizonBits    = 43
	capacityBits   = horizonBits
	neverTicks     = 1 << (horizonBits + 1) // later than every window closes, and more than any vehicle carries
)

const (
	// standIn is the least number in a matrix that is taken to mean "no road" when choosing a scale.
	standIn = 1e9
	// leeway is the part of the checker's tolerance that is spent on rounding every time and load to the safe side.
	leeway = vrp.Tolerance / 2
)

// scales converts an instance's units to ticks. Each scale is a power of two, so whole numbers convert exactly.
type scales struct {
	distance, time float64 // ticks in one unit; under the objective cost, distance is that of a unit of cost
	dawn           float64 // when the first vehicle may leave
	lastOpening    float64 // of any stop or break, or the last release
	horizon        float64 // how long after dawn a vehicle can still be out
	timed          bool
}

// measureTime chooses the scale of time, and finds out whether time matters at all.
func (s *Space) measureTime() {
	t, in := scales{dawn: math.Inf(1), lastOpening: math.Inf(-1)}, s.Instance
	opens, dusk, closes := math.Inf(-1), math.Inf(-1), math.Inf(1) // the last shift to open and to end; the first close
	var slowest, reload, work float64
	for i := range s.Types {
		v := &s.Types[i]
		departure, end := in.Hours(v.model)
		t.dawn, opens = min(t.dawn, departure.Open), max(opens, departure.Open)
		dusk, closes = max(dusk, end.Close), min(closes, end.Close)
		slowest = max(slowest, v.road.slowest/v.speed())
		if t.timed = t.timed || v.road.missing || s.clocks(v); v.docks != nil {
			reload = max(reload, v.model.ReloadTime+slowest)
		}
	}
	for i := range in.Stops {
		stop := &in.Stops[i]
		t.lastOpening = max(t.lastOpening, stop.WindowAt(math.Inf(1)).Open)
		closes = min(closes, stop.WindowAt(math.Inf(-1)).Close)
		if work += longestWork(stop) + slowest + reload; stop.Needs != nil && stop.Needs.Release > 0 {
			t.lastOpening, t.timed = max(t.lastOpening, stop.Needs.Release), true
		}
	}
	var pauses float64
	for i := range in.Types {
		opening, added := pausing(&in.Types[i], max(opens, t.lastOpening)-t.dawn+work)
		t.lastOpening, pauses = max(t.lastOpening, opening), max(pauses, added)
	}
	span := max(opens, t.lastOpening) - t.dawn + work + pauses
	t.timed = t.timed || s.Rich && s.arranges()
	t.horizon, t.timed = max(0, min(dusk-t.dawn, span, math.MaxFloat64/4)), t.timed || closes-t.dawn < span
	t.time = fit(t.horizon+leeway, horizonBits)
	s.ticks, s.Timed = t, t.timed
}

// Waits reports whether any stop opens after the first vehicle may leave.
func (s *Space) Waits() bool { return s.ticks.lastOpening > s.ticks.dawn }

// clocks reports whether a vehicle's times matter, whatever the windows.
func (s *Space) clocks(v *Vehicle) bool {
	return v.model.MaxDuty > 0 || v.model.MaxDriving > 0 || v.paysDuty
}

// fit returns the largest power of two that keeps a value below 2^bits.
func fit(value float64, bits int) float64 {
	_, exponent := math.Frexp(min(max(value, 1e-100), math.MaxFloat64))
	return math.Ldexp(1, bits-exponent)
}

// legTicks rounds the length of a leg, which is in ticks already.
func legTicks(length float64) int64 {
	if ticks := length + 0.5; ticks < math.MaxInt32 {
		return int64(ticks)
	}
	return math.MaxInt32
}

func (s *scales) travel(duration float64) int64 { return roundUp(duration * s.time) }

// opening returns a moment from which something may be done.
func (s *scales) opening(moment float64) int64 { return s.travel(max(0, moment-s.dawn)) }

// closing returns a moment until which something may be done. It is negative if that is before dawn.
func (s *scales) closing(moment float64) int64 { return limitTicks(moment-s.dawn+leeway, s.time) }

func (s *scales) stop(hours vrp.Window, work int64) Stop {
	switch opens, closes := s.opening(hours.Open), s.closing(hours.Close); {
	case !s.timed:
		return Stop{Close: neverTicks - 1}
	case closes < 0: // no route can hold it
		return Stop{Service: neverTicks}
	default:
		return Stop{Open: opens, Close: max(opens, closes), Service: work}
	}
}

func limitTicks(limit, scale float64) int64 {
	return int64(math.Floor(min(max(limit*scale, -1), neverTicks-1)))
}

func roundUp(ticks float64) int64 {
	if ticks < neverTicks {
		return int64(math.Ceil(ticks))
	}
	return neverTicks
}
