package plan

import "cmp"

// A table holds a value for each leg twice, so that the legs out of a stop and the legs into it are each one row.
type table[T int32 | int64] struct {
	size    int
	out, in []T
}

func newTable[T int32 | int64](size int, symmetric bool) table[T] {
	t := table[T]{size: size, out: make([]T, size*size)}
	if t.in = t.out; !symmetric {
		t.in = make([]T, size*size)
	}
	return t
}

func (t *table[T]) set(from, to int, value T) {
	t.out[from*t.size+to], t.in[to*t.size+from] = value, value
}

func (t *table[T]) rows(stop int32) (in, out []T) {
	first := int(stop) * t.size
	return t.in[first : first+t.size], t.out[first : first+t.size]
}

// tabulate fills the tables. It runs for every part of a plan, so a leg between coordinates is worked out only once.
func (s *Space) tabulate() {
	in, n := s.Instance, len(s.Stops)
	symmetric := in.Distances == nil && in.Durations == nil
	s.size, s.dist, s.time = int32(n), newTable[int32](n, symmetric), newTable[int64](n, symmetric)
	for from := range n {
		if symmetric {
			s.tabulateBothWays(from)
			continue
		}
		for to := range n {
			s.dist.set(from, to, int32(s.workOutDist(int32(from), int32(to))))
			s.time.set(from, to, s.workOutTime(int32(from), int32(to)))
		}
	}
}

// tabulateBothWays fills in the legs between a stop and those before it, where time is distance over speed.
func (s *Space) tabulateBothWays(from int) {
	speed := cmp.Or(s.Instance.Speed, 1)
	for to := range from {
		distance := s.Instance.Distance(from, to)
		s.dist.set(from, to, int32(s.ticks.leg(distance)))
		if s.Timed {
			s.time.set(from, to, s.ticks.travel(distance/speed))
		}
	}
}
