package report

import (
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// A Plan is a solution with its timetables, as the page draws it.
type Plan struct {
	Distance  float64    `json:"distance"`
	Cost      float64    `json:"cost"`
	Forgone   float64    `json:"forgone"`
	Penalties float64    `json:"penalties"`
	Lateness  string     `json:"lateness,omitempty"`
	Hours     *hours     `json:"hours,omitempty"`
	Routes    []route    `json:"routes"`
	Unserved  []unserved `json:"unserved"`
	Breaches  []breach   `json:"breaches"`
}

// A route is a timetable, which the scripts read under its Go names, and the words for it.
type route struct {
	vrp.Timetable
	Vehicle string  `json:"vehicle"` // as plans have it
	Name    string  `json:"name"`
	Clocks  []clock `json:"clocks"`
	Breaks  []pause `json:"pauses"`
	Hours   *hours  `json:"hours,omitempty"`
	// Unpaid is the penalties, which Cost is without.
	Unpaid float64 `json:"penalties"`
	Late   string  `json:"lateness,omitempty"`
	// Roads has the line that leads to each visit, if the route has been drawn.
	Roads [][][2]float64 `json:"roads,omitempty"`
}

type unserved struct {
	Stop   int    `json:"stop"`
	Reason string `json:"reason"`
}

type breach struct {
	Rule  vrp.Rule `json:"rule"`
	Route int      `json:"route"`
	Stop  int      `json:"stop"`
	Value float64  `json:"value"`
	Limit float64  `json:"limit"`
	Words string   `json:"words"`
}

// NoPlan is what the page shows before the first solution: no stop is served, and none is given up.
func NoPlan() Plan { return Plan{Routes: []route{}, Unserved: []unserved{}, Breaches: []breach{}} }

// NewPlan takes a solution that can be driven: its stops and types are the problem's, and each leg has a road.
func NewPlan(p *format.Problem, s vrp.Solution) Plan {
	s = s.Compact()
	score, violations := p.Check(s)
	timetables, names, bill := p.Timetables(s), p.VehicleNames(s), p.Bill(s)
	plan := Plan{
		Distance: score.Distance, Cost: bill.Cost, Forgone: bill.Forgone, Penalties: bill.Penalties,
		Lateness: excess(p, bill.Lateness),
		Routes:   convert(timetables, func(r int, t vrp.Timetable) route { return newRoute(p, t, names[r]) }),
		Unserved: convert(p.Unserved(s), func(_ int, u format.Unserved) unserved { return unserved{u.Stop, u.Reason} }),
		Breaches: convert(violations, func(_ int, v vrp.Violation) breach {
			return breach{Rule: v.Rule, Route: v.Route, Stop: v.Stop, Value: v.Value, Limit: v.Limit, Words: p.Describe(v)}
		}),
	}
	if slices.ContainsFunc(timetables, timed) {
		plan.Hours = newHours(p, timetables...)
		for r, t := range timetables {
			plan.Routes[r].Hours = newHours(p, t)
		}
	}
	return plan
}

func newRoute(p *format.Problem, t vrp.Timetable, vehicle string) route {
	r := route{Timetable: t, Unpaid: t.Charges.Penalties(), Late: excess(p, t.Lateness), Roads: p.Lines(t)}
	r.Vehicle, r.Name, r.Cost = vehicle, RouteName(p, vehicle), max(0, r.Cost-r.Unpaid)
	r.Breaks = convert(t.Pauses, func(_ int, taken vrp.Pause) pause { return newPause(p, t.Type, taken) })
	r.Clocks = convert(t.Visits, func(_ int, v vrp.Visit) clock { return newClock(p, v) })
	for i := range r.Visits {
		v := &r.Visits[i]
		shorten(&v.Arrival, &v.Start, &v.Departure, &v.Delivered, &v.Distance)
		for _, aboard := range r.Aboard {
			shorten(&aboard[i])
		}
	}
	return r
}

// RouteName returns what the pages call the route of a vehicle.
func RouteName(p *format.Problem, vehicle string) string {
	switch {
	case len(p.Instance.Types) == 0:
		return "Route " + vehicle
	case strings.Trim(vehicle, "0123456789 ") == "": // a bare number would be taken for the route's
		return "Vehicle " + vehicle
	}
	return vehicle
}

// shorten drops the digits that no one will see, which would double the size of the page.
func shorten(figures ...*float64) {
	for _, x := range figures {
		*x = math.Round(*x*1e6) / 1e6
	}
}
