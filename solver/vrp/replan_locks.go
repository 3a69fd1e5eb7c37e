package vrp

import (
	"fmt"
	"slices"
)

// addLocks locks what the vehicles have done and what they carry, and restates the day's own locks for the new types.
func (p *replanner) addLocks() error {
	p.working = make([][]int, max(1, len(p.day.Types)))
	for t, s := range p.Vehicles {
		if !s.BrokenDown {
			p.working[s.Type] = append(p.working[s.Type], t)
		}
		if err := p.lockPlaces(t); err != nil {
			return err
		}
	}
	p.findStranded()
	if err := p.lockVehicles(); err != nil {
		return err
	}
	p.priceHandovers()
	return nil
}

func (p *replanner) lock(l Lock) {
	if len(l.Stops) > 0 {
		p.Instance.Locks = append(p.Instance.Locks, l)
	}
}

// lockPlaces gives a type the locks that hold stops to places on its route.
func (p *replanner) lockPlaces(t int) error {
	s, head := p.Vehicles[t], p.heads[t]
	aboard := slices.DeleteFunc(slices.Clone(p.routes[t]), func(stop int) bool {
		return !p.day.isCustomer(stop) || p.grips[stop] != carried
	})
	for _, l := range p.day.Locks {
		switch {
		case l.Type != s.Type || s.BrokenDown:
		case l.Hold == InOrder:
			p.lock(Lock{Type: t, Stops: p.unbarred(l.Stops), Hold: InOrder})
		case l.Hold == Aboard:
			aboard = append(aboard, p.unbarred(l.Stops)...)
		case l.Hold == AtHead && len(head) == 0:
			head = l.Stops
		case l.Hold == AtHead:
			if !p.beginsWith(p.routes[t], l.Stops) {
				return fmt.Errorf("%s has left on a route that does not begin with the stops that are locked to its head",
					p.day.typeName(s.Type))
			}
			head = p.routes[t][:max(len(head), len(l.Stops))]
		}
	}
	p.lock(Lock{Type: t, Stops: head, Hold: AtHead})
	p.lock(Lock{Type: t, Stops: slices.Compact(slices.Sorted(slices.Values(aboard))), Hold: Aboard})
	return nil
}

// unbarred returns the stops that no other lock of the day keeps from every vehicle.
func (p *replanner) unbarred(stops []int) []int {
	return slices.DeleteFunc(slices.Clone(stops), func(stop int) bool { return !p.ties[stop].Urgent() })
}

func (p *replanner) beginsWith(route, head []int) bool {
	return len(route) >= len(head) &&
		slices.EqualFunc(route[:len(head)], head, func(stop, want int) bool { return p.original(stop) == want })
}

// findStranded lists the customers who must share a vehicle with one that a broken one has served, and those who are
// locked to a type that has no vehicle left.
func (p *replanner) findStranded() {
	onBroken := func(stop int) bool { return p.planned[stop] != NoType && p.Vehicles[p.planned[stop]].BrokenDown }
	for _, bundle := range p.day.bundles() {
		if slices.ContainsFunc(bundle, onBroken) {
			p.Stranded = append(p.Stranded, bundle...)
		}
	}
	for stop := range p.ties {
		if tie := &p.ties[stop]; tie.Urgent() && len(p.working[tie.Type]) == 0 {
			p.Stranded = append(p.Stranded, stop)
		}
	}
	slices.Sort(p.Stranded)
	p.Stranded = slices.DeleteFunc(slices.Compact(p.Stranded), func(stop int) bool { return p.grips[stop] != loose })
}

// heir returns the type that stands for one of the day's with regard to a stop, and whether it is the only choice: the
// stop's vehicle in the old plan if that is of the type, or else the last that works. It may be NoType.
func (p *replanner) heir(stop, dayType int) (t int, only bool) {
	if t := p.planned[stop]; t != NoType && p.Vehicles[t].Type == dayType {
		return t, true
	}
	if dayType == NoType || len(p.working[dayType]) == 0 {
		return NoType, true
	}
	types := p.working[dayType]
	return types[len(types)-1], len(types) == 1
}

// lockVehicles restates the locks to a type. A lock names just one, so a skill stands in where there are several.
func (p *replanner) lockVehicles() error {
	locked, shared := make([][]int, 1+len(p.Vehicles)), make([][]int, len(p.day.Types)) // from NoType on; by day's type
	locked[0] = slices.Clone(p.Stranded)
	for stop := range p.ties {
		tie := &p.ties[stop]
		if _, stranded := slices.BinarySearch(p.Stranded, stop); stranded || !tie.Locked {
			continue
		}
		switch t, only := p.heir(stop, tie.Type); {
		case p.grips[stop] != loose && t != p.planned[stop]:
			return fmt.Errorf("%s is locked to %s, but %s has served it or has left for it",
				p.day.stopName(stop), p.day.owner(tie.Type), p.day.typeName(p.Vehicles[p.planned[stop]].Type))
		case only:
			locked[1+t] = append(locked[1+t], stop)
		default:
			shared[tie.Type] = append(shared[tie.Type], stop)
		}
	}
	for i, stops := range locked {
		p.lock(Lock{Type: i - 1, Stops: stops})
	}
	for dayType, stops := range shared {
		if len(stops) > 0 {
			skill := fmt.Sprintf("of %s", p.day.typeName(dayType))
			p.reserve(stops, skill, func(t int) bool { return p.Vehicles[t].Type == dayType })
		}
	}
	return nil
}

// priceHandovers ties each stop that is free to change vehicle to its old one. A price of the day's own comes first.
func (p *replanner) priceHandovers() {
	type bond struct {
		vehicle int
		price   float64
	}
	locks := map[bond]int{}
	for stop := 1; stop <= p.day.Customers(); stop++ {
		b := bond{p.planned[stop], p.Handover}
		if usual := p.ties[stop].Usual; usual != nil {
			b.vehicle, _ = p.heir(stop, usual.Type)
			b.price = usual.Price
		} else if b.vehicle == NoType || p.grips[stop] != loose {
			continue
		}
		if i, known := locks[b]; known {
			p.Instance.Locks[i].Stops = append(p.Instance.Locks[i].Stops, stop)
		} else if b.price > 0 {
			locks[b] = len(p.Instance.Locks)
			p.lock(Lock{Type: b.vehicle, Stops: []int{stop}, Price: b.price})
		}
	}
}
