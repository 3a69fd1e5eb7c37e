package vrp

import "fmt"

// A Rule is something that every solution must respect.
type Rule string

// The rules, each with what the fields of its [Violation] hold.
const (
	UnknownStop    Rule = "unknown-stop"     // Stop is not the index of a customer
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
)

// A Violation is one breach of a rule.
type Violation struct {
	Rule         Rule
	Route        int // index in [Solution.Routes], or -1 for OverFleet
	Stop         int // index in [Instance.Stops]
	Value, Limit float64
	Type         int // the route's, by index in [Instance.Fleet]
	Load         int // index in [Instance.Loads]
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
	default:
		return fmt.Sprintf("breaks the rule %s, with %g for a limit of %g", v.Rule, v.Value, v.Limit)
	}
}
