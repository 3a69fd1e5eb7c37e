package plan

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// holdHeads gives each type the stops with which its route must begin.
func (s *Space) holdHeads() {
	for _, l := range s.Instance.Locks {
		if l.Hold == vrp.AtHead {
			v := &s.Types[l.Type]
			v.head = s.appendNodes(nil, v, l.Stops)
		}
	}
}

// Held returns how many stops at the head of a route are locked there.
func (p *Plan) Held(r int) int { return min(len(p.routes[r].vehicle.head), p.Size(r)) }

// AtHead reports whether a customer is locked to the head of a route.
func (s *Space) AtHead(c int32) bool { return s.orders != nil && s.orders[c].shape == lockedHead{} }

// Locked reports whether a customer's order may be served by one type alone.
func (s *Space) Locked(c int32) bool { return s.Worth(c).Priority >= vrp.LockedPriority }

// A lockedHead is the shape of the customers with which a route must begin. They can only open one.
type lockedHead struct{}

func (lockedHead) along(*Insertion, int, int, int) {}
func (lockedHead) likeliest(*Insertion, int, int)  {}

// alone adds an absent customer to a head that ends with a reload, for no trip may be empty.
func (lockedHead) alone(p *Plan, o *order, v *Vehicle, stops []int32) []int32 {
	if !slices.Contains(v.head, o.lead) {
		return stops
	}
	if stops = append(stops, v.head...); !p.IsReload(stops[len(stops)-1]) {
		return stops
	}
	for _, c := range p.Absentees(nil) {
		if next := &p.orders[c]; next.shape == nil || next.shape == (pair{}) {
			if longer := slices.Concat(stops, next.members); p.priceAfresh(v, longer).Feasible() {
				return longer
			}
		}
	}
	return stops
}

// lock keeps from each locked customer every other type.
func (table *skillTable) lock(s *Space) {
	for c := range s.ties {
		tie := &s.ties[c]
		if !tie.Locked {
			continue
		}
		holders := make([]uint64, table.words)
		if t := tie.Type; t != vrp.NoType {
			holders[t/64], table.sets[t] = 1<<(t%64), -1-t
		}
		table.bar(c, len(s.Stops), holders)
	}
}

// newSequenceRule returns the rule that keeps locked stops to their places on the route.
func newSequenceRule(s *Space) rule {
	if !slices.ContainsFunc(s.Instance.Locks, func(l vrp.Lock) bool { return l.Hold != vrp.OnVehicle }) {
		return nil
	}
	return ban(func(d *draft) int64 { return d.strays() + s.disorder(d) })
}

// strays returns 1 if the route does not begin with its vehicle's head.
func (d *draft) strays() int64 {
	stops, head := d.stops(), d.vehicle.head
	if d.open {
		head = head[:min(len(head), len(stops))]
	}
	if len(stops) < len(head) || !slices.Equal(stops[:len(head)], head) {
		return 1
	}
	return 0
}

// disorder counts the stops that come after one of higher rank, or after a reload though their goods are aboard.
func (s *Space) disorder(d *draft) (count int64) {
	rank, reloaded := 0, false
	for i, c := range d.stops() {
		if s.IsReload(c) {
			reloaded = i >= len(d.vehicle.head)
			continue
		}
		switch tie := &s.ties[c]; {
		case tie.Aboard && reloaded, tie.Rank > 0 && tie.Rank < rank:
			count++
		case tie.Rank > 0:
			rank = tie.Rank
		}
	}
	return count
}

// A usualDriver is the type that a customer is used to, and the price of another.
type usualDriver struct {
	vehicle int
	price   int64
}

// newHandovers returns the rule that charges for each stop that is another type's.
func newHandovers(s *Space) rule {
	if !slices.ContainsFunc(s.ties, func(t vrp.Tie) bool { return t.Usual != nil }) {
		return nil
	}
	usual := make([]usualDriver, len(s.Stops))
	for c := range s.ties {
		if l := s.ties[c].Usual; l != nil {
			usual[c] = usualDriver{l.Type, int64(math.Round(l.Price * s.ticks.distance))}
		}
	}
	return charge(func(d *draft) float64 {
		var sum int64
		for _, c := range d.stops() {
			if usual[c].vehicle != d.vehicle.index {
				sum += usual[c].price
			}
		}
		return float64(sum)
	})
}
