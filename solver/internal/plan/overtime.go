package plan

import "slices"

// paidByDuty reports whether a vehicle's overtime begins after a length of duty. The [arranger] prices the other kind.
func paidByDuty(v Vehicle) bool { return v.model.Overtime != nil && v.model.Overtime.AfterTime == 0 }

func newOvertime(s *Space) rule {
	if !slices.ContainsFunc(s.Types, paidByDuty) {
		return nil
	}
	return charge(func(d *draft) float64 {
		o := d.vehicle.model.Overtime
		if o == nil || o.AfterTime != 0 {
			return 0
		}
		return o.Price * s.ticks.distance * max(0, float64(d.duty)/s.ticks.time-o.AfterDuty)
	})
}
