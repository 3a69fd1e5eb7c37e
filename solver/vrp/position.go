package vrp

// A Position is where on its route a customer must be.
type Position int

// The positions.
const (
	Anywhere Position = iota
	First
	Last
)

var positions = choices[Position]{"position", []string{"anywhere", "first", "last"}}

func (p Position) String() string { return positions.name(p) }

// MarshalText returns "anywhere", "first" or "last".
func (p Position) MarshalText() ([]byte, error) { return []byte(p.String()), positions.check(p) }

// UnmarshalText reads what MarshalText writes.
func (p *Position) UnmarshalText(text []byte) error { return positions.parse(p, text) }

var positionRule = rule{
	name:      "first or last stops",
	inStop:    func(s *Stop) bool { return s.needs().Position != Anywhere },
	validStop: func(_ *Instance, s *Stop) error { return positions.check(s.needs().Position) },
	validDay:  validatePositions,
	check: func(c *checker) {
		for i, stop := range c.stops {
			if needs := c.in.Stops[stop].Needs; needs == nil {
				continue
			} else if needs.Position == First && i > 0 {
				c.report(Violation{Rule: NotFirst, Stop: stop})
			} else if needs.Position == Last && i < len(c.stops)-1 {
				c.report(Violation{Rule: NotLast, Stop: stop})
			}
		}
	},
}

func validatePositions(in *Instance) error {
	position := func(stop int) Position { return in.Stops[stop].needs().Position }
	for _, s := range in.Shipments {
		if position(s.Pickup) == Last {
			return flawf("%s must be last, but its delivery, %s, follows it", in.stopName(s.Pickup), in.stopName(s.Delivery))
		}
		if position(s.Delivery) == First {
			return flawf("%s must be first, but follows its pickup, %s", in.stopName(s.Delivery), in.stopName(s.Pickup))
		}
	}
	if len(in.Together) == 0 {
		return nil
	}
	for _, bundle := range in.bundles() {
		taken := map[Position]int{}
		for _, stop := range bundle {
			if rival := taken[position(stop)]; rival != 0 && position(stop) != Anywhere {
				return flawf("%s and %s must share a vehicle, and both be %s",
					in.stopName(rival), in.stopName(stop), position(stop))
			}
			taken[position(stop)] = stop
		}
	}
	return nil
}
