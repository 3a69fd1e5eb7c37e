package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// maxCoordinate keeps squared distances, and sums of distances, far from overflow.
const maxCoordinate = 1e15

// Validate reports the first thing that makes the instance meaningless or too large to plan. A stop that merely
// cannot be served is no error.
func (in *Instance) Validate() error {
	if err := cmp.Or(in.validateSize(), in.validateSettings()); err != nil {
		return err
	}
	for i := range in.Stops {
		if err := in.validateStop(&in.Stops[i]); err != nil {
			return fmt.Errorf("stop %d (%q): %w", i, in.Stops[i].ID, err)
		}
	}
	return cmp.Or(in.Distances.validate("distances", len(in.Stops)), in.Durations.validate("durations", len(in.Stops)))
}

func (in *Instance) validateSize() error {
	switch n := in.Customers(); {
	case len(in.Stops) == 0:
		return errors.New("the instance has no depot")
	case n > MaxStops:
		return fmt.Errorf("%d stops are more than the limit of %d", n, MaxStops)
	case n > MaxMatrixStops && (in.Distances != nil || in.Durations != nil):
		return fmt.Errorf("%d stops are more than the limit of %d with a matrix", n, MaxMatrixStops)
	}
	return nil
}

func (in *Instance) validateSettings() error {
	switch depot := in.Stops; {
	case math.IsNaN(in.Capacity) || in.Capacity < 0:
		return fmt.Errorf("the capacity is %g; it must be zero or more", in.Capacity)
	case in.Vehicles < 0:
		return fmt.Errorf("the fleet has %d vehicles; it must have zero (no limit) or more", in.Vehicles)
	case !isAmount(in.Speed):
		return fmt.Errorf("the speed is %g; it must be a finite number, zero or more", in.Speed)
	case in.Geometry == NoCoordinates && in.Distances == nil:
		return errors.New("the instance has neither coordinates nor distances")
	case len(depot) > 0 && (depot[0].Demand != 0 || depot[0].Service != 0):
		return errors.New("the first stop is the depot, and can have neither demand nor service time")
	}
	return cmp.Or(objectives.check(in.Objective), geometries.check(in.Geometry), roundings.check(in.Rounding))
}

func (in *Instance) validateStop(s *Stop) error {
	switch hours := s.Hours(); {
	case !(math.Abs(s.X) <= maxCoordinate && math.Abs(s.Y) <= maxCoordinate):
		return fmt.Errorf("its position (%g, %g) is not within ±%g", s.X, s.Y, maxCoordinate)
	case in.Geometry == Sphere && (math.Abs(s.X) > 180 || math.Abs(s.Y) > 90):
		return fmt.Errorf("latitude %g, longitude %g is not on Earth", s.Y, s.X)
	case !isAmount(s.Demand):
		return fmt.Errorf("its demand is %g; it must be a finite number, zero or more", s.Demand)
	case !isAmount(s.Service):
		return fmt.Errorf("its service time is %g; it must be a finite number, zero or more", s.Service)
	case !isAmount(math.Abs(hours.Open)) || math.IsNaN(hours.Close):
		return fmt.Errorf("its window from %g to %g is not a span of time", hours.Open, hours.Close)
	case hours.Close < hours.Open:
		return fmt.Errorf("it closes at %g, before it opens at %g", hours.Close, hours.Open)
	}
	return nil
}

func isAmount(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

func (m Matrix) validate(name string, n int) error {
	if m != nil && len(m) != n {
		return fmt.Errorf("the %s have %d rows for %d stops", name, len(m), n)
	}
	for from, row := range m {
		if len(row) != n {
			return fmt.Errorf("row %d of the %s has %d values for %d stops", from, name, len(row), n)
		}
		for to, value := range row {
			if from != to && (value < 0 || math.IsNaN(value)) {
				return fmt.Errorf("the %s have %g from stop %d to stop %d; it must be zero or more", name, value, from, to)
			}
		}
	}
	return nil
}
