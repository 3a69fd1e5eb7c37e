package vrp

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// addVehicles gives each route of the old plan a type of its own, and keeps the idle vehicles in their types.
func (p *replanner) addVehicles(plan []Timetable) error {
	fleet := slices.Clone(p.day.Fleet())
	for t := 0; t < len(fleet) && !p.day.statesCosts(); t++ {
		fleet[t].Costs = nil
	}
	for r := range plan {
		v, broken := &fleet[plan[r].Type], slices.Contains(p.BrokenDown, r)
		if v.Count != Unlimited && (broken || len(plan[r].Visits) > 0) {
			v.Count--
		}
		if err := p.addRoute(*v, Standing{Type: plan[r].Type, Route: r, BrokenDown: broken}, &plan[r]); err != nil {
			return err
		}
	}
	for t, v := range fleet {
		if v.Count > 0 {
			p.addIdle(v, Standing{Type: t, Route: -1}, nil)
		}
	}
	switch n := len(p.Vehicles); {
	case n == 0:
		return errors.New("no vehicle is under way, and none can leave any more")
	case n > MaxTypes:
		return fmt.Errorf("the routes and the types of the idle vehicles are %d, more than the limit of %d", n, MaxTypes)
	}
	return nil
}

func (p *replanner) addRoute(v VehicleType, s Standing, t *Timetable) error {
	switch v.Count = 1; {
	case len(t.Visits) == 0:
	case s.BrokenDown:
		p.addBroken(v, s, t)
	case p.past(t.Visits[0].Departure):
		return p.addUnderWay(v, s, t)
	default:
		p.addIdle(v, s, t.stops(len(t.Visits)-2))
	}
	return nil
}

// stops returns the route up to a visit.
func (t *Timetable) stops(last int) (route []int) {
	for _, visit := range t.Visits[1 : last+1] {
		route = append(route, visit.Stop)
	}
	return route
}

// addType takes a route whose first so many stops are its locked head.
func (p *replanner) addType(v VehicleType, s Standing, route []int, head int) {
	t := len(p.Vehicles)
	for _, stop := range route {
		if !p.day.isCustomer(stop) {
			continue
		}
		if p.planned[stop] = t; p.grips[stop] == pinned {
			s.Kept++
		} else if p.grips[stop] == carried {
			s.Aboard++
		}
	}
	p.Instance.Types, p.Vehicles = append(p.Instance.Types, v), append(p.Vehicles, s)
	p.routes, p.heads = append(p.routes, route), append(p.heads, route[:head:head])
	if len(route) > 0 {
		p.Start.Routes, p.Start.Types = append(p.Start.Routes, slices.Clone(route)), append(p.Start.Types, t)
	}
}

// addIdle adds vehicles that have not left, if they still can.
func (p *replanner) addIdle(v VehicleType, s Standing, route []int) {
	departure, end := p.day.Hours(&v)
	v.Shift = shiftFrom(max(p.Now, departure.Open), v.Shift)
	if v.Shift.Open <= v.Shift.Close && p.Now <= min(departure.Close, end.Close) && p.day.fitBreaks(&v) == nil {
		p.addType(v, s, route, 0)
	} else if !slices.Contains(p.Grounded, s.Type) {
		p.Grounded = append(p.Grounded, s.Type)
	}
}

func shiftFrom(opening float64, shift *Window) *Window {
	if shift == nil {
		return &Window{opening, math.Inf(1)}
	}
	return &Window{opening, shift.Close}
}

// addBroken adds a vehicle that ends at the last customer whom it has begun to serve, if there is one.
func (p *replanner) addBroken(v VehicleType, s Standing, t *Timetable) {
	last := len(t.Visits) - 2
	for last > 0 && (t.Visits[last].Reload || !p.past(t.Visits[last].Start)) {
		last--
	}
	if last == 0 {
		return
	}
	if p.past(t.end().Start) && t.end().Stop != Nowhere { // it was home already
		v.Breaks = p.takenBreaks(v.Breaks, t, last+1)
	} else {
		v.Breaks, v.End = p.takenBreaks(v.Breaks, t, last), Nowhere
	}
	route := p.pinVisits(&v, t, last, false)
	v.MaxStops = p.countCustomers(route)
	p.addType(v, s, route, last)
}

func (p *replanner) countCustomers(route []int) int {
	return len(slices.DeleteFunc(slices.Clone(route), func(stop int) bool { return !p.day.isCustomer(stop) }))
}

func (p *replanner) addUnderWay(v VehicleType, s Standing, t *Timetable) error {
	end := len(t.Visits) - 1
	next := 1 // the visit that the vehicle is at, or is driving to
	for next < end && p.past(t.Visits[next].Departure) {
		next++
	}
	if !p.pinBreaks(&v, t) {
		return &PastError{Violation{Rule: NoBreak, Route: s.Route, Type: s.Type}}
	}
	fixed, head := min(next, end-1), min(next, end-1)
	switch visit := &t.Visits[next]; { // a head cannot end with a reload
	case visit.Reload && p.past(visit.Start):
		fixed, head = next+1, next+1
	case visit.Reload:
		fixed, head, p.grips[t.Visits[next+1].Stop] = next-1, next+1, awaited
	}
	homebound := next == end && slices.Contains(v.Reloads, v.End)
	route := append(p.pinVisits(&v, t, fixed, homebound), t.stops(end - 1)[fixed:]...)
	if homebound {
		p.homebound[len(p.Vehicles)] = true
	} else if next == end {
		v.MaxStops = t.Customers()
	}
	for i := head + 1; i < end && fixed == head && !t.Visits[i].Reload; i++ {
		if stop := t.Visits[i].Stop; p.fromDepot(stop) {
			p.grips[stop] = carried
		}
	}
	p.addType(v, s, route, head)
	return nil
}
