package plan

import (
	"math"
	"slices"
)

const (
	tabledNeighbours = 64
	sparseNeighbours = 32
	// spatialCandidates is how many of the closest customers are ranked by their windows, in a space with no table.
	spatialCandidates = 64
	// waitWeight is what a tick of certain waiting counts for, against a tick of driving (Vidal and others, 2013).
	waitWeight = 0.2
	// apart is added to the remoteness of two customers of which neither can follow the other.
	apart = 1 << 40
	// idBits is the room for a customer's number below its remoteness, so that the pair sorts as one integer.
	idBits = 20
	idMask = 1<<idBits - 1
)

// findNeighbours lists each customer's neighbours and, in a tabled space, its gates.
func (s *Space) findNeighbours() {
	keep, r := tabledNeighbours, ranker{Space: s, wait: waitWeight * s.Pace()}
	if !s.Tabled() {
		if keep = sparseNeighbours; s.typical.road.Distances == nil && !s.Halted() {
			r.tree = newTree(s.Instance)
		}
	}
	keep = max(0, min(keep, s.Customers()-1))
	s.near, s.gates = make([][]int32, len(s.Stops)), make([][]gate, len(s.Stops))
	r.keep = keep
	cells := make([]int32, keep*len(s.Stops))
	for _, c := range r.order() {
		if !s.Tabled() && s.Halted() {
			return
		}
		s.near[c], cells = cells[:keep:keep], cells[keep:]
		for i, key := range smallest(r.candidates(c), keep) {
			s.near[c][i] = int32(key & idMask)
			r.horizon = key >> idBits * 5 / 4
		}
		if s.Tabled() {
			s.gates[c] = r.gates(c)
		}
	}
}

// A ranker makes keys that sort customers by how unlikely they are to be served next to a given one.
type ranker struct {
	*Space
	wait            float64 // ticks of distance that a tick of waiting counts for
	keep            int     // so many for each customer
	horizon         int64   // a little beyond the last one's farthest, and so likely beyond the next one's
	tree            *tree
	keys, shortlist []int64
}

// order lists the customers. In the tree's order each finds most of its neighbours still in the processor's cache.
func (r *ranker) order() []int32 {
	if r.tree != nil {
		return r.tree.order
	}
	order := make([]int32, r.Customers())
	for i := range order {
		order[i] = int32(i + 1)
	}
	return order
}

// candidates returns the keys of the customers that may be neighbours of c.
func (r *ranker) candidates(c int32) []int64 {
	r.keys = r.keys[:0]
	switch {
	case r.Tabled():
		r.addRow(c)
	case r.tree == nil && r.Rich:
		r.addShortlist(c)
	case r.tree == nil:
		for other := int32(1); int(other) <= r.Customers(); other++ {
			r.add(c, other)
		}
	case r.Timed:
		r.addClosest(c, spatialCandidates)
	default:
		r.addClosest(c, sparseNeighbours)
	}
	return r.keys
}

// addShortlist ranks the customers that are closest by one row of one matrix, for a blend of them all is slow.
func (r *ranker) addShortlist(c int32) {
	road := r.typical.road
	r.shortlist = r.shortlist[:0]
	for other := int32(1); int(other) <= r.Customers(); other++ {
		r.shortlist = append(r.shortlist, legTicks(r.typical.fully(road.workOut(c, other)))<<idBits|int64(other))
	}
	for _, key := range smallest(r.shortlist, min(len(r.shortlist), spatialCandidates+1)) {
		r.add(c, int32(key&idMask))
	}
}

func (r *ranker) addClosest(c int32, count int) {
	for _, other := range r.tree.closest(c, count+1) {
		r.add(c, other)
	}
}

