package vrp

import (
	"cmp"
	"errors"
)

// Fairness evens out the work. Each route pays for the squares of its duty, its customers and its load, and a sum of
// squares is least when the shares are equal.
type Fairness struct {
	// Duty, Stops and Load are the prices of the three squares. The load is all of the first kind that a route delivers,
	// picks up or ships.
	Duty, Stops, Load float64
	// Idle is what each vehicle costs that is not used. It needs a fleet that has a limit.
	Idle float64
}

// unevenness returns what a route pays.
func (t *Timetable) unevenness(in *Instance, route []int) float64 {
	f := &in.Fairness
	if f.Duty+f.Stops+f.Load == 0 {
		return 0
	}
	var load float64
	for _, stop := range route {
		load += in.Stops[stop].delivery(0) + in.Stops[stop].pickup(0) + max(0, t.shipped(stop, 0))
	}
	stops := float64(t.Customers())
	return charge(f.Duty, t.Duty*t.Duty) + charge(f.Stops, stops*stops) + charge(f.Load, load*load)
}

// idleCost returns the price of the vehicles that are left over when so many are used.
func (in *Instance) idleCost(used int) float64 {
	idle := in.Vehicles - used
	for t := range in.Types {
		idle += in.Types[t].Count
	}
	return charge(in.Fairness.Idle, float64(max(0, idle)))
}

func isFair(in *Instance) bool { return in.Fairness != Fairness{} }

var fairnessRule = rule{
	name:   "fair shares",
	inDay:  isFair,
	priced: isFair,
	validDay: func(in *Instance) error {
		f := in.Fairness
		if f.Idle > 0 && holdsAny(in.Fleet(), func(v *VehicleType) bool { return v.Count == Unlimited }) {
			return errors.New("every vehicle is to be used, but the fleet has no limit")
		}
		return cmp.Or(validateCost("price of uneven duty", f.Duty), validateCost("price of uneven stops", f.Stops),
			validateCost("price of uneven loads", f.Load), validateCost("price of an idle vehicle", f.Idle))
	},
}
