package testday

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// anyType is the owner of a customer who is not locked.
const anyType = vrp.NoType - 1

// A bond is what one customer has to do with the others, and with the vehicles.
type bond struct {
	shipment *vrp.Shipment
	with     set // must be on its route
	after    set // come before it, if they are on its route
	rivals   set // are not served if it is
	foes     set // have goods that may not ride with its own
	standIn  int // counts for its group in a score

	owner          int
	usual          *vrp.Lock
	atHead, aboard bool
}

func (j *Judge) listBonds() {
	j.bonds = slices.Repeat([]bond{{owner: anyType}}, len(j.in.Stops))
	for i := range j.in.Locks {
		j.bindLock(&j.in.Locks[i])
	}
	j.bindBundles()
	for i := range j.in.Shipments {
		s := &j.in.Shipments[i]
		from, to := &j.bonds[s.Pickup], &j.bonds[s.Delivery]
		from.shipment, to.shipment = s, s
		if to.with, to.after = to.with|setOf(s.Pickup), to.after|setOf(s.Pickup); !from.atHead {
			from.with |= setOf(s.Delivery)
		}
	}
	for _, group := range j.in.OneOf {
		j.bindGroup(group)
	}
	for stop := range j.everyone.all() {
		j.bindPosition(stop)
		j.bindGoods(stop)
	}
}

func (j *Judge) bindLock(l *vrp.Lock) {
	if l.Hold == vrp.AtHead {
		j.heads[l.Type] = l.Stops
	}
	for i, stop := range l.Stops {
		switch b := &j.bonds[stop]; {
		case !j.isCustomer(stop):
		case l.Price > 0:
			b.usual = l
		default:
			b.owner, b.atHead, b.aboard = l.Type, b.atHead || l.Hold == vrp.AtHead, b.aboard || l.Hold == vrp.Aboard
			if l.Hold == vrp.InOrder {
				b.after |= setOf(l.Stops[:i]...)
			}
		}
	}
}

// bindBundles shares the locks among those that shipments and sets join. None waits for the others once one is begun.
func (j *Judge) bindBundles() {
	for _, bundle := range j.bundles() {
		owner, begun := anyType, false
		for stop := range bundle.all() {
			b := &j.bonds[stop]
			if begun = begun || b.atHead; b.owner != anyType && owner != vrp.NoType {
				owner = b.owner
			}
		}
		for stop := range bundle.all() {
			if !j.bonds[stop].atHead {
				j.bonds[stop].owner = owner
			}
			if !begun {
				j.bonds[stop].with = bundle
			}
		}
	}
}

func (j *Judge) bundles() (bundles []set) {
	lists := slices.Clone(j.in.Together)
	for _, s := range j.in.Shipments {
		lists = append(lists, []int{s.Pickup, s.Delivery})
	}
	for _, list := range lists {
		joined := setOf(list...)
		bundles = slices.DeleteFunc(bundles, func(bundle set) bool {
			if bundle&joined != 0 {
				joined |= bundle
			}
			return bundle&joined != 0
		})
		bundles = append(bundles, joined)
	}
	return bundles
}

// bindGroup keeps the choice to the customer at a head, or else to those who are locked to a vehicle, if there are any.
func (j *Judge) bindGroup(group []int) {
	strength := func(stop int) int {
		switch b := &j.bonds[stop]; {
		case b.atHead:
			return 2
		case b.owner >= 0:
			return 1
		default:
			return 0
		}
	}
	for _, stop := range group {
		strongest := slices.MaxFunc(group, func(a, b int) int { return strength(a) - strength(b) })
		b := &j.bonds[stop]
		if b.rivals, b.standIn = setOf(group...)&^setOf(stop), strongest; strength(stop) < strength(strongest) {
			b.owner = vrp.NoType
		}
	}
}

func (j *Judge) hasRivals(served set) bool {
	for stop := range served.all() {
		if j.bonds[stop].rivals&served != 0 {
			return true
		}
	}
	return false
}

func (j *Judge) bindPosition(stop int) {
	for other := range (j.everyone &^ setOf(stop)).all() {
		if j.needs(stop).Position == vrp.Last || j.needs(other).Position == vrp.First {
			j.bonds[stop].after |= setOf(other)
		}
	}
}

func (j *Judge) bindGoods(stop int) {
	for other := range j.everyone.all() {
		a, b := j.needs(stop).Goods, j.needs(other).Goods
		if slices.Contains(j.in.Apart, [2]string{a, b}) || slices.Contains(j.in.Apart, [2]string{b, a}) {
			j.bonds[stop].foes |= setOf(other)
		}
	}
}