func (r *ranker) add(c, other int32) {
	if other == c {
		return
	}
	a, b := &r.Stops[c], &r.Stops[other]
	distOut, timeOut := r.workOut(c, other)
	distIn, timeIn := distOut, timeOut
	if r.charted {
		distIn, timeIn = r.workOut(other, c)
	}
	out, in := int64(distOut)+r.misfit(a, b, timeOut), int64(distIn)+r.misfit(b, a, timeIn)
	r.keys = append(r.keys, (min(out, in)+r.turnabout(c, other, min(distIn, distOut)))<<idBits|int64(other))
}

// addRow ranks the customers within a horizon, which it widens until there are enough.
func (r *ranker) addRow(c int32) {
	for r.addWithin(c); len(r.keys) < r.keep; r.addWithin(c) {
		r.horizon = 2*r.horizon + 1
		if r.horizon > math.MaxInt32 {
			r.horizon = Unlimited
		}
	}
}

func (r *ranker) addWithin(c int32) {
	distIn, distOut := r.dist.rows(c)
	timeIn, timeOut := r.time.rows(c)
	a, keys := &r.Stops[c], r.keys[:0]
	for _, other := range r.within(c) {
		b := &r.Stops[other]
		out, in := int64(distOut[other])+r.misfit(a, b, timeOut[other]), int64(distIn[other])+r.misfit(b, a, timeIn[other])
		if far := min(out, in) + r.turnabout(c, int32(other), min(distIn[other], distOut[other])); far <= r.horizon {
			keys = append(keys, far<<idBits|other)
		}
	}
	r.keys = keys
}

// within lists the other customers whose distance alone, one way or the other, is within the horizon.
func (r *ranker) within(c int32) []int64 {
	in, out := r.dist.rows(c)
	in, out = in[:1+r.customers], out[:1+r.customers]
	list, count, horizon := slices.Grow(r.shortlist[:0], len(in))[:len(in)], 0, r.horizon
	for other := 1; other < len(in); other++ {
		list[count] = int64(other)
		count += int(uint64(int64(min(in[other], out[other]))-horizon-1) >> 63) // no branch to mispredict
	}
	r.shortlist = slices.DeleteFunc(list[:count], func(other int64) bool { return other == int64(c) })
	return r.shortlist
}

// misfit is what the windows of two customers add to the distance from one to the other: certain waiting, or the
// impossibility of the pair.
func (r *ranker) misfit(from, to *Stop, travel int64) int64 {
	travel += from.Service
	waiting := int64(r.wait * float64(positive(to.Open-from.Close-travel)))
	return (waiting | (to.Close-from.Open-travel)>>63&apart) & (2*apart - 1)
}

// Pace returns the ticks of distance that a vehicle typically covers in a tick of time.
func (s *Space) Pace() float64 {
	var dist, time float64
	for c := int32(1); int(c) <= s.Customers(); c++ {
		if t := s.Time(0, c); t < s.Stops[0].Close && s.Dist(0, c) <= 1<<longestLegBits {
			dist, time = dist+float64(s.Dist(0, c)), time+float64(t)
		}
	}
	if dist == 0 || time == 0 {
		return 1.0 / (1 << (horizonBits - longestLegBits))
	}
	return dist / time
}

// smallest reorders distinct keys, and returns the k smallest in rising order.
func smallest(keys []int64, k int) []int64 {
	for lo, hi := 0, len(keys); lo < k && k < hi; {
		if at := lo + partition(keys[lo:hi]); at < k {
			lo = at + 1
		} else {
			hi = at
		}
	}
	slices.Sort(keys[:k])
	return keys[:k]
}

// partition moves the keys below the middle one in front of it, and returns its new place.
func partition(keys []int64) int {
	last := len(keys) - 1
	keys[last/2], keys[last] = keys[last], keys[last/2]
	pivot, below := keys[last], 0
	for i, key := range keys[:last] {
		keys[i], keys[below] = keys[below], key
		below += int(uint64(key-pivot) >> 63) // no branch to mispredict
	}
	keys[below], keys[last] = pivot, keys[below]
	return below
}
