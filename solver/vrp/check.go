package vrp

import "slices"

// Tolerance is how far a time, a load or a distance may pass its limit, so that the last bits of a sum decide nothing.
const Tolerance = 1e-6

// Check scores a solution from scratch and lists every rule that it breaks. It takes any solution at all, and a valid
// instance. An unserved customer breaks no rule, and counts in the score; an empty route uses no vehicle.
func Check(in *Instance, s Solution) (Score, []Violation) {
	c := check(in, s)
	return c.score, c.violations
}

func check(in *Instance, s Solution) *checker {
	c := newChecker(in)
	c.served, c.used = make([]bool, 1+in.Customers()), make([]int, len(c.fleet))
	for r, route := range s.Routes {
		c.route, c.Type = r, s.Type(r)
		if len(route) > 0 && (c.Type < 0 || c.Type >= len(c.fleet)) {
			c.report(Violation{Rule: UnknownType})
		} else if customers := c.checkStops(route); len(customers) > 0 {
			c.checkRoute(customers)
		}
	}
	c.checkFleet()
	lost := c.forgone(in, c.served, c.score.Vehicles)
	c.score.Priority, c.score.Unserved, c.score.Cost = lost.Priority, lost.Unserved, c.score.Cost+lost.Cost
	if len(in.Types) == 0 && in.Objective != Cost {
		c.score.Cost = 0
	}
	return c
}

type checker struct {
	in         *Instance
	fleet      []VehicleType
	used       []int // routes, by type
	served     []bool
	skills     []map[string]bool // by type, where needed
	score      Score
	violations []Violation

	// The route at hand:
	route   int // or -1 if it is in no plan
	stops   []int
	vehicle *VehicleType
	Timetable
}

func newChecker(in *Instance) *checker {
	c := &checker{in: in, fleet: in.Fleet()}
	c.bind(in)
	return c
}

func (c *checker) report(v Violation) {
	v.Route, v.Type = max(0, c.route), c.Type
	c.violations = append(c.violations, v)
}

// checkStops marks the route's customers as served, and returns the route without whatever is neither a
// customer nor a reload.
func (c *checker) checkStops(route []int) []int {
	known := true
	reloads := func(stop int) bool { return slices.Contains(c.fleet[c.Type].Reloads, stop) }
	for _, stop := range route {
		switch {
		case !c.in.isCustomer(stop) && reloads(stop):
		case !c.in.isCustomer(stop):
			known = false
			c.report(Violation{Rule: UnknownStop, Stop: stop})
		case c.served[stop]:
			c.report(Violation{Rule: RepeatedStop, Stop: stop})
		default:
			c.served[stop] = true
		}
	}
	if known {
		return route
	}
	return slices.DeleteFunc(slices.Clone(route), func(stop int) bool { return !c.in.isCustomer(stop) && !reloads(stop) })
}

func (c *checker) checkRoute(route []int) {
	c.applyRules(route)
	c.used[c.Type]++
	c.score.Vehicles++
	c.score.Distance += c.Distance
	c.score.Cost += c.Cost
}

func (c *checker) applyRules(route []int) {
	v := &c.fleet[c.Type]
	c.vehicle, c.stops = v, route
	// Nothing else reads the duty.
	c.draw(c.in, v, route, v.MaxDuty > 0 || v.Costs.Duty > 0 || v.Overtime != nil || c.in.Fairness.Duty > 0)
	for i := range rules {
		if check := rules[i].check; check != nil {
			check(c)
		}
	}
}

// A RouteChecker checks single routes, in time that does not grow with the instance. It is not safe for concurrent use.
type RouteChecker struct{ checker *checker }

// NewRouteChecker takes a valid instance.
func NewRouteChecker(in *Instance) *RouteChecker { return &RouteChecker{newChecker(in)} }

// Try reports whether a vehicle of a type can drive a route of distinct customers, at least one, and its reloads. The
// timetable may leave earlier than it needs to, and is good until the next call.
func (r *RouteChecker) Try(vehicleType int, route []int) (*Timetable, bool) {
	return &r.checker.Timetable, r.checker.try(vehicleType, route)
}

// Violations returns what the route of the last [RouteChecker.Try] breaks. It is good until the next.
func (r *RouteChecker) Violations() []Violation { return r.checker.violations }

// try draws the timetable of a route that is in no plan, and reports whether it keeps every rule.
func (c *checker) try(t int, route []int) bool {
	c.Type, c.route, c.violations = t, -1, c.violations[:0]
	c.applyRules(route)
	return len(c.violations) == 0
}
