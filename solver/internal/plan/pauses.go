package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/schedule"
	"github.com/caravan/caravan/solver/vrp"
)

func (s *scales) breaks(breaks []vrp.Break) (inTicks []schedule.Break) {
	for _, b := range breaks {
		pause := schedule.Break{Duration: float64(s.travel(b.Duration))}
		for _, w := range b.Windows {
			pause.Windows = append(pause.Windows, window(min(s.opening(w.Open), s.closing(w.Close)), s.closing(w.Close)))
		}
		inTicks = append(inTicks, pause)
	}
	return inTicks
}

func (s *scales) rest(r *vrp.Rest) schedule.Rest {
	if r == nil {
		return schedule.Rest{}
	}
	after := ceiling(r.AfterDriving+r.AfterDuty, s.time)
	return schedule.Rest{Duration: float64(s.travel(r.Duration)), After: float64(after), Driving: r.AfterDriving > 0}
}

// pausing returns the last opening of a vehicle's breaks, and the most that its pauses add to a day of some length.
func pausing(v *vrp.VehicleType, length float64) (lastOpening, added float64) {
	lastOpening = -endless
	for _, b := range v.Breaks {
		if added += b.Duration; len(b.Windows) > 0 {
			lastOpening = max(lastOpening, b.Windows[len(b.Windows)-1].Open)
		}
	}
	if r := v.Rest; r != nil { // any two stretches in a row are longer than one may be
		added += r.Duration * (1 + 2*length/(r.AfterDriving+r.AfterDuty))
	}
	return lastOpening, added
}

// breakLimits knows with how much aboard each break may be taken.
type breakLimits struct {
	kinds  []manifest // nil if no break has a limit
	aboard []int64
}

func limitsLoad(b vrp.Break) bool { return len(b.MaxLoads) > 0 }

func newBreakLimits(s *Space) (limits breakLimits) {
	limited := func(v vrp.VehicleType) bool { return slices.ContainsFunc(v.Breaks, limitsLoad) }
	if slices.ContainsFunc(s.Instance.Types, limited) {
		for kind := range s.Instance.LoadKinds() {
			limits.kinds = append(limits.kinds, s.newManifest(s.measureLoad(kind)))
		}
	}
	return limits
}

// bar marks, at each call, the breaks for which too much is aboard on the way there.
func (l *breakLimits) bar(v *Vehicle, stops []int32, calls []schedule.Call) {
	if l.kinds == nil || !slices.ContainsFunc(v.model.Breaks, limitsLoad) {
		return
	}
	for kind := range l.kinds {
		m := &l.kinds[kind]
		l.aboard = m.aboard(l.aboard[:0], stops)
		for k, b := range v.model.Breaks {
			if limitsLoad(b) && b.MaxLoads[kind] < m.limit {
				barAbove(calls[1:], l.aboard, m.atMost(b.MaxLoads[kind]), 1<<k)
			}
		}
	}
}

func barAbove(calls []schedule.Call, aboard []int64, most int64, bit uint32) {
	for i, load := range aboard {
		if load > most {
			calls[i].Barred |= bit
		}
	}
}
