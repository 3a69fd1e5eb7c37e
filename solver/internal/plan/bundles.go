package plan

import "math/rand/v2"

// A bundleRule keeps each bundle whole on one route, and each pickup before its delivery. The members of a bundle have
// random tokens that add up to zero, so that a route which holds part of one is known by its sum.
type bundleRule struct {
	tokens        []uint64
	pickups       []int32 // by stop: the one that must come before it, or 0
	before, after []uint64
	seen          []int // by stop, the last walk that met it
	walks         int
}

func newBundleRule(s *Space) rule {
	b := &bundleRule{tokens: make([]uint64, len(s.orders)), pickups: make([]int32, len(s.orders))}
	rng, needed := rand.NewPCG(1, 1), false
	for c := range s.orders {
		o := &s.orders[c]
		if o.shape != (pair{}) && o.shape != (set{}) {
			continue
		}
		if needed = true; int32(c) != o.lead {
			b.tokens[c] = rng.Uint64()
			b.tokens[o.lead] -= b.tokens[c]
		}
		if shipment := s.ties[c].Shipment; shipment != nil && shipment.Delivery == c {
			b.pickups[c] = int32(shipment.Pickup)
		}
	}
	if !needed {
		return nil
	}
	return b
}

func (b bundleRule) fork() rule {
	n := len(b.tokens)
	b.before, b.after, b.seen = make([]uint64, n), make([]uint64, n), make([]int, n)
	return &b
}

func (b *bundleRule) refresh(_ *Vehicle, visits []Visit, head, tail int) {
	for i, sum := head+1, b.before[visits[head].Stop]; i < len(visits)-1; i++ {
		sum += b.tokens[visits[i].Stop]
		b.before[visits[i].Stop] = sum
	}
	for i, sum := tail-1, b.after[visits[tail].Stop]; i > 0; i-- {
		sum += b.tokens[visits[i].Stop]
		b.after[visits[i].Stop] = sum
	}
}

func (b *bundleRule) amend(d *draft, cost Cost) Cost {
	if d.bundled {
		return cost
	}
	sum := b.before[d.last()] + b.after[d.next()]
	for _, c := range d.middle {
		sum += b.tokens[c]
	}
	if sum != 0 && !d.partial {
		return d.forbid(cost, 1)
	}
	return d.forbid(cost, b.early(d.stops()))
}

// early counts the deliveries that do not follow their pickups.
func (b *bundleRule) early(stops []int32) (count int64) {
	b.walks++
	b.seen[0] = b.walks
	for _, c := range stops {
		if b.seen[c] = b.walks; b.seen[b.pickups[c]] != b.walks {
			count++
		}
	}
	return count
}

// Parts reports whether cutting a route after a position would part a bundle.
func (p *Plan) Parts(r, after int) bool {
	if p.bundles == nil {
		return false
	}
	visits := p.routes[r].visits
	for p.IsReload(visits[after].Stop) {
		after--
	}
	return p.bundles.before[visits[after].Stop] != 0
}
