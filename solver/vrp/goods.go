package vrp

import (
	"fmt"
	"slices"
)

// MaxGoods is the most kinds of goods that [Instance.Apart] may name.
const MaxGoods = 64

// Carriage says when the [Needs.Goods] of a customer are aboard, besides from its pickup to its delivery if it is the
// pickup of a shipment: from the start of its trip, and to the end of its trip. A customer who has no amounts, and is
// in no shipment, counts as a delivery.
func (s Stop) Carriage(shipped bool) (before, after bool) {
	return s.Brings() || !s.Takes() && !shipped, s.Takes()
}

var goodsRule = rule{
	name:  "goods that may not ride together",
	inDay: func(in *Instance) bool { return len(in.Apart) > 0 },
	validDay: func(in *Instance) error {
		kinds := map[string]bool{}
		for _, pair := range in.Apart {
			if pair[0] == "" || pair[1] == "" || pair[0] == pair[1] {
				return fmt.Errorf("the goods %q and %q cannot be kept apart: it takes two names", pair[0], pair[1])
			}
			if kinds[pair[0]], kinds[pair[1]] = true, true; len(kinds) > MaxGoods {
				return fmt.Errorf("more kinds of goods are kept apart than the limit of %d", MaxGoods)
			}
		}
		return nil
	},
	check: func(c *checker) {
		if len(c.in.Apart) > 0 {
			c.checkGoods()
		}
	},
}

// A parcel is a customer's goods, which are aboard from one visit to another.
type parcel struct {
	goods          string
	stop, from, to int
}

// checkGoods reports each customer whose goods come aboard beside some that they may not ride with.
func (c *checker) checkGoods() {
	parcels := c.parcels()
	slices.SortStableFunc(parcels, func(a, b parcel) int { return a.from - b.from })
	longest := map[string]parcel{} // by kind: of those that have come aboard, the last to leave
	for _, p := range parcels {
		for _, pair := range c.in.Apart {
			if i := slices.Index(pair[:], p.goods); i >= 0 && longest[pair[1-i]].to > p.from {
				c.report(Violation{Rule: MixedGoods, Stop: p.stop, Other: longest[pair[1-i]].stop})
				break
			}
		}
		if p.to > longest[p.goods].to {
			longest[p.goods] = p
		}
	}
}

func (c *checker) parcels() (parcels []parcel) {
	for first, last := range c.in.trips(c.stops) {
		for at := first + 1; at < last; at++ {
			stop := c.stops[at-1]
			goods, shipment := c.in.Stops[stop].needs().Goods, c.tie(stop).Shipment
			if goods == "" {
				continue
			}
			before, after := c.in.Stops[stop].Carriage(shipment != nil)
			if before {
				parcels = append(parcels, parcel{goods, stop, first, at})
			}
			if after {
				parcels = append(parcels, parcel{goods, stop, at, last})
			}
			if shipment != nil && shipment.Pickup == stop {
				to := c.visitTo(shipment.Delivery, c.stops)
				if to < at {
					to = len(c.Visits) - 1
				}
				parcels = append(parcels, parcel{goods, stop, at, to})
			}
		}
	}
	return parcels
}
