package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// LoadKinds returns how many kinds of load there are: at least one.
func (in *Instance) LoadKinds() int { return max(1, len(in.Loads)) }

// Delivery returns the amount of a kind of load that is brought to the stop.
func (s Stop) Delivery(kind int) float64 { return s.delivery(kind) }

func (s *Stop) delivery(kind int) float64 {
	switch amounts := s.needs().Deliveries; {
	case len(amounts) > 0:
		return amounts[kind]
	case kind == 0:
		return s.Demand
	default:
		return 0
	}
}

// Pickup returns the amount of a kind of load that is taken from the stop.
func (s Stop) Pickup(kind int) float64 { return s.pickup(kind) }

func (s *Stop) pickup(kind int) float64 {
	if amounts := s.needs().Pickups; len(amounts) > 0 {
		return amounts[kind]
	}
	return 0
}

// Capacity returns the most of a kind of load that the vehicle carries, which may be +Inf.
func (v *VehicleType) Capacity(kind int) float64 {
	if len(v.Capacities) == 0 {
		return math.Inf(1)
	}
	return v.Capacities[kind]
}

// weigh works out what is aboard after each visit. Deliveries are summed twice in one order, so that no crumb of
// rounding is left aboard after the last.
func (t *Timetable) weigh(in *Instance, route []int) {
	t.Aboard = resize(t.Aboard, in.LoadKinds())
	for kind := range t.Aboard {
		var loaded, delivered, collected float64
		for _, stop := range route {
			loaded += in.Stops[stop].delivery(kind)
		}
		aboard := resize(t.Aboard[kind], len(t.Visits))
		for i, stop := range route {
			delivered, collected = delivered+in.Stops[stop].delivery(kind), collected+in.Stops[stop].pickup(kind)
			aboard[i+1] = loaded - delivered + collected
		}
		aboard[0], aboard[len(route)+1], t.Aboard[kind] = loaded, collected, aboard
	}
}

var loadRule = rule{
	name:     "several loads or pickups",
	inDay:    func(in *Instance) bool { return len(in.Loads) > 1 },
	inStop:   func(s *Stop) bool { return len(s.needs().Deliveries)+len(s.needs().Pickups) > 0 },
	validDay: validateLoads,
	validStop: func(in *Instance, s *Stop) error {
		needs := s.needs()
		if s.Demand != 0 && len(needs.Deliveries) > 0 {
			return errors.New("it has both a Demand and Deliveries")
		}
		return cmp.Or(validateAmount("demand", s.Demand),
			in.validateAmounts("deliveries", needs.Deliveries, isAmount),
			in.validateAmounts("pickups", needs.Pickups, isAmount))
	},
	validType: func(in *Instance, v *VehicleType) error {
		return in.validateAmounts("capacities", v.Capacities, func(x float64) bool { return x >= 0 })
	},
	check: func(c *checker) {
		for kind, aboard := range c.Aboard {
			if at, limit := fullest(aboard), c.vehicle.Capacity(kind); aboard[at] > limit+Tolerance {
				overload := Violation{Rule: Overloaded, Load: kind, Value: aboard[at], Limit: limit}
				if at > 0 {
					overload.Stop = c.Visits[at].Stop
				}
				c.report(overload)
			}
		}
	},
}

// fullest returns the first visit after which the most is aboard.
func fullest(aboard []float64) (at int) {
	for i, load := range aboard {
		if load > aboard[at] {
			at = i
		}
	}
	return at
}

func validateLoads(in *Instance) error {
	switch {
	case math.IsNaN(in.Capacity) || in.Capacity < 0:
		return fmt.Errorf("the capacity is %g; it must be zero or more", in.Capacity)
	case len(in.Loads) > MaxLoads:
		return fmt.Errorf("%d kinds of load are more than the limit of %d", len(in.Loads), MaxLoads)
	case len(in.Loads) > 1 && in.Capacity > 0:
		return fmt.Errorf("one Capacity cannot limit %d kinds of load; give a vehicle type its Capacities", len(in.Loads))
	}
	return nil
}

func (in *Instance) validateAmounts(name string, amounts []float64, valid func(float64) bool) error {
	if len(amounts) > 0 && len(amounts) != in.LoadKinds() {
		return fmt.Errorf("it has %d %s for %d kinds of load", len(amounts), name, in.LoadKinds())
	}
	for _, amount := range amounts {
		if !valid(amount) {
			return fmt.Errorf("one of its %s is %g; it must be a number, zero or more", name, amount)
		}
	}
	return nil
}
