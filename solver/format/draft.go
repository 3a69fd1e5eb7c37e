package format

import (
	"math"
	"strings"
)

// A draft is a plan as its file has it.
type draft struct {
	routes   []draftRoute
	unserved []string // the ids that it says are left out
}

type draftRoute struct {
	name  string
	stops []draftStop
}

type draftStop struct {
	id    string
	line  int
	stop  int    // its index in the problem once matched, or 0 if it is no customer
	facts *facts // nil if the file has none
}

// facts are what a plan recorded of a stop. Each is nil if the plan does not say.
type facts struct {
	x, y, demand, service, opens, closes *float64
}

// routeNamed returns the route of that name, which it adds if the index of names has none.
func (d *draft) routeNamed(name string, index map[string]int) *draftRoute {
	if _, known := index[name]; !known {
		index[name], d.routes = len(d.routes), append(d.routes, draftRoute{name: name})
	}
	return &d.routes[index[name]]
}

func (r draftRoute) label() string {
	if strings.Trim(r.name, "0123456789") == "" && r.name != "" {
		return r.name
	}
	return quote(r.name)
}

// named returns the fact that plans give under a key or a heading, or nil.
func (f *facts) named(name string) **float64 {
	switch name {
	case "x", "lon":
		return &f.x
	case "y", "lat":
		return &f.y
	case "demand":
		return &f.demand
	case "service":
		return &f.service
	case "open":
		return &f.opens
	case "close":
		return &f.closes
	}
	return nil
}

// agrees reports whether a stop is still as a plan recorded it, as far as a route sheet's rounding can tell.
func (p *Problem) agrees(index int, f *facts) bool {
	if f == nil {
		return true
	}
	stop := p.Instance.Stops[index]
	same := func(then *float64, now float64) bool { return then == nil || math.Abs(*then-now) < 1e-6 }
	sameTime := func(then *float64, now float64) bool {
		if then == nil || *then == now {
			return true
		}
		if p.clock.used {
			return math.Abs(math.Remainder(*then-now, minutesPerDay)) < 0.01
		}
		return math.Abs(*then-now) < 0.01
	}
	return same(f.x, stop.X) && same(f.y, stop.Y) && same(f.demand, stop.Demand) && sameTime(f.service, stop.Service) &&
		sameTime(f.opens, stop.Hours().Open) && sameTime(f.closes, stop.Hours().Close)
}
