package vrp

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Handling is the time that a vehicle spends at a stop.
type Handling struct {
	Setup, Service float64
}

// Handling returns the stop's times for vehicles of a class.
func (s Stop) Handling(class string) Handling {
	if h, own := s.needs().ByClass[class]; own {
		return h
	}
	return Handling{s.Setup, s.Service}
}

// SamePlace reports whether two stops have one of [Instance.Places] or, without those, the same coordinates.
func (in *Instance) SamePlace(a, b int) bool {
	switch {
	case a == Nowhere || b == Nowhere:
		return false
	case in.Places != nil:
		return in.Places[a] == in.Places[b]
	case in.Geometry == NoCoordinates:
		return a == b
	default:
		return in.Stops[a].X == in.Stops[b].X && in.Stops[a].Y == in.Stops[b].Y
	}
}

var handlingRule = rule{
	name:   "setup, or service by vehicle",
	inStop: func(s *Stop) bool { return s.Setup != 0 || len(s.needs().ByClass) > 0 },
	validStop: func(_ *Instance, s *Stop) error {
		byClass := s.needs().ByClass
		if len(byClass) > MaxTypes {
			return fmt.Errorf("its times for %d classes are more than the limit of %d", len(byClass), MaxTypes)
		}
		if len(byClass) > 0 {
			for _, class := range slices.Sorted(maps.Keys(byClass)) {
				if err := byClass[class].validate(); err != nil {
					return fmt.Errorf("for class %q, %w", class, err)
				}
			}
		}
		return Handling{s.Setup, s.Service}.validate()
	},
}

func (h Handling) validate() error {
	return cmp.Or(validateAmount("service time", h.Service), validateAmount("setup time", h.Setup))
}
