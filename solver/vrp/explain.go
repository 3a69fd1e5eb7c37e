package vrp

import "slices"

// A Cause is why a customer is unserved.
type Cause string

// The causes, each with what the fields of its [Omission] hold. Where vehicles differ, each cause after NoSkill speaks
// of those that have the stop's skills, and each after TooHeavy of those that can also carry it.
const (
	NoSkill       Cause = "no-skill"        // no vehicle has all its skills
	TooHeavy      Cause = "too-heavy"       // it delivers or picks up Value of Load, and the largest capacity is Limit
	NoRoadThere   Cause = "no-road-there"   // no road leads to it, even by way of other stops
	NoRoadBack    Cause = "no-road-back"    // no road leads from it to the depot
	ClosesTooSoon Cause = "closes-too-soon" // no vehicle arrives before Value, and it closes at Limit
	NoReturn      Cause = "no-return"       // service cannot end before Value, and the way back must start by Limit
	OutOfReach    Cause = "out-of-reach"    // no vehicle can serve it within its shift and limits: see Breach
	Unprofitable  Cause = "unprofitable"    // its prize, Limit, does not pay the least that it adds to this plan, Value
	NoVehicle     Cause = "no-vehicle"      // Limit vehicles could serve it alone, and Value of them are in use
	NoDetour      Cause = "no-detour"       // it cannot be served alone, but perhaps by way of other stops
	NotPlanned    Cause = "not-planned"     // a free vehicle could serve it alone; or its prize pays at some place
)

// Proved reports whether the cause shows that no plan at all can serve the customer.
func (c Cause) Proved() bool {
	return slices.Contains([]Cause{TooHeavy, NoRoadThere, NoRoadBack, ClosesTooSoon, NoReturn, NoSkill, OutOfReach}, c)
}

// An Omission is a customer that a solution leaves out, and why.
type Omission struct {
	Stop         int // index in [Instance.Stops]
	Cause        Cause
	Value, Limit float64
	Load         int // index in [Instance.Loads]
	// Jointly says of TooHeavy that each load fits some vehicle, but none fits all. Limit is then the largest capacity
	// among the vehicles that carry the kinds before Load.
	Jointly bool
	// Breach is what the type that comes nearest would break: for OutOfReach on any route with the stop, by at least so
	// much; for NoDetour on the direct trip. A plain day has none.
	Breach Violation
}

// Explain gives a cause for each customer that the solution leaves out, in rising order.
//
// Its work is bounded. On a day of thousands of stops, a cause may therefore stay unproved, and a stop with a prize is
// tried only on the routes nearest to it. Prizes count only under [Cost]: under another objective, what an
// Unprofitable stop adds is distance, and its Limit is zero.
func (in *Instance) Explain(s Solution) []Omission {
	switch unserved := in.Unserved(s); {
	case len(unserved) == 0:
		return nil
	case in.Plain():
		return in.explainPlain(s, unserved)
	default:
		return in.explainRich(s, unserved, maxBoundLegs)
	}
}
