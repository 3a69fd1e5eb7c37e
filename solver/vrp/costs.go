package vrp

import (
	"cmp"
	"fmt"
)

// maxCost keeps every sum of costs finite.
const maxCost = 1e15

// Costs are what a vehicle that is used costs, besides the tolls of its [Profile].
type Costs struct {
	Fixed    float64 // once
	Distance float64 // for each unit of distance
	Driving  float64 // for each unit of time on the road
	Handling float64 // for each unit of setup and service
	Duty     float64 // for each unit of time from the departure to the end, waiting included
}

// Charges are the parts of a route's cost that come from the prices of further rules.
type Charges struct {
	Overtime   float64
	Lateness   float64 // at customers
	Handovers  float64 // for stops that a [Lock] with a price gives to another type
	Unevenness float64 // for [Fairness]
}

// Penalties returns the charges that steer the search, and that nobody is paid.
func (c Charges) Penalties() float64 { return c.Lateness + c.Handovers + c.Unevenness }

// Priced reports whether the instance states a cost, a toll, a prize or another price. Such a day is usually
// planned for [Cost].
func (in *Instance) Priced() bool {
	return in.statesCosts() || holdsAny(in.Stops, func(s *Stop) bool { return s.Prize > 0 }) ||
		holdsAny(in.Profiles, func(p *Profile) bool { return p.Tolls != nil }) || in.pricedRules() != nil
}

func (in *Instance) statesCosts() bool { return holdsAny(in.Types, hasCosts) }

func hasCosts(v *VehicleType) bool { return v.Costs != nil }

func (in *Instance) unstatedCosts() Costs {
	if in.statesCosts() {
		return Costs{}
	}
	return Costs{Distance: 1}
}

func (c *Costs) of(t *Timetable) float64 {
	return c.Fixed + t.tolls +
		charge(c.Distance, t.Distance) + charge(c.Driving, t.Driving) + charge(c.Handling, t.Handling) +
		charge(c.Duty, t.Duty) + t.Charges.Overtime + t.Charges.Penalties()
}

// charge is zero for what is free, even if it is endless. The conversion forbids a fused multiply-add, so that every
// processor gives the same bits.
func charge(rate, amount float64) float64 {
	if rate == 0 {
		return 0
	}
	return float64(rate * amount)
}

var costRule = rule{
	name:   "costs",
	inDay:  func(in *Instance) bool { return in.Objective == Cost },
	inType: hasCosts,
	validType: func(_ *Instance, v *VehicleType) error {
		c := cmp.Or(v.Costs, &Costs{})
		return cmp.Or(
			validateCost("fixed cost", c.Fixed), validateCost("cost of distance", c.Distance),
			validateCost("cost of driving", c.Driving), validateCost("cost of handling", c.Handling),
			validateCost("cost of duty", c.Duty))
	},
}

func validateCost(name string, cost float64) error {
	if !(cost >= 0 && cost <= maxCost) {
		return fmt.Errorf("its %s is %g; it must be from 0 to %g", name, cost, maxCost)
	}
	return nil
}
