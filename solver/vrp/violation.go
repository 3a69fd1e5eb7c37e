package vrp

import "fmt"

// A Rule is something that every solution must respect.
type Rule string

// The rules, each with what the fields of its [Violation] hold.
const (
	UnknownStop    Rule = "unknown-stop"     // Stop is neither a customer, nor a depot at which the type reloads
	UnknownType    Rule = "unknown-type"     // Type is not the index of a vehicle type
	RepeatedStop   Rule = "repeated-stop"    // Stop was served before
	NoRoad         Rule = "no-road"          // no road leads from the stop before to Stop
	Late           Rule = "late"             // Stop is reached at Value, after it closes at Limit
	PastShift      Rule = "past-shift"       // the route ends at Value, and the shift at Limit
	Overloaded     Rule = "overloaded"       // it carries Value of Load, more than Limit: from Stop, or if 0 the start
	Unskilled      Rule = "unskilled"        // the vehicle lacks a skill of Stop's
	TooManyStops   Rule = "too-many-stops"   // the route has Value stops, more than Limit
	TooFar         Rule = "too-far"          // its distance is Value, more than Limit
	TooMuchDriving Rule = "too-much-driving" // its driving time is Value, more than Limit
	DutyTooLong    Rule = "duty-too-long"    // its shortest duty is Value, more than Limit
	OverFleet      Rule = "over-fleet"       // there are Value routes for the Limit vehicles of Type

	Undelivered   Rule = "undelivered"     // Stop is a pickup whose delivery, Other, is not on the route
	NotPickedUp   Rule = "not-picked-up"   // Stop is a delivery whose pickup, Other, is not on the route before it
	RideTooLong   Rule = "ride-too-long"   // the shipment from Other to Stop is aboard for Value, more than Limit
	NoBreak       Rule = "no-break"        // no timetable has room for the breaks
	NoRest        Rule = "no-rest"         // no timetable has room for the rests
	EmptyTrip     Rule = "empty-trip"      // no customer is served before or after the reload at Stop
	TooManyTrips  Rule = "too-many-trips"  // the route has Value trips, more than Limit
	Parted        Rule = "parted"          // Stop must be on one route with Other
	SecondOfGroup Rule = "second-of-group" // Stop is served as well as Other, of the same group
	NotFirst      Rule = "not-first"       // Stop must be the first of its route
	NotLast       Rule = "not-last"        // Stop must be the last
	MixedGoods    Rule = "mixed-goods"     // the goods of Stop may not ride with those of Other
	AfterBackhaul Rule = "after-backhaul"  // Stop has a delivery, and follows the backhaul at Other
	OnlyBackhauls Rule = "only-backhauls"  // the trip with the backhaul at Stop delivers nothing
	LockedAway    Rule = "locked-away"     // Stop is locked to the type Other, which may be NoType
	HeadMoved     Rule = "head-moved"      // Stop is locked to be number Value on the route
	OutOfOrder    Rule = "out-of-order"    // Stop is locked to come before Other
	PastReload    Rule = "past-reload"     // the goods of Stop are aboard, and it follows a reload
)

// A Violation is one breach of a rule.
type Violation struct {
	Rule         Rule
	Route        int // index in [Solution.Routes], or -1 for OverFleet
	Stop         int // index in [Instance.Stops]
	Value, Limit float64
	Type         int // the route's, by index in [Instance.Fleet]
	Load         int // index in [Instance.Loads]
	Other        int // the second stop, or type, that a rule speaks of
}

func (v Violation) String() string {
	if v.Rule == OverFleet {
		return fmt.Sprintf("%g routes, but only %g vehicles", v.Value, v.Limit)
	}
	return fmt.Sprintf("route %d %s", v.Route+1, v.fault())
}

func (v Violation) fault() string {
	switch v.Rule {
	case UnknownStop:
		return fmt.Sprintf("visits %d, which is not a customer", v.Stop)
	case UnknownType:
		return fmt.Sprintf("has type %d, which is not in the fleet", v.Type)
	case RepeatedStop:
		return fmt.Sprintf("visits stop %d, which is already served", v.Stop)
	case NoRoad:
		return fmt.Sprintf("has no road to stop %d", v.Stop)
	case Late:
		return fmt.Sprintf("reaches stop %d at %g, after it closes at %g", v.Stop, v.Value, v.Limit)
	case PastShift:
		return fmt.Sprintf("ends at %g, after its shift does at %g", v.Value, v.Limit)
	case Overloaded:
		return fmt.Sprintf("carries %g, more than the capacity of %g", v.Value, v.Limit)
	case Unskilled:
		return fmt.Sprintf("lacks a skill that stop %d needs", v.Stop)
	case LockedAway:
		return fmt.Sprintf("visits stop %d, which is locked to type %d", v.Stop, v.Other)
	default:
		return "breaks the rule " + string(v.Rule) + v.details()
	}
}

func (v Violation) details() (text string) {
	if v.Stop != 0 {
		text = fmt.Sprintf(" at stop %d", v.Stop)
	}
	if v.Other != 0 {
		text += fmt.Sprintf(", with regard to stop %d", v.Other)
	}
	if v.Limit != 0 {
		text += fmt.Sprintf(", with %g for a limit of %g", v.Value, v.Limit)
	}
	return text
}
