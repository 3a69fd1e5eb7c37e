package vrp

// Backhauls says where on a trip the customers may be whose [Needs.Pickups] go back to the depot.
type Backhauls int

// The rules for backhauls.
const (
	MixedIn         Backhauls = iota // anywhere
	AfterDeliveries                  // after every customer to whom goods are brought from the depot
	NeverAlone                       // likewise, and there must be such a customer
)

var backhauls = choices[Backhauls]{"rule for backhauls", []string{"mixed", "after-deliveries", "never-alone"}}

func (b Backhauls) String() string { return backhauls.name(b) }

// MarshalText returns "mixed", "after-deliveries" or "never-alone".
func (b Backhauls) MarshalText() ([]byte, error) { return []byte(b.String()), backhauls.check(b) }

// UnmarshalText reads what MarshalText writes.
func (b *Backhauls) UnmarshalText(text []byte) error { return backhauls.parse(b, text) }

var backhaulRule = rule{
	name:     "deliveries before backhauls",
	inDay:    func(in *Instance) bool { return in.Backhauls != MixedIn },
	validDay: func(in *Instance) error { return backhauls.check(in.Backhauls) },
	check: func(c *checker) {
		if c.in.Backhauls == MixedIn {
			return
		}
		for first, last := range c.in.trips(c.stops) {
			c.checkBackhauls(c.stops[first : last-1])
		}
	},
}

func (c *checker) checkBackhauls(trip []int) {
	backhaul, delivers := 0, false
	for _, stop := range trip {
		s := &c.in.Stops[stop]
		if delivers = delivers || s.Brings(); backhaul != 0 && s.Brings() {
			c.report(Violation{Rule: AfterBackhaul, Stop: stop, Other: backhaul})
		}
		if backhaul == 0 && s.Takes() {
			backhaul = stop
		}
	}
	if backhaul != 0 && !delivers && c.in.Backhauls == NeverAlone {
		c.report(Violation{Rule: OnlyBackhauls, Stop: backhaul})
	}
}
