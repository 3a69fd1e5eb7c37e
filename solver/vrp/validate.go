package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
)

// maxCoordinate keeps squared distances, and sums of distances, far from overflow.
const maxCoordinate = 1e15

// Validate reports the first thing that makes the instance meaningless or too large to plan. A stop that merely
// cannot be served is no error. What lies with particular stops or types is an [*InvalidError].
func (in *Instance) Validate() error {
	if err := cmp.Or(in.validateSize(), in.validateSettings()); err != nil {
		return err
	}
	for _, r := range rules {
		if r.validDay != nil {
			if err := r.validDay(in); err != nil {
				return err
			}
		}
	}
	for i := range in.Stops {
		if err := in.validateStop(i); err != nil {
			return flawf("%s: %v", in.stopName(i), err)
		}
	}
	for t := range in.Types {
		if err := in.validateType(&in.Types[t]); err != nil {
			return flawf("%s: %v", in.typeName(t), err)
		}
	}
	if priced := in.pricedRules(); priced != nil && in.Objective != Cost {
		return fmt.Errorf("the objective %s counts no prices, and so cannot keep %s; use the objective cost",
			in.Objective, strings.Join(priced, "; "))
	}
	return nil
}

func (in *Instance) validateSize() error {
	switch n := in.Customers(); {
	case len(in.Stops) == 0:
		return errors.New("the instance has no depot")
	case in.ExtraDepots < 0 || in.ExtraDepots >= len(in.Stops):
		return fmt.Errorf("%d stops cannot have %d extra depots among them", len(in.Stops), in.ExtraDepots)
	case in.ExtraDepots >= MaxDepots:
		return fmt.Errorf("%d depots are more than the limit of %d", 1+in.ExtraDepots, MaxDepots)
	case n > MaxStops:
		return fmt.Errorf("%d stops are more than the limit of %d", n, MaxStops)
	case n > MaxMatrixStops && len(in.tables()) > 0:
		return fmt.Errorf("%d stops are more than the limit of %d with a matrix", n, MaxMatrixStops)
	}
	return nil
}

func (in *Instance) validateSettings() error {
	switch depot := in.Stops; {
	case !isAmount(in.Speed):
		return fmt.Errorf("the speed is %g; it must be a finite number, zero or more", in.Speed)
	case in.Geometry == NoCoordinates && in.Distances == nil:
		return errors.New("the instance has neither coordinates nor distances")
	case len(depot) > 0 && (depot[0].Demand != 0 || depot[0].Service != 0):
		return errors.New("the first stop is the depot, and can have neither demand nor service time")
	}
	return cmp.Or(objectives.check(in.Objective), geometries.check(in.Geometry), roundings.check(in.Rounding))
}

func (in *Instance) validateStop(index int) (err error) {
	switch s := &in.Stops[index]; {
	case !(math.Abs(s.X) <= maxCoordinate && math.Abs(s.Y) <= maxCoordinate):
		return fmt.Errorf("its position (%g, %g) is not within ±%g", s.X, s.Y, maxCoordinate)
	case in.Geometry == Sphere && (math.Abs(s.X) > 180 || math.Abs(s.Y) > 90):
		return fmt.Errorf("latitude %g, longitude %g is not on Earth", s.Y, s.X)
	case in.IsDepot(index) && *s != Stop{ID: s.ID, X: s.X, Y: s.Y, Window: s.Window}:
		return errors.New("it is a depot, and can have only a position and a window")
	}
	for i := 0; i < len(rules) && err == nil; i++ {
		if valid := rules[i].validStop; valid != nil {
			err = valid(in, &in.Stops[index])
		}
	}
	return err
}

func (in *Instance) validateType(v *VehicleType) (err error) {
	for i := 0; i < len(rules) && err == nil; i++ {
		if valid := rules[i].validType; valid != nil {
			err = valid(in, v)
		}
	}
	return err
}

func validateAmount(name string, x float64) error {
	if !isAmount(x) {
		return fmt.Errorf("its %s is %g; it must be a finite number, zero or more", name, x)
	}
	return nil
}

func isAmount(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }
