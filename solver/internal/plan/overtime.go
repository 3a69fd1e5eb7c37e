package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// paidByDuty reports whether a vehicle's overtime begins after a length of duty. The [arranger] prices the other kind.
func paidByDuty(o *vrp.Overtime) bool { return o != nil && o.AfterTime == 0 }

func newOvertime(s *Space) rule {
	if !slices.ContainsFunc(s.Instance.Types, func(v vrp.VehicleType) bool { return paidByDuty(v.Overtime) }) {
		return nil
	}
	return charge(func(d *draft) float64 {
		o := d.vehicle.model.Overtime
		if !paidByDuty(o) {
			return 0
		}
		return o.Price * s.ticks.distance * max(0, float64(d.duty)/s.ticks.time-o.AfterDuty)
	})
}
