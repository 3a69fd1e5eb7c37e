package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// An order is what is served or left out as one: a customer, the customers of a bundle, or one of a group. Its first
// member leads it, and stands for it in every list of absent customers.
type order struct {
	members []int32
	lead    int32 // zero for a depot, and for a customer who is never missed
	shape   shape // nil for a single customer
}

// A shape knows how to look for a place for one kind of order.
type shape interface {
	// along tries the places on a route from position first to position last, or more.
	along(s *Insertion, r, first, last int)
	// likeliest tries about count places near the order's members, but for the one of rank skip.
	likeliest(s *Insertion, count, skip int)
	// alone appends the stops of the best route that it finds for the order alone, if it finds any.
	alone(p *Plan, o *order, v *Vehicle, stops []int32) []int32
}

// findOrders lists them by member, if any has several.
func (s *Space) findOrders() {
	if !slices.ContainsFunc(s.ties, func(t vrp.Tie) bool { return t.Bundle != nil || t.Group != nil || t.Spare }) {
		return
	}
	s.orders = make([]order, len(s.Stops))
	for c := 1; c <= s.customers; c++ {
		if s.orders[c].members != nil || s.ties[c].Spare {
			continue
		}
		o := orderOf(c, &s.ties[c])
		o.lead = o.members[0]
		for _, member := range o.members {
			s.orders[member] = o
		}
	}
}

func orderOf(c int, t *vrp.Tie) order {
	switch {
	case t.AtHead:
		return order{members: nodes(t.Bundle...), shape: lockedHead{}}
	case t.Group != nil:
		return order{members: nodes(t.Group...), shape: group{}}
	case t.Shipment != nil && len(t.Bundle) == 2:
		return order{members: nodes(t.Shipment.Pickup, t.Shipment.Delivery), shape: pair{}}
	case t.Bundle != nil:
		return order{members: nodes(t.Bundle...), shape: set{}}
	default:
		return order{members: nodes(c)}
	}
}

func nodes(stops ...int) []int32 {
	list := make([]int32, len(stops))
	for i, stop := range stops {
		list[i] = int32(stop)
	}
	return list
}

// Lead returns the customer who stands for the order that c is in: c itself, unless it is in a bundle or a group.
func (s *Space) Lead(c int32) int32 {
	if s.orders == nil {
		return c
	}
	return s.orders[c].lead
}

// AnyMember returns a customer of an order, by a number that may be drawn at random.
func (s *Space) AnyMember(c int32, number int) int32 {
	if s.orders == nil {
		return c
	}
	return s.orders[c].members[number%len(s.orders[c].members)]
}

// Met reports whether the order that a customer is in has been served.
func (p *Plan) Met(c int32) bool { return p.Served(c) || p.orders != nil && p.stoodInFor(c) }

func (p *Plan) stoodInFor(c int32) bool {
	o := &p.orders[c]
	return o.lead == 0 || o.shape == group{} && slices.ContainsFunc(o.members, p.Served)
}

// Missed reports whether a customer leads an order that has not been served.
func (p *Plan) Missed(c int32) bool {
	return !p.Served(c) && (p.orders == nil || p.orders[c].lead == c && !p.stoodInFor(c))
}

// Absentees appends to a list the customer who leads each order that has not been served.
func (p *Plan) Absentees(list []int32) []int32 {
	for c := int32(1); int(c) <= p.Customers(); c++ {
		if p.Missed(c) {
			list = append(list, c)
		}
	}
	return list
}

// Suits reports whether a type of vehicle has the skills for the customer who leads an order, or for one who could
// stand in.
func (s *Space) Suits(t int, c int32) bool {
	if s.orders == nil || s.orders[c].shape != (group{}) {
		return s.Skilled(t, c)
	}
	return slices.ContainsFunc(s.orders[c].members, func(member int32) bool { return s.Skilled(t, member) })
}

// nearRoutes shows a shape the routes of each member's nearest neighbours.
func (s *Insertion) nearRoutes(count, skip int) {
	p := s.plan
	for _, member := range s.order.members {
		near := p.Near(member)
		for rank, v := range near[:min(len(near), 1+count/len(s.order.members))] {
			if r, _ := p.Where(v); r != Absent && rank != skip {
				s.Along(r, 0, p.Size(r))
			}
		}
	}
}

// firstLook reports whether the search under way has not yet been shown a route, for shapes that try all of it.
func (s *Insertion) firstLook(r int) bool {
	shown := &s.plan.scratch.shown
	for len(*shown) <= r {
		*shown = append(*shown, 0)
	}
	first := (*shown)[r] != s.plan.scratch.searches
	(*shown)[r] = s.plan.scratch.searches
	return first
}
