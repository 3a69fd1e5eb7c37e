package vrp

import (
	"cmp"
	"fmt"
	"math"
)

// Nowhere is the start of a route that begins at its first customer, or the end of one that ends at its last.
const Nowhere = -1

// Hours returns the span within which a vehicle of the type may leave, and that within which it must end.
func (in *Instance) Hours(v *VehicleType) (departure, end Window) {
	departure, end = in.hoursAt(v.Start), in.hoursAt(v.End)
	if v.Start == Nowhere && v.Shift == nil {
		departure.Open = 0
	}
	if v.Shift != nil {
		departure.Open, end.Close = max(departure.Open, v.Shift.Open), min(end.Close, v.Shift.Close)
	}
	return departure, end
}

func (in *Instance) hoursAt(stop int) Window {
	if stop == Nowhere {
		return Window{math.Inf(-1), math.Inf(1)}
	}
	return in.Stops[stop].hours()
}

var depotRule = rule{
	name:   "several depots, open routes or shifts",
	inDay:  func(in *Instance) bool { return in.ExtraDepots > 0 },
	inType: func(v *VehicleType) bool { return v.Start != 0 || v.End != 0 || v.Shift != nil },
	validType: func(in *Instance, v *VehicleType) error {
		return cmp.Or(in.validateEnd("start", v.Start), in.validateEnd("end", v.End), validateShift(v.Shift))
	},
	check: func(c *checker) {
		end, shift := c.end(), c.vehicle.Shift
		if shift != nil && !end.stranded() && end.Start > shift.Close+Tolerance {
			c.report(Violation{Rule: PastShift, Value: end.Start, Limit: shift.Close})
		}
	},
}

func (in *Instance) validateEnd(name string, stop int) error {
	if stop != Nowhere && !in.IsDepot(stop) {
		return fmt.Errorf("its %s is stop %d, which is no depot", name, stop)
	}
	return nil
}

func validateShift(shift *Window) error {
	switch {
	case shift == nil:
		return nil
	case !shift.isSpan():
		return fmt.Errorf("its shift from %g to %g is not a span of time", shift.Open, shift.Close)
	case shift.Close < shift.Open:
		return fmt.Errorf("its shift ends at %g, before it starts at %g", shift.Close, shift.Open)
	}
	return nil
}
