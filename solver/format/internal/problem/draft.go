package problem

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// A Draft is a plan as its file has it.
type Draft struct {
	Routes   []DraftRoute
	Unserved []string // the ids that it says are left out
}

// A DraftRoute is a route under the name that its file gives it.
type DraftRoute struct {
	Name    string
	Vehicle string // as [Problem.VehicleNames] gives it; if empty, Name is tried
	Type    *int   // the vehicle's type, where the file tells it by other means than a name
	Stops   []DraftStop
}

// A DraftStop is a stop on a route, which may be none of the problem's.
type DraftStop struct {
	ID     string
	Line   int
	Stop   int    // its index in the problem once matched, or 0 if it is neither a customer nor a reload
	Reload bool   // it is a depot, at which the route's vehicle may reload
	Facts  *Facts // nil if the file has none
}

// Known reports whether the stop is matched to a customer or a reload.
func (s *DraftStop) Known() bool { return s.Stop != 0 || s.Reload }

// Facts are what a plan recorded of a stop. Each is nil if the plan does not say.
type Facts struct {
	X, Y, Demand, Service, Opens, Closes *float64
	Deliveries, Pickups                  []float64 // by kind of load
	Shipment                             *Consignment
	Start                                *Reading // of the work
}

// RouteNamed returns the route of that name, which it adds if the index of names has none.
func (d *Draft) RouteNamed(name string, index map[string]int) *DraftRoute {
	if _, known := index[name]; !known {
		index[name], d.Routes = len(d.Routes), append(d.Routes, DraftRoute{Name: name})
	}
	return &d.Routes[index[name]]
}

// Types returns the vehicle type of each route, or -1 for one whose vehicle is not in the fleet. A route that names no
// vehicle has the fleet's only type.
func (d *Draft) Types(p *Problem) []int {
	index, types := p.TypeIndex(), make([]int, len(d.Routes))
	for r, route := range d.Routes {
		switch t, found := index.Find(cmp.Or(route.Vehicle, route.Name)); {
		case route.Type != nil && (*route.Type < 0 || *route.Type >= len(p.Instance.Types)):
			types[r] = -1
		case route.Type != nil:
			types[r] = *route.Type
		case found:
			types[r] = t
		case route.Vehicle != "" || len(p.Instance.Types) > 1:
			types[r] = -1
		}
	}
	return types
}

// Label returns the route's name for a message.
func (r DraftRoute) Label() string {
	if strings.Trim(r.Name, "0123456789") == "" && r.Name != "" {
		return r.Name
	}
	return phrase.Quote(r.Name)
}

// Named returns the fact that plans give under a key or a heading, or nil.
func (f *Facts) Named(name string) **float64 {
	switch name {
	case "x", "lon":
		return &f.X
	case "y", "lat":
		return &f.Y
	case "demand":
		return &f.Demand
	case "service":
		return &f.Service
	case "open":
		return &f.Opens
	case "close":
		return &f.Closes
	}
	return nil
}

// SameShipment reports whether a stop's shipment, given the instance's ties, is still any that a plan recorded.
func (p *Problem) SameShipment(ties []vrp.Tie, stop int, f *Facts) bool {
	if f == nil || f.Shipment == nil {
		return true
	}
	return ties != nil && reflect.DeepEqual(p.Consignment(ties[stop].Shipment), f.Shipment)
}

// Agrees reports whether a stop is still as a plan recorded it, as far as a route sheet's rounding can tell.
func (p *Problem) Agrees(index int, f *Facts) bool {
	if f == nil {
		return true
	}
	stop := p.Instance.Stops[index]
	same := func(then *float64, now float64) bool { return then == nil || math.Abs(*then-now) < 1e-6 }
	sameTime := func(then *float64, now float64) bool {
		if then == nil || *then == now {
			return true
		}
		if p.Clock.Used {
			return math.Abs(math.Remainder(*then-now, MinutesPerDay)) < 0.01
		}
		return math.Abs(*then-now) < 0.01
	}
	sameAmounts := func(then []float64, now func(int) float64) bool {
		return then == nil || slices.EqualFunc(then, p.byKind(now), func(a, b float64) bool { return same(&a, b) })
	}
	sameWindow := func(w vrp.Window) bool { return sameTime(f.Opens, w.Open) && sameTime(f.Closes, w.Close) }
	sameService := sameTime(f.Service, stop.Service)
	if stop.Needs != nil {
		for _, own := range stop.Needs.ByClass {
			sameService = sameService || sameTime(f.Service, own.Service)
		}
	}
	return same(f.X, stop.X) && same(f.Y, stop.Y) && same(f.Demand, stop.Delivery(0)) && sameService &&
		sameAmounts(f.Deliveries, stop.Delivery) && sameAmounts(f.Pickups, stop.Pickup) &&
		slices.ContainsFunc(StatedWindows(&stop), sameWindow)
}
