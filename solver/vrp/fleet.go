package vrp

import (
	"errors"
	"fmt"
)

// Unlimited is a count of vehicles that no day can use up.
const Unlimited = MaxStops

// A VehicleType is some vehicles that are alike. The zero value of every field but Count is usable.
type VehicleType struct {
	// ID is the user's name for the driver or the type. The search never reads it.
	ID string
	// Count is how many there are, from 1 to [Unlimited].
	Count int
	// Start and End are depots, by index in [Instance.Stops]. Either may be [Nowhere].
	Start, End int
	// Shift bounds the departure and the end, as the windows of the two depots do. Nil means no bound of its own.
	Shift *Window
	// Capacities has a limit for each kind of load. Zero carries nothing, and +Inf anything. Nil means no limits.
	Capacities []float64
	// Skills must cover those of each stop that is served.
	Skills []string
	// Class chooses among the times of [Needs.ByClass].
	Class string

	// Profile names one of [Instance.Profiles]. Empty means the instance's own travel.
	Profile string
	// SpeedFactor divides every travel time. Zero means 1.
	SpeedFactor float64

	// Limits on one route. Zero means none. Duty runs from the departure to the end, and includes waiting and pauses.
	MaxStops                         int
	MaxDistance, MaxDriving, MaxDuty float64

	// Breaks are all taken, in this order. Rest may be nil. A type has one or the other.
	Breaks []Break
	Rest   *Rest

	// Reloads are the depots at which it may end one trip and begin the next. It unloads its pickups there, and loads
	// its deliveries, in ReloadTime. MaxTrips limits the trips of a route; zero means no limit.
	Reloads    []int
	ReloadTime float64
	MaxTrips   int

	// Overtime may be nil.
	Overtime *Overtime
	// Costs may be nil: see [Instance.Fleet].
	Costs *Costs
}

// Fleet returns the vehicle types with nothing left unsaid. There is at least one, and each has Costs: where no type
// states any, a unit of distance costs 1, and otherwise a type that states none is free. The result is for reading.
func (in *Instance) Fleet() []VehicleType {
	unstated := in.unstatedCosts()
	if len(in.Types) == 0 {
		only := VehicleType{Count: Unlimited, Costs: &unstated}
		if in.Vehicles > 0 {
			only.Count = min(in.Vehicles, Unlimited)
		}
		if in.Capacity > 0 {
			only.Capacities = []float64{in.Capacity}
		}
		return []VehicleType{only}
	}
	if !holdsAny(in.Types, func(v *VehicleType) bool { return v.Costs == nil }) {
		return in.Types
	}
	fleet := append([]VehicleType(nil), in.Types...)
	for t := range fleet {
		if fleet[t].Costs == nil {
			fleet[t].Costs = &unstated
		}
	}
	return fleet
}

var fleetRule = rule{
	name:  "vehicle types",
	inDay: func(in *Instance) bool { return len(in.Types) > 0 },
	validDay: func(in *Instance) error {
		switch {
		case len(in.Types) > MaxTypes:
			return fmt.Errorf("%d vehicle types are more than the limit of %d", len(in.Types), MaxTypes)
		case in.Vehicles < 0:
			return fmt.Errorf("the fleet has %d vehicles; it must have zero (no limit) or more", in.Vehicles)
		case len(in.Types) > 0 && (in.Capacity != 0 || in.Vehicles != 0):
			return errors.New("the instance has vehicle types, and so can have no Capacity or Vehicles of its own")
		}
		return nil
	},
	validType: func(_ *Instance, v *VehicleType) error {
		if v.Count < 1 || v.Count > Unlimited {
			return fmt.Errorf("its count is %d; it must be from 1 to %d", v.Count, Unlimited)
		}
		return nil
	},
}

// checkFleet holds the routes of each type to its count.
func (c *checker) checkFleet() {
	for t, used := range c.used {
		if count := c.fleet[t].Count; used > count {
			c.violations = append(c.violations,
				Violation{Rule: OverFleet, Route: -1, Type: t, Value: float64(used), Limit: float64(count)})
		}
	}
}
