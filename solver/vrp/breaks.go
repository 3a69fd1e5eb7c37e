package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// MaxBreaks is the most breaks that one type may have.
const MaxBreaks = 32

// A Break is taken once by every vehicle of a type that is used. It has no place: it may split a leg, or fill a wait,
// but never interrupts work.
type Break struct {
	// ID is the user's name for it. The search never reads it.
	ID       string
	Duration float64
	// Windows are the spans in one of which it must start, in order and apart. Nil means any time.
	Windows []Window
	// MaxLoads, if set, has the most of each kind of load that may be aboard meanwhile.
	MaxLoads []float64
}

// A Rest is the rule "so long a rest after so many hours". It is taken as often as is needed, wherever a [Break] could
// be. Just one of the two limits is set.
type Rest struct {
	Duration float64
	// AfterDriving is the most driving, and AfterDuty the most time of any kind, between the departure, the rests and
	// the end.
	AfterDriving, AfterDuty float64
}

// A Pause is a break or a rest in a [Timetable].
type Pause struct {
	Before int // the visit to which the vehicle is on its way
	Break  int // by index in [VehicleType.Breaks], or -1 for a rest
	// The vehicle drives on until the pause may start, and waits from Arrival only if the leg runs out.
	Arrival, Start, End float64
	// Driven is the time that it has driven on that leg so far.
	Driven float64
}

// barredBreaks has a bit for each break for which too much is aboard after a visit.
func (t *Timetable) barredBreaks(v *VehicleType, visit int) (barred uint32) {
	for k := range v.Breaks {
		for kind, most := range v.Breaks[k].MaxLoads {
			if t.Aboard[kind][visit] > most+Tolerance {
				barred |= 1 << k
			}
		}
	}
	return barred
}

var breakRule = rule{
	name:   "breaks",
	inType: func(v *VehicleType) bool { return len(v.Breaks) > 0 },
	validType: func(in *Instance, v *VehicleType) error {
		if len(v.Breaks) > MaxBreaks {
			return fmt.Errorf("its %d breaks are more than the limit of %d", len(v.Breaks), MaxBreaks)
		}
		for k, b := range v.Breaks {
			err := cmp.Or(validateAmount("duration", b.Duration), validateSpans(b.Windows),
				in.validateAmounts("limits on the load", b.MaxLoads, func(x float64) bool { return x >= 0 }))
			if err != nil {
				return fmt.Errorf("%s: %w", nameOf("break", k, b.ID), err)
			}
		}
		return in.fitBreaks(v)
	},
	check: func(c *checker) {
		if len(c.vehicle.Breaks) > 0 && c.restless {
			c.report(Violation{Rule: NoBreak})
		}
	},
}

// fitBreaks reports a break that does not fit into the type's hours, even with no work to do.
func (in *Instance) fitBreaks(v *VehicleType) error {
	departure, end := in.Hours(v)
	free := departure.Open
	for k, b := range v.Breaks {
		w := (&Stop{Needs: &Needs{Windows: b.Windows}}).windowAt(free)
		if b.Windows == nil {
			w.Open = math.Inf(-1)
		}
		if free > w.Close+Tolerance {
			return flawf("%s must start by %s, but the vehicle is not free before %s",
				nameOf("break", k, b.ID), moment(w.Close), moment(free))
		}
		if free = max(free, w.Open) + b.Duration; free > end.Close+Tolerance {
			return flawf("%s cannot end before %s, but the vehicle's day ends at %s",
				nameOf("break", k, b.ID), moment(free), moment(end.Close))
		}
	}
	return nil
}

var restRule = rule{
	name:   "rests",
	inType: func(v *VehicleType) bool { return v.Rest != nil },
	validType: func(_ *Instance, v *VehicleType) error {
		switch r := v.Rest; {
		case r == nil:
			return nil
		case len(v.Breaks) > 0:
			return errors.New("it has both breaks in windows and a rest after so many hours; the search keeps one or the other")
		case r.AfterDriving != 0 && r.AfterDuty != 0:
			return errors.New("it rests both after driving and after duty; the search keeps one or the other")
		case r.Duration == 0 || r.AfterDriving+r.AfterDuty == 0:
			return errors.New("its rest needs a duration, and the time after which it is due")
		default:
			return cmp.Or(validateAmount("rest", r.Duration), validateAmount("time before a rest", r.AfterDriving+r.AfterDuty))
		}
	},
	check: func(c *checker) {
		if c.vehicle.Rest != nil && c.restless {
			c.report(Violation{Rule: NoRest})
		}
	},
}
