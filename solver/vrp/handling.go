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
func (s Stop) Handling(class string) Handling { return s.handling(class) }

func (s *Stop) handling(class string) Handling {
	if s.Needs != nil {
		if h, own := s.Needs.ByClass[class]; own {
			return h
		}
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

// sharedPlaces reports for each stop whether it is at the same place as another.
func (in *Instance) sharedPlaces() []bool {
	shared, first := make([]bool, len(in.Stops)), map[[2]float64]int{}
	for stop := range in.Stops {
		at := [2]float64{in.Stops[stop].X, in.Stops[stop].Y}
		if in.Places != nil {
			at = [2]float64{float64(in.Places[stop])}
		}
		if other, seen := first[at]; !seen {
			first[at] = stop
		} else if in.SamePlace(stop, other) {
			shared[stop], shared[other] = true, true
		}
	}
	return shared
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
