package vrp

import "slices"

// A Cause is why a customer is unserved.
type Cause string

// The causes, each with what the fields of its [Omission] hold. Where vehicles differ, NoSkill speaks of those that the
// locks allow, each cause after it of those that also have the stop's skills, and each after TooHeavy of those that can
// also carry it.
const (
	LockedOut   Cause = "locked-out"   // it is locked to no vehicle, or must go with a stop that is
	GroupLocked Cause = "group-locked" // Other, of its group, is locked to a vehicle, so no other of the group is served

	NoSkill       Cause = "no-skill"        // no vehicle has all its skills
	TooHeavy      Cause = "too-heavy"       // it takes room for Value of Load, and the largest capacity is Limit
	NoRoadThere   Cause = "no-road-there"   // no road leads to it, even by way of other stops
	NoRoadBack    Cause = "no-road-back"    // no road leads from it to the depot
	ClosesTooSoon Cause = "closes-too-soon" // no vehicle arrives before Value, and it closes at Limit
	NoReturn      Cause = "no-return"       // service cannot end before Value, and the way back must start by Limit
	OutOfReach    Cause = "out-of-reach"    // no vehicle can serve it within its shift and limits: see Breach

	ReleasedLate Cause = "released-late" // its goods are ready at Value, and would have to leave by Limit
	LongRide     Cause = "long-ride"     // its shipment, with Other, is aboard for at least Value, and may be for Limit
	NoPause      Cause = "no-pause"      // no vehicle can serve it and take its pauses: Breach is NoBreak or NoRest
	LoneBackhaul Cause = "lone-backhaul" // it is a backhaul, and no vehicle has a delivery to make on the same trip
	TiedToOther  Cause = "tied-to-other" // it must go with Other, which has a proved cause of its own

	BrokenHead   Cause = "broken-head"  // it is locked to a vehicle whose locked head, on its own, breaks Breach
	Unprofitable Cause = "unprofitable" // its prize, Limit, does not pay the least that it adds to this plan, Value
	NoVehicle    Cause = "no-vehicle"   // Limit vehicles could serve it alone, and Value of them are in use
	NoDetour     Cause = "no-detour"    // it cannot be served alone, but perhaps by way of other stops
	NotPlanned   Cause = "not-planned"  // a free vehicle could serve it alone; or its prize pays at some place
)

// Proved reports whether the cause shows that no plan at all can serve the customer.
func (c Cause) Proved() bool {
	return slices.Contains([]Cause{
		LockedOut, GroupLocked, NoSkill, TooHeavy, NoRoadThere, NoRoadBack, ClosesTooSoon, NoReturn, OutOfReach,
		ReleasedLate, LongRide, NoPause, LoneBackhaul, TiedToOther,
	}, c)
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
	// much; for NoDetour on the direct trip, where it may be of any rule, and at another stop. A plain day has none.
	Breach Violation

	// Other is the second stop that a cause speaks of.
	Other int
	// With, if it is not zero, says that the cause is of this stop and so many others as a whole: the rest of its
	// shipment, set or head. Skills, loads and prizes are then those of them all, and "alone" means with just them.
	With int
	// Locked says that the cause speaks only of Type, to which the stop is locked.
	Locked bool
	Type   int
}

// Explain gives a cause for each customer that the solution leaves out, in rising order.
//
// Its work is bounded. On a day of thousands of stops, a cause may therefore stay unproved, and a stop with a prize is
// tried only on the routes nearest to it, on their trips or on a new one at either end. Prizes count only under [Cost]:
// under another objective, what an Unprofitable stop adds is distance, and its Limit is zero.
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
