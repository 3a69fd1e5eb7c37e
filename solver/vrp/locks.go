package vrp

import "slices"

// A Hold is how a [Lock] holds its stops.
type Hold int

// The holds. All but the first need a type of which there is one vehicle, and a type has at most one lock of each.
const (
	OnVehicle Hold = iota // anywhere on a route of the type
	InOrder               // in the order listed, with any others between them
	AtHead                // the route begins with all of them, as listed; reloads between them are listed too
	Aboard                // their goods are on the vehicle: before any reload that follows the head
)

var holds = choices[Hold]{"hold", []string{"vehicle", "order", "head", "aboard"}}

func (h Hold) String() string { return holds.name(h) }

// MarshalText returns "vehicle", "order", "head" or "aboard".
func (h Hold) MarshalText() ([]byte, error) { return []byte(h.String()), holds.check(h) }

// UnmarshalText reads what MarshalText writes.
func (h *Hold) UnmarshalText(text []byte) error { return holds.parse(h, text) }

// NoType is the type of a lock whose stops no vehicle may serve.
const NoType = -1

// LockedPriority is added to the priority of a customer that is locked to a vehicle. It is more than all others have
// together, so no locked customer is left out for their sake.
const LockedPriority = 1 << 40

// A Lock keeps customers to a vehicle. It also keeps there those that they share a shipment or a set with.
type Lock struct {
	Type  int   // by index in [Instance.Types], or [NoType]
	Stops []int // by index in [Instance.Stops]
	Hold  Hold
	// Price, if it is not zero, lets another type serve each of the stops at that cost. Hold must then be OnVehicle.
	Price float64
}

// Head returns the stops with which a type's route must begin, if any. The result is for reading.
func (in *Instance) Head(t int) []int {
	for i := range in.Locks {
		if l := &in.Locks[i]; l.Type == t && l.Hold == AtHead {
			return l.Stops
		}
	}
	return nil
}

func (in *Instance) tieLocks(ties []Tie) {
	for i := range in.Locks {
		l := &in.Locks[i]
		var head []int
		if l.Hold == AtHead {
			head = slices.DeleteFunc(slices.Clone(l.Stops), in.IsDepot)
		}
		for rank, stop := range l.Stops {
			if in.isCustomer(stop) {
				ties[stop].lock(l, rank+1, head)
			}
		}
	}
}

func (t *Tie) lock(l *Lock, rank int, head []int) {
	if l.Price > 0 {
		t.Usual = l
		return
	}
	switch t.Locked, t.Type = true, l.Type; l.Hold {
	case InOrder:
		t.Rank = rank
	case AtHead:
		t.AtHead, t.Bundle = true, head
	case Aboard:
		t.Aboard = true
	case OnVehicle:
	}
}

// handovers returns what the route pays for stops that are another type's.
func (t *Timetable) handovers(route []int) (price float64) {
	for i := 0; i < len(route) && t.ties != nil; i++ {
		if usual := t.ties[route[i]].Usual; usual != nil && usual.Type != t.Type {
			price += usual.Price
		}
	}
	return price
}

var lockRule = rule{
	name:     "locks",
	inDay:    func(in *Instance) bool { return len(in.Locks) > 0 },
	validDay: validateLocks,
	priced: func(in *Instance) bool {
		return holdsAny(in.Locks, func(l *Lock) bool { return l.Price > 0 })
	},
	check: func(c *checker) {
		if len(c.in.Locks) > 0 {
			c.checkLocks(c.checkHead())
		}
	},
	restrict: (*restriction).locks,
}

// checkHead returns the length of the type's locked head.
func (c *checker) checkHead() int {
	head := c.in.Head(c.Type)
	for i, stop := range head {
		if i >= len(c.stops) || c.stops[i] != stop {
			c.report(Violation{Rule: HeadMoved, Stop: stop, Value: float64(i + 1)})
			break
		}
	}
	return len(head)
}

func (c *checker) checkLocks(head int) {
	ranked, reloaded := 0, false // the last stop that has a rank; whether a reload has followed the head
	for i, stop := range c.stops {
		switch t := &c.ties[stop]; {
		case c.in.IsDepot(stop):
			reloaded = i >= head
		case t.Locked && t.Type != c.Type:
			c.report(Violation{Rule: LockedAway, Stop: stop, Other: t.Type})
		case t.Aboard && reloaded:
			c.report(Violation{Rule: PastReload, Stop: stop})
		case t.Rank > 0 && t.Rank < c.ties[ranked].Rank:
			c.report(Violation{Rule: OutOfOrder, Stop: stop, Other: ranked})
		case t.Rank > 0:
			ranked = stop
		}
	}
}

// locks keeps those of the customers that are in a part, and spells out what customers outside it imply.
func (p *restriction) locks() {
	p.sub.Locks = nil
	implied := map[int][]int{} // by type in the part
	for i := 0; i < len(p.customers) && p.ties != nil; i++ {
		if t := &p.ties[p.customers[i]]; p.severed(t) {
			implied[NoType] = append(implied[NoType], i+1)
		} else if t.Locked {
			implied[p.typeNumber(t.Type)] = append(implied[p.typeNumber(t.Type)], i+1)
		}
	}
	for t := NoType; t < len(p.sub.Types); t++ {
		if implied[t] != nil {
			p.sub.Locks = append(p.sub.Locks, Lock{Type: t, Stops: implied[t]})
		}
	}
	for _, l := range p.in.Locks {
		l.Type, l.Stops = p.typeNumber(l.Type), p.list(l.Stops)
		if l.Price == 0 {
			l.Stops = slices.DeleteFunc(l.Stops, p.barred)
		}
		if slices.ContainsFunc(l.Stops, p.sub.isCustomer) && (l.Price > 0 || l.Hold != OnVehicle && l.Type != NoType) {
			p.sub.Locks = append(p.sub.Locks, l)
		}
	}
}

// severed reports whether the part lacks a customer without whom this one cannot be served.
func (p *restriction) severed(t *Tie) bool {
	outside := func(stop int) bool { return p.numbers[stop] == 0 }
	return slices.ContainsFunc(t.Bundle, outside) || t.Shipment != nil && outside(t.Shipment.Pickup)
}

// barred reports whether no vehicle of the part may serve one of its stops.
func (p *restriction) barred(number int) bool {
	if number < 1 || number > len(p.customers) {
		return false
	}
	t := &p.ties[p.customers[number-1]]
	return p.severed(t) || t.Locked && p.typeNumber(t.Type) == NoType
}
