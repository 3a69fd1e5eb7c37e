package vrp

import "cmp"

var limitRule = rule{
	name: "limits on a route",
	inType: func(v *VehicleType) bool {
		return v.MaxStops != 0 || v.MaxDistance != 0 || v.MaxDriving != 0 || v.MaxDuty != 0
	},
	validType: func(_ *Instance, v *VehicleType) error {
		return cmp.Or(
			validateAmount("limit on stops", float64(v.MaxStops)),
			validateAmount("limit on distance", v.MaxDistance),
			validateAmount("limit on driving time", v.MaxDriving),
			validateAmount("limit on duty time", v.MaxDuty))
	},
	check: func(c *checker) {
		c.limit(TooManyStops, float64(c.Customers()), float64(c.vehicle.MaxStops))
		if !c.end().stranded() {
			c.limit(TooFar, c.Distance, c.vehicle.MaxDistance)
			c.limit(TooMuchDriving, c.Driving, c.vehicle.MaxDriving)
			c.limit(DutyTooLong, c.Duty, c.vehicle.MaxDuty)
		}
	},
}

func (c *checker) limit(rule Rule, value, limit float64) {
	if limit > 0 && value > limit+Tolerance {
		c.report(Violation{Rule: rule, Value: value, Limit: limit})
	}
}
