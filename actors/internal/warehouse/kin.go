package warehouse

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// kin has, by stop, the customers who go on lease with it, or nil: its bundle or its group. A locked head also takes
// the deliveries of what it has picked up. Among the unserved the first stands for all.
type kin [][]int

func kinOf(in *vrp.Instance) kin {
	ties := in.Ties()
	if ties == nil {
		return nil
	}
	all := make(kin, len(ties))
	for stop := range ties {
		if t := &ties[stop]; all[stop] == nil {
			family := slices.Concat(t.Bundle, t.Group)
			for i := 0; i < len(t.Bundle) && t.AtHead; i++ {
				if s := ties[t.Bundle[i]].Shipment; s != nil && !ties[s.Delivery].AtHead {
					family = append(family, s.Delivery)
				}
			}
			for _, member := range family {
				all[member] = family
			}
		}
	}
	return all
}

func (k kin) of(stop int) []int {
	if k == nil {
		return nil
	}
	return k[stop]
}

// stands reports whether a customer who is not served is listed among the unserved: it is the first of its kin, and
// the others are not served either.
func (k kin) stands(customer int, unserved func(int) bool) bool {
	family := k.of(customer)
	return family == nil || family[0] == customer && !slices.ContainsFunc(family, func(c int) bool { return !unserved(c) })
}

// unservedOf returns the customers who stand for those that a solution leaves out.
func (k kin) unservedOf(in *vrp.Instance, s vrp.Solution) []int {
	all := in.Unserved(s)
	if k == nil {
		return all
	}
	isUnserved := func(c int) bool { _, found := slices.BinarySearch(all, c); return found }
	return slices.DeleteFunc(slices.Clone(all), func(c int) bool { return !k.stands(c, isUnserved) })
}

// holdKin adds to a lease the kin of some of its customers.
func (l *lease) holdKin(customers []int) {
	for _, customer := range customers {
		for _, c := range l.plan.kin.of(customer) {
			if !l.holds(c) {
				l.plan.holder[c], l.terms.Unserved = l.number, append(l.terms.Unserved, c)
			}
		}
	}
}
