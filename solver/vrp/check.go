package vrp

import (
	"fmt"
	"math"
	"slices"
)

// Tolerance is how far a time or a load may pass its limit, so that the last bits of a sum decide nothing.
const Tolerance = 1e-6

// A Rule is something that every solution must respect.
type Rule string

// The rules, each with what the fields of its [Violation] hold.
const (
	UnknownStop  Rule = "unknown-stop"  // Stop is not the index of a customer
	RepeatedStop Rule = "repeated-stop" // Stop was served before
	NoRoad       Rule = "no-road"       // no road leads from the stop before to Stop
	Late         Rule = "late"          // Stop is reached at Value, after it closes at Limit
	Overloaded   Rule = "overloaded"    // the route carries Value, more than Limit
	OverFleet    Rule = "over-fleet"    // there are Value routes for Limit vehicles
)

// A Violation is one breach of a rule.
type Violation struct {
	Rule         Rule
	Route        int // index in [Solution.Routes], or -1 for OverFleet
	Stop         int // index in [Instance.Stops]
	Value, Limit float64
}

func (v Violation) String() string {
	switch route := v.Route + 1; v.Rule {
	case UnknownStop:
		return fmt.Sprintf("route %d visits %d, which is not a customer", route, v.Stop)
	case RepeatedStop:
		return fmt.Sprintf("route %d visits stop %d, which is already served", route, v.Stop)
	case NoRoad:
		return fmt.Sprintf("route %d has no road to stop %d", route, v.Stop)
	case Late:
		return fmt.Sprintf("route %d reaches stop %d at %g, after it closes at %g", route, v.Stop, v.Value, v.Limit)
	case Overloaded:
		return fmt.Sprintf("route %d carries %g, more than the capacity of %g", route, v.Value, v.Limit)
	default:
		return fmt.Sprintf("%g routes, but only %g vehicles", v.Value, v.Limit)
	}
}

// Check scores a solution from scratch and lists every rule that it breaks. It takes any solution at all, and a valid
// instance. An unserved customer breaks no rule, and counts in the score; an empty route uses no vehicle.
func Check(in *Instance, s Solution) (Score, []Violation) {
	c := checker{in: in, served: make([]bool, len(in.Stops)), score: Score{Unserved: in.Customers()}}
	for r, route := range s.Routes {
		if customers := c.checkStops(r, route); len(customers) > 0 {
			c.checkSchedule(r, customers)
		}
	}
	if in.Vehicles > 0 && c.score.Vehicles > in.Vehicles {
		c.report(Violation{Rule: OverFleet, Route: -1, Value: float64(c.score.Vehicles), Limit: float64(in.Vehicles)})
	}
	return c.score, c.violations
}

type checker struct {
	in         *Instance
	served     []bool
	score      Score
	violations []Violation
}

func (c *checker) report(v Violation) { c.violations = append(c.violations, v) }

// checkStops marks the route's customers as served, and returns the route without whatever is no customer.
func (c *checker) checkStops(r int, route []int) []int {
	known := true
	for _, stop := range route {
		switch {
		case !c.in.isCustomer(stop):
			known = false
			c.report(Violation{Rule: UnknownStop, Route: r, Stop: stop})
		case c.served[stop]:
			c.report(Violation{Rule: RepeatedStop, Route: r, Stop: stop})
		default:
			c.served[stop] = true
			c.score.Unserved--
		}
	}
	if known {
		return route
	}
	return slices.DeleteFunc(slices.Clone(route), func(stop int) bool { return !c.in.isCustomer(stop) })
}

func (c *checker) checkSchedule(r int, route []int) {
	var last Visit
	for visit := range c.in.Schedule(route) {
		closes := c.in.Stops[visit.Stop].Hours().Close
		switch {
		case last.stranded(): // times mean nothing after a missing road
		case visit.stranded():
			c.report(Violation{Rule: NoRoad, Route: r, Stop: visit.Stop})
		case visit.Start > closes+Tolerance:
			c.report(Violation{Rule: Late, Route: r, Stop: visit.Stop, Value: visit.Start, Limit: closes})
		}
		last = visit
	}
	if c.in.Capacity > 0 && last.Delivered > c.in.Capacity+Tolerance {
		c.report(Violation{Rule: Overloaded, Route: r, Value: last.Delivered, Limit: c.in.Capacity})
	}
	c.score.Vehicles++
	c.score.Distance += last.Distance
}

func (v Visit) stranded() bool { return math.IsInf(v.Arrival, 1) || math.IsInf(v.Distance, 1) }
