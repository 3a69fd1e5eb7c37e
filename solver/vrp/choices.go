package vrp

import (
	"fmt"
	"slices"
	"strings"
)

// An Objective orders solutions. Under each, more priority served comes first, and then more required stops.
type Objective int

// The objectives.
const (
	Fleet    Objective = iota // fewest vehicles, then least distance
	Distance                  // least distance, with any number of vehicles that the fleet has
	Cost                      // least cost of the vehicles and the prizes forgone; then as Fleet
)

// A Geometry says what the coordinates of stops mean.
type Geometry int

// The geometries.
const (
	Plane         Geometry = iota // distances are straight lines
	Sphere                        // X is longitude, Y is latitude, and distances are great-circle kilometres
	NoCoordinates                 // X and Y mean nothing, and the instance needs Distances
)

// A Rounding is a convention for the distance between two coordinates.
type Rounding int

// The roundings.
const (
	Exact       Rounding = iota // double precision
	DIMACS                      // cut to one decimal
	Nearest                     // to the nearest whole number, a half going up
	Thousandths                 // likewise, to three decimals
)

var (
	objectives = choices[Objective]{"objective", []string{"fleet", "distance", "cost"}}
	geometries = choices[Geometry]{"geometry", []string{"plane", "sphere", "none"}}
	roundings  = choices[Rounding]{"rounding", []string{"exact", "dimacs", "nearest", "thousandths"}}
)

func (o Objective) String() string { return objectives.name(o) }
func (g Geometry) String() string  { return geometries.name(g) }
func (r Rounding) String() string  { return roundings.name(r) }

// MarshalText returns "fleet", "distance" or "cost".
func (o Objective) MarshalText() ([]byte, error) { return []byte(o.String()), objectives.check(o) }

// MarshalText returns "plane", "sphere" or "none".
func (g Geometry) MarshalText() ([]byte, error) { return []byte(g.String()), geometries.check(g) }

// MarshalText returns "exact", "dimacs", "nearest" or "thousandths".
func (r Rounding) MarshalText() ([]byte, error) { return []byte(r.String()), roundings.check(r) }

// UnmarshalText reads what MarshalText writes.
func (o *Objective) UnmarshalText(text []byte) error { return objectives.parse(o, text) }

// UnmarshalText reads what MarshalText writes.
func (g *Geometry) UnmarshalText(text []byte) error { return geometries.parse(g, text) }

// UnmarshalText reads what MarshalText writes.
func (r *Rounding) UnmarshalText(text []byte) error { return roundings.parse(r, text) }

// choices names the values of an enumeration, in order from zero.
type choices[T ~int] struct {
	kind  string
	names []string
}

func (c choices[T]) check(value T) error {
	if value < 0 || int(value) >= len(c.names) {
		return fmt.Errorf("unknown %s %d", c.kind, int(value))
	}
	return nil
}

func (c choices[T]) name(value T) string {
	if c.check(value) != nil {
		return fmt.Sprintf("%s(%d)", c.kind, int(value))
	}
	return c.names[value]
}

func (c choices[T]) parse(value *T, text []byte) error {
	i := slices.Index(c.names, strings.ToLower(string(text)))
	if i < 0 {
		return fmt.Errorf("unknown %s %q; use one of %s", c.kind, text, strings.Join(c.names, ", "))
	}
	*value = T(i)
	return nil
}
