package plan

import "slices"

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
)

func (s *Space) findNeighbours() [][]int32 {
	keep, candidates := tabledNeighbours, s.everyone()
	if !s.Tabled() {
		keep = sparseNeighbours
		if s.Instance.Distances == nil {
			candidates = s.closest()
		}
	}
	keep = max(0, min(keep, s.Customers()-1))
	near, cells := make([][]int32, len(s.Stops)), make([]int32, 0, keep*s.Customers())
	wait := waitWeight * s.Pace()
	var keys []int64
	for c := int32(1); int(c) < len(s.Stops); c++ {
		keys = keys[:0]
		for _, other := range candidates(c) {
			if other != c {
				keys = append(keys, s.remoteness(c, other, wait)<<idBits|int64(other))
			}
		}
		first := len(cells)
		for _, key := range smallest(keys, keep) {
			cells = append(cells, int32(key&(1<<idBits-1)))
		}
		near[c] = slices.Clip(cells[first:])
	}
	return near
}

func (s *Space) everyone() func(int32) []int32 {
	all := make([]int32, s.Customers())
	for i := range all {
		all[i] = int32(i + 1)
	}
	return func(int32) []int32 { return all }
}

func (s *Space) closest() func(int32) []int32 {
	tree, count := newTree(s.Instance), sparseNeighbours
	if s.Timed {
		count = spatialCandidates
	}
	return func(c int32) []int32 { return tree.closest(c, count+1) }
}

// Pace returns the ticks of distance that a vehicle typically covers in a tick of time.
func (s *Space) Pace() float64 {
	var dist, time float64
	for c := int32(1); int(c) < len(s.Stops); c++ {
		if t := s.Time(0, c); t < s.Stops[0].Close && s.Dist(0, c) <= 1<<longestLegBits {
			dist, time = dist+float64(s.Dist(0, c)), time+float64(t)
		}
	}
	if dist == 0 || time == 0 {
		return 1.0 / (1 << (horizonBits - longestLegBits))
	}
	return dist / time
}

// remoteness says how unlikely two customers are to be served one after the other, in either order.
func (s *Space) remoteness(a, b int32, wait float64) int64 {
	if !s.Tabled() {
		return min(s.following(a, b, s.Dist(a, b), s.Time(a, b), wait), s.following(b, a, s.Dist(b, a), s.Time(b, a), wait))
	}
	i := int(a)*s.dist.size + int(b)
	return min(
		s.following(a, b, int64(s.dist.out[i]), s.time.out[i], wait),
		s.following(b, a, int64(s.dist.in[i]), s.time.in[i], wait),
	)
}

func (s *Space) following(a, b int32, dist, time int64, wait float64) int64 {
	from, to := &s.Stops[a], &s.Stops[b]
	time += from.Service
	dist += min(int64(wait*float64(max(0, to.Open-from.Close-time))), apart)
	if from.Open+time > to.Close {
		dist += apart
	}
	return dist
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
