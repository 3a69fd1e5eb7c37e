package plan

import (
	"math/bits"

	"github.com/caravan/caravan/solver/vrp"
)

// A goodsRule counts the legs on which goods ride together that may not. Each kind of goods is a bit.
type goodsRule struct {
	*Space
	sumless
	foes    [vrp.MaxGoods]uint64
	parcels []parcel // by stop
	coming  []uint64 // by leg of a trip: what is yet to be delivered
}

// A parcel is a stop's goods, by when they are aboard.
type parcel struct {
	before, after uint64 // from the start of the trip, and to its end
	kind          int
	shipped       int32 // 1 at a pickup, and -1 at its delivery
}

func newGoodsRule(s *Space) rule {
	if len(s.Instance.Apart) == 0 {
		return nil
	}
	g, kinds := &goodsRule{Space: s, parcels: make([]parcel, len(s.Stops))}, map[string]int{}
	for _, pair := range s.Instance.Apart {
		for _, name := range pair {
			if _, known := kinds[name]; !known {
				kinds[name] = len(kinds)
			}
		}
		g.foes[kinds[pair[0]]] |= 1 << kinds[pair[1]]
	}
	for c := 1; c <= s.customers; c++ {
		if needs := s.Instance.Stops[c].Needs; needs != nil {
			if kind, named := kinds[needs.Goods]; named {
				g.pack(c, kind)
			}
		}
	}
	return g
}

func (g *goodsRule) pack(c, kind int) {
	shipment, own := g.shipment(c), &g.parcels[c]
	before, after := g.Instance.Stops[c].Carriage(shipment != nil)
	if before {
		own.before = 1 << kind
	}
	if after {
		own.after = 1 << kind
	}
	if shipment != nil && shipment.Pickup == c {
		delivery := &g.parcels[shipment.Delivery]
		own.kind, own.shipped, delivery.kind, delivery.shipped = kind, 1, kind, -1
	}
}

func (g goodsRule) fork() rule { return &g }

func (g *goodsRule) amend(d *draft, cost Cost) Cost {
	var counts [vrp.MaxGoods]int32 // of the shipments aboard
	var shipped uint64
	var breaches int64
	for trip := range g.trips(d.stops()) {
		coming, taken := g.deliveries(trip), uint64(0)
		breaches += g.clashes(shipped | coming[0])
		for i, c := range trip {
			p := &g.parcels[c]
			counts[p.kind] += p.shipped
			if shipped &^= 1 << p.kind; counts[p.kind] > 0 {
				shipped |= 1 << p.kind
			}
			taken |= p.after
			breaches += g.clashes(shipped | taken | coming[i+1])
		}
	}
	return d.forbid(cost, breaches)
}

func (g *goodsRule) deliveries(trip []int32) []uint64 {
	g.coming = append(g.coming[:0], make([]uint64, len(trip)+1)...)
	for i := len(trip) - 1; i >= 0; i-- {
		g.coming[i] = g.coming[i+1] | g.parcels[trip[i]].before
	}
	return g.coming
}

func (g *goodsRule) clashes(aboard uint64) int64 {
	for rest := aboard; rest != 0; rest &= rest - 1 {
		if g.foes[bits.TrailingZeros64(rest)]&aboard != 0 {
			return 1
		}
	}
	return 0
}
