package vrp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

func validateLocks(in *Instance) error {
	if len(in.Locks) == 0 {
		return nil
	}
	held, priced := map[[2]int]bool{}, in.newRoll("lock with a price")
	for i := range in.Locks {
		l := &in.Locks[i]
		err := in.validateLock(l)
		if key := [2]int{l.Type, int(l.Hold)}; err == nil && l.Hold != OnVehicle && held[key] {
			err = flawf("%s has another lock of the hold %q", in.typeName(l.Type), l.Hold)
		} else if held[key] = true; err == nil && l.Price > 0 {
			err = priced.add(l.Stops...)
		}
		if err != nil {
			return fmt.Errorf("lock %d: %w", i, err)
		}
	}
	return in.findContradiction()
}

func (in *Instance) validateLock(l *Lock) error {
	if err := cmp.Or(holds.check(l.Hold), validateCost("price", l.Price)); err != nil {
		return err
	}
	switch {
	case l.Type < NoType || l.Type >= len(in.Types) || l.Type == NoType && l.Hold != OnVehicle:
		return fmt.Errorf("its type %d is not among the instance's", l.Type)
	case l.Hold != OnVehicle && l.Price > 0:
		return errors.New("only a lock to a vehicle, and not to a place on its route, can have a price")
	case l.Hold != OnVehicle && in.Types[l.Type].Count > 1:
		return flawf("a place on a route needs one vehicle, and there are %d of %s",
			in.Types[l.Type].Count, in.typeName(l.Type))
	}
	seen := map[int]bool{}
	for i, stop := range l.Stops {
		reload := l.Hold == AtHead && i > 0 && i < len(l.Stops)-1 && in.isCustomer(l.Stops[i-1]) &&
			slices.Contains(in.Types[l.Type].Reloads, stop)
		switch {
		case reload:
		case !in.isCustomer(stop):
			return fmt.Errorf("stop %d is neither a customer, nor a reload within a head", stop)
		case seen[stop]:
			return flawf("it has %s twice", in.stopName(stop))
		}
		seen[stop] = true
	}
	return nil
}

// findContradiction reports two things that locks ask for, of which no plan can keep both.
func (in *Instance) findContradiction() error {
	owners := make([]*Lock, len(in.Stops))
	for i := range in.Locks {
		l := &in.Locks[i]
		for _, stop := range l.Stops {
			if l.Price > 0 || !in.isCustomer(stop) {
				continue
			}
			if other := owners[stop]; other != nil && other.Type != l.Type {
				return flawf("%s is locked to %s and to %s", in.stopName(stop), in.owner(other.Type), in.owner(l.Type))
			}
			owners[stop] = l
		}
	}
	ties := in.Ties()
	err := cmp.Or(in.partedByLocks(owners), in.unskilledByLocks(ties, owners), in.rivalsByLocks(ties))
	for i := 0; i < len(in.Locks) && err == nil; i++ {
		err = in.disorderedByLock(&in.Locks[i], ties)
	}
	return err
}

func (in *Instance) owner(t int) culprit {
	if t == NoType {
		return culprit{true, NoType, "no vehicle"}
	}
	return in.typeName(t)
}

func (in *Instance) partedByLocks(owners []*Lock) error {
	for _, bundle := range in.bundles() {
		bundle = slices.DeleteFunc(bundle, func(stop int) bool { return owners[stop] == nil || owners[stop].Type == NoType })
		for _, stop := range bundle {
			if a, b := owners[bundle[0]].Type, owners[stop].Type; a != b {
				return flawf("%s and %s must share a vehicle, but are locked to %s and to %s",
					in.stopName(bundle[0]), in.stopName(stop), in.typeName(a), in.typeName(b))
			}
		}
	}
	for _, group := range in.OneOf {
		begun := slices.DeleteFunc(slices.Clone(group), func(stop int) bool {
			return owners[stop] == nil || !slices.Contains(in.Head(owners[stop].Type), stop)
		})
		if len(begun) > 1 {
			return flawf("%s and %s are both locked to the head of a route, but only one of their group is served",
				in.stopName(begun[0]), in.stopName(begun[1]))
		}
	}
	return nil
}

func (in *Instance) unskilledByLocks(ties []Tie, owners []*Lock) error {
	for stop := range ties {
		if t := &ties[stop]; t.Urgent() {
			skill, lacks := in.Types[t.Type].Lacks(&in.Stops[stop])
			if lacks && owners[stop] == nil {
				return flawf("%s must go with a stop that is locked to %s, which lacks its skill %q",
					in.stopName(stop), in.typeName(t.Type), skill)
			} else if lacks {
				return flawf("%s is locked to %s, which lacks its skill %q", in.stopName(stop), in.typeName(t.Type), skill)
			}
		}
	}
	return nil
}

// rivalsByLocks reports two stops that are locked to one vehicle, and must both be its first, or its last.
func (in *Instance) rivalsByLocks(ties []Tie) error {
	type place struct {
		vehicle  int
		position Position
	}
	taken := map[place]int{}
	for t := range in.Types {
		if head := in.Head(t); len(head) > 0 {
			taken[place{t, First}] = head[0]
		}
	}
	for stop := range ties {
		t := &ties[stop]
		at := place{t.Type, in.Stops[stop].needs().Position}
		if !t.Urgent() || t.Group != nil || at.position == Anywhere || in.Types[t.Type].Count > 1 {
			continue
		}
		if rival := taken[at]; rival != 0 && rival != stop {
			return flawf("%s and %s must both be %s on %s",
				in.stopName(rival), in.stopName(stop), at.position, in.typeName(t.Type))
		}
		taken[at] = stop
	}
	return nil
}

// disorderedByLock reports two stops that a lock puts in one order, and something else in the other.
func (in *Instance) disorderedByLock(l *Lock, ties []Tie) error {
	if l.Hold != InOrder && l.Hold != AtHead {
		return nil
	}
	ranked := 0 // the last stop that has a rank
	for i, stop := range l.Stops {
		t, before := &ties[stop], l.Stops[max(0, i-1)]
		switch s := t.Shipment; {
		case s != nil && s.Delivery == stop && !slices.Contains(l.Stops[:i], s.Pickup) &&
			(l.Hold == AtHead || slices.Contains(l.Stops, s.Pickup)):
			return flawf("%s is locked to come before its pickup, %s", in.stopName(stop), in.stopName(s.Pickup))
		case i > 0 && in.Stops[stop].needs().Position == First:
			return flawf("%s must be first, but is locked to follow %s", in.stopName(stop), in.stopName(before))
		case i > 0 && in.Stops[before].needs().Position == Last:
			return flawf("%s must be last, but %s is locked to follow it", in.stopName(before), in.stopName(stop))
		case i > 0 && t.AtHead && in.isCustomer(before) && !ties[before].AtHead && !ties[before].Spare:
			return flawf("%s is locked to the head of its route, and to follow %s", in.stopName(stop), in.stopName(before))
		case t.Rank > 0 && t.Rank < ties[ranked].Rank:
			return flawf("%s is locked to follow %s, and to come before it", in.stopName(stop), in.stopName(ranked))
		case t.Rank > 0:
			ranked = stop
		}
	}
	return nil
}
