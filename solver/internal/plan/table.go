package plan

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
	n, symmetric := len(s.Stops), !s.charted
	s.size, s.dist, s.time = int32(n), newTable[int32](n, symmetric), newTable[int64](n, symmetric)
	for from := range n {
		last := n
		if symmetric {
			last = from
		}
		for to := range last {
			dist, time := s.workOut(int32(from), int32(to))
			s.dist.set(from, to, dist)
			s.time.set(from, to, time)
		}
	}
}
