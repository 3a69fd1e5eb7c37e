package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// Overtime is the price of a long day. Just one of AfterDuty and AfterTime is set.
type Overtime struct {
	// Price is for each unit of time, on top of the other costs.
	Price float64
	// AfterDuty is the duty beyond which it is paid, and AfterTime the moment after which the route's end is.
	AfterDuty, AfterTime float64
}

// chargeLateness notes how late each visit with a price is, and how long the overtime.
func (t *Timetable) chargeLateness(in *Instance, v *VehicleType, route []int) {
	for i, stop := range route {
		if needs := in.Stops[stop].Needs; needs != nil && needs.LatePrice > 0 && t.Visits[i+1].Start > needs.Due+Tolerance {
			visit := &t.Visits[i+1]
			visit.Late = visit.Start - needs.Due
			t.Lateness, t.Charges.Lateness = t.Lateness+visit.Late, t.Charges.Lateness+charge(needs.LatePrice, visit.Late)
		}
	}
	if o := v.Overtime; o != nil {
		over := t.Duty - o.AfterDuty
		if o.AfterTime != 0 {
			over = t.end().Start - o.AfterTime
		}
		if over > Tolerance {
			t.Overtime, t.Charges.Overtime = over, charge(o.Price, over)
		}
	}
}

func hasLatePrice(s *Stop) bool       { return s.needs().LatePrice != 0 }
func hasOvertime(v *VehicleType) bool { return v.Overtime != nil }

var latenessRule = rule{
	name:   "prices for lateness",
	inStop: hasLatePrice,
	priced: func(in *Instance) bool { return holdsAny(in.Stops, hasLatePrice) },
	validStop: func(_ *Instance, s *Stop) error {
		if due := s.needs().Due; !isAmount(math.Abs(due)) {
			return fmt.Errorf("it is due at %g, which is no time", due)
		}
		return validateCost("price for lateness", s.needs().LatePrice)
	},
}

var overtimeRule = rule{
	name:   "overtime",
	inType: hasOvertime,
	priced: func(in *Instance) bool { return holdsAny(in.Types, hasOvertime) },
	validType: func(_ *Instance, v *VehicleType) error {
		o := cmp.Or(v.Overtime, &Overtime{})
		if o.AfterDuty != 0 && o.AfterTime != 0 {
			return errors.New("its overtime begins both after a length of duty and at a time; give one or the other")
		}
		return cmp.Or(validateCost("price of overtime", o.Price),
			validateAmount("duty before overtime", o.AfterDuty), validateAmount("start of overtime", o.AfterTime))
	},
}
