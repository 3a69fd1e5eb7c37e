package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A loadKind is the scale of one kind of load. The largest vehicle has about as many ticks of each.
type loadKind struct {
	kind         int
	scale, limit float64 // ticks in one unit, and the most that a vehicle can be asked to carry
	total        float64 // delivered and picked up
	tightness    float64 // the vehicles that it needs, of a mean size
	pickups      bool
	binds        bool
}

func (k *loadKind) amount(units float64) int64 { return roundUp(units * k.scale) }

func (k *loadKind) atMost(units float64) int64 {
	return int64((min(k.limit, units) + leeway) * k.scale)
}

func (k *loadKind) capacity(v *vrp.VehicleType) int64 { return k.atMost(v.Capacity(k.kind)) }

// capacities lists them by type, then by kind.
func (s *Space) capacities(kinds []loadKind) (list []int64) {
	for t := range s.Types {
		for _, k := range kinds {
			list = append(list, k.capacity(s.Types[t].model))
		}
	}
	return list
}

// shipment returns the one that a customer is an end of, or nil.
func (s *Space) shipment(c int) *vrp.Shipment {
	if s.ties == nil {
		return nil
	}
	return s.ties[c].Shipment
}

// shipped returns what a customer's shipment adds to the load there.
func (s *Space) shipped(c int, k *loadKind) int64 {
	switch shipment := s.shipment(c); {
	case shipment == nil:
		return 0
	case shipment.Pickup == c:
		return k.amount(shipment.Amount(k.kind))
	default:
		return -k.amount(shipment.Amount(k.kind))
	}
}

// handled returns all of a kind of load that is carried for a stop. A shipment counts at its pickup.
func (s *Space) handled(c, kind int) float64 {
	stop := &s.Instance.Stops[c]
	amount := stop.Delivery(kind) + stop.Pickup(kind)
	if shipment := s.shipment(c); shipment != nil && shipment.Pickup == c {
		amount += shipment.Amount(kind)
	}
	return amount
}

// measureLoads keeps the kinds of load that can bind, and always one for the first test.
func (s *Space) measureLoads() {
	for kind := range s.Instance.LoadKinds() {
		s.loads = append(s.loads, s.measureLoad(kind))
	}
	slices.SortStableFunc(s.loads, func(a, b loadKind) int { return cmp.Compare(b.tightness, a.tightness) })
	s.loads = append(s.loads[:1], slices.DeleteFunc(s.loads[1:], func(k loadKind) bool { return !k.binds })...)
}

func (s *Space) measureLoad(kind int) loadKind {
	k := loadKind{kind: kind}
	for i := range s.Instance.Stops {
		amount := s.handled(i, kind)
		k.total, k.pickups = k.total+amount, k.pickups || amount > s.Instance.Stops[i].Delivery(kind)
	}
	var room float64
	for t := range s.Types {
		capacity := min(s.Types[t].model.Capacity(kind), 2*k.total) // room for rounding every amount up
		k.limit, k.binds, room = max(k.limit, capacity), k.binds || capacity < k.total, room+capacity
	}
	k.scale, k.tightness = fit(k.limit+leeway, capacityBits), k.total/max(room, math.SmallestNonzeroFloat64)
	return k
}

// MeanLoad returns what a customer typically brings or takes. It is never zero.
func (s *Space) MeanLoad() float64 {
	k, sum := &s.loads[0], 1.0
	if k.total == 0 && s.Rich {
		return 1 << (capacityBits - 4)
	}
	for c := 1; c <= s.customers; c++ {
		sum += float64(min(s.cargoAt(c, k).peak, s.Capacity))
	}
	return sum / float64(max(1, s.customers))
}

// A cargo sums up one kind of load over a stretch of route.
type cargo struct {
	delivered, picked int64
	peak              int64 // the most that is aboard for the stretch's own sake
}

func (a cargo) then(b cargo) cargo {
	return cargo{a.delivered + b.delivered, a.picked + b.picked, max(a.peak+b.delivered, a.picked+b.peak)}
}

// cargoAt returns that of one customer. The delivery of a shipment picks up less than nothing.
func (s *Space) cargoAt(c int, k *loadKind) cargo {
	stop := &s.Instance.Stops[c]
	delivered, picked := k.amount(stop.Delivery(k.kind)), k.amount(stop.Pickup(k.kind))+s.shipped(c, k)
	return cargo{delivered, picked, max(delivered, picked)}
}

// A loadRule keeps each load within the capacity all along the route. Its lists are by stop or type, then by kind.
type loadRule struct {
	kinds         int
	countsFirst   bool // whether it has the first test's load too, for its pickups
	capacities    []int64
	own           []cargo
	before, after []cargo // a depot's are zero
}

func newLoadRule(s *Space) rule {
	kinds := s.loads
	if !kinds[0].pickups || !kinds[0].binds {
		kinds = kinds[1:]
	}
	if len(kinds) == 0 || s.docks != nil {
		return nil
	}
	l := &loadRule{kinds: len(kinds), countsFirst: len(kinds) == len(s.loads), own: make([]cargo, len(kinds)*len(s.Stops))}
	for c := 1; c <= s.customers; c++ {
		for i := range kinds {
			l.own[c*l.kinds+i] = s.cargoAt(c, &kinds[i])
		}
	}
	l.capacities = s.capacities(kinds)
	return l
}

func (l loadRule) fork() rule {
	l.before, l.after = make([]cargo, len(l.own)), make([]cargo, len(l.own))
	return &l
}

func (l *loadRule) refresh(_ *Vehicle, visits []Visit, head, tail int) {
	for k := range l.kinds {
		sum := l.before[int(visits[head].Stop)*l.kinds+k]
		for i := head + 1; i < len(visits)-1; i++ {
			at := int(visits[i].Stop)*l.kinds + k
			sum = sum.then(l.own[at])
			l.before[at] = sum
		}
		sum = l.after[int(visits[tail].Stop)*l.kinds+k]
		for i := tail - 1; i > 0; i-- {
			at := int(visits[i].Stop)*l.kinds + k
			sum = l.own[at].then(sum)
			l.after[at] = sum
		}
	}
}

func (l *loadRule) amend(d *draft, cost Cost) Cost {
	if l.countsFirst {
		cost.Overload -= d.first.Overload
	}
	last, next, capacities := int(d.last())*l.kinds, int(d.next())*l.kinds, l.capacities[d.vehicle.index*l.kinds:]
	for k := range l.kinds {
		sum := l.before[last+k]
		for _, c := range d.middle {
			sum = sum.then(l.own[int(c)*l.kinds+k])
		}
		cost.Overload += positive(sum.then(l.after[next+k]).peak - capacities[k])
	}
	return cost
}

// excessWith returns the least overload on the leg between two stops, if a pickup's goods were aboard too.
func (l *loadRule) excessWith(pickup int32, v *Vehicle, from, to int32) (excess int64) {
	for k := range l.kinds {
		aboard := l.before[int(from)*l.kinds+k].picked + l.after[int(to)*l.kinds+k].delivered
		excess += positive(aboard + l.own[int(pickup)*l.kinds+k].picked - l.capacities[v.index*l.kinds+k])
	}
	return excess
}

// Bulk returns how much of a vehicle's room a customer takes, where 1 is a mean customer's share.
func (s *Space) Bulk(c int32) (bulk float64) {
	var weights float64
	for _, k := range s.loads {
		if k.binds {
			weight := k.tightness * k.tightness
			bulk, weights = bulk+weight*s.handled(int(c), k.kind)/k.total, weights+weight
		}
	}
	return bulk * float64(s.customers) / max(weights, math.SmallestNonzeroFloat64)
}
