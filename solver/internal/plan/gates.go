package plan

import "slices"

// maxGates is how many of a customer's likeliest places are known.
const maxGates = 48

// A gate is one side of a neighbour: twice its number for the place after it, and one more for the place before.
type gate int32

func (g gate) neighbour() int32 { return int32(g >> 1) }
func (g gate) before() int32    { return int32(g & 1) }

// gates ranks the sides of a customer's nearest neighbours. Where windows are tight, one side of each is of no use.
func (r *ranker) gates(c int32) []gate {
	a, keys := &r.Stops[c], r.keys[:0]
	distIn, distOut := r.dist.rows(c)
	timeIn, timeOut := r.time.rows(c)
	for _, v := range r.near[c][:min(len(r.near[c]), maxGates/2)] {
		keys = append(keys,
			(int64(distIn[v])+r.misfit(&r.Stops[v], a, timeIn[v])+r.turnabout(c, v, distIn[v]))<<idBits|int64(2*v),
			(int64(distOut[v])+r.misfit(a, &r.Stops[v], timeOut[v])+r.turnabout(c, v, distOut[v]))<<idBits|int64(2*v+1))
	}
	slices.Sort(keys)
	gates := make([]gate, len(keys))
	for i, key := range keys {
		gates[i] = gate(key & idMask)
	}
	return gates
}

// A slot is the leg behind a gate. The plan keeps one for each gate, so that a place can be priced with no look at its
// route.
type slot struct {
	from, to, leg int32
}

// coarse is how many bits of a load are dropped to make a quick, low estimate of the price of overload.
const coarse = 28

// Likeliest tries the count places where the customer most likely belongs, but for the one of rank skip, if any.
func (s *Insertion) Likeliest(count, skip int) {
	p := s.plan
	if s.shape != nil {
		s.shape.likeliest(s, count, skip)
		return
	}
	if !p.Tabled() {
		near := p.Near(s.customer)
		s.Beside(near[:min(count/2+1, len(near))])
		return
	}
	gates := p.gates[s.customer]
	gates = gates[:min(count, len(gates))]
	for rank := s.nextCheap(gates, 0); rank < len(gates); rank = s.nextCheap(gates, rank+1) {
		if rank != skip {
			s.enter(gates[rank])
		}
	}
}

// nextCheap returns the rank of the next gate that may beat the best price. Most of a search's time goes here, so it
// makes no call, and its one branch is seldom taken.
func (s *Insertion) nextCheap(gates []gate, rank int) int {
	slots, places, rooms, in, out := s.plan.slots, s.plan.places, s.plan.rooms, s.distIn, s.distOut
	out = out[:len(in)]
	for ; rank < len(gates); rank++ {
		g := gates[rank]
		slot := &slots[g]
		overload := positive(s.demand - rooms[places[g.neighbour()].route+1])
		if int64(in[slot.from])+int64(out[slot.to])-int64(slot.leg)+overload*s.coarseRate < s.bar {
			break
		}
	}
	return rank
}

// enter prices the place behind a gate in full.
func (s *Insertion) enter(g gate) {
	at, slot := s.plan.places[g.neighbour()], &s.plan.slots[g]
	if at.route == Absent {
		return
	}
	route := &s.plan.routes[at.route]
	price := int64(s.distIn[slot.from]) + int64(s.distOut[slot.to]) - int64(slot.leg) + s.surcharge(route)
	s.consider(route, int(at.route), int(at.at-g.before()), price)
}

// mark records a leg in the slots on both sides of it.
func (p *Plan) mark(from *Visit, to int32) {
	leg := slot{from.Stop, to, from.Leg}
	p.slots[2*from.Stop], p.slots[2*to+1] = leg, leg
}

// markRoom records, coarsely and rounded up, how much more a route can carry.
func (p *Plan) markRoom(r int) { p.rooms[r+1] = positive(p.routes[r].room)>>coarse + 1 }
