package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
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

// Brings reports whether any goods are brought to the stop from a depot.
func (s Stop) Brings() bool { return s.Demand > 0 || slices.ContainsFunc(s.needs().Deliveries, isSome) }

// Takes reports whether any goods are taken from the stop to a depot.
func (s Stop) Takes() bool { return slices.ContainsFunc(s.needs().Pickups, isSome) }

func isSome(amount float64) bool { return amount > 0 }

// Capacity returns the most of a kind of load that the vehicle carries, which may be +Inf.
func (v *VehicleType) Capacity(kind int) float64 {
	if len(v.Capacities) == 0 {
		return math.Inf(1)
	}
	return v.Capacities[kind]
}

// weigh works out what is aboard after each visit.
func (t *Timetable) weigh(in *Instance, route []int) {
	t.Aboard = resize(t.Aboard, in.LoadKinds())
	for kind := range t.Aboard {
		t.Aboard[kind] = resize(t.Aboard[kind], len(t.Visits))
		for first, last := range in.trips(route) {
			weighTrip(in, route[first:last-1], kind, t.Aboard[kind][first:last+1])
		}
		if len(in.Shipments) > 0 {
			t.weighShipments(route, kind)
		}
	}
}

// weighTrip sums deliveries twice in one order, so that no crumb of rounding is left aboard after the last.
func weighTrip(in *Instance, trip []int, kind int, aboard []float64) {
	var loaded, delivered, collected float64
	for _, stop := range trip {
		loaded += in.Stops[stop].delivery(kind)
	}
	for i, stop := range trip {
		delivered, collected = delivered+in.Stops[stop].delivery(kind), collected+in.Stops[stop].pickup(kind)
		aboard[i+1] = loaded - delivered + collected
	}
	aboard[0], aboard[len(trip)+1] = loaded, collected
}

// weighShipments adds them to what is aboard. A delivery that was not picked up takes nothing off.
func (t *Timetable) weighShipments(route []int, kind int) {
	aboard, shipped, open := t.Aboard[kind], 0.0, 0
	for i, stop := range route {
		switch s := t.ties[stop].Shipment; {
		case s == nil:
		case s.Pickup == stop:
			shipped, open = shipped+s.Amount(kind), open+1
		case t.visitTo(s.Pickup, route) > 0 && t.places[s.Pickup] <= i:
			if shipped, open = shipped-s.Amount(kind), open-1; open == 0 {
				shipped = 0
			}
		}
		aboard[i+1] += shipped
	}
	aboard[len(route)+1] += shipped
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
