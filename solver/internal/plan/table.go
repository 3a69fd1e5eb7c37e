package plan

// A table holds a value for each leg twice, so that the legs out of a stop and the legs into it are each one row.
type table[T int32 | int64] struct {
	size    int
	stride  int32 // from one row to the next: zero if they are all one row of zeros
	out, in []T
}

func newTable[T int32 | int64](size int, symmetric bool) table[T] {
	t := table[T]{size: size, stride: int32(size), out: make([]T, size*size)}
	if t.in = t.out; !symmetric {
		t.in = make([]T, size*size)
	}
	return t
}

func zeroTable[T int32 | int64](size int) table[T] {
	row := make([]T, size)
	return table[T]{size: size, out: row, in: row}
}

func (t *table[T]) rows(stop int32) (in, out []T) {
	first := int(stop * t.stride)
	return t.in[first : first+t.size], t.out[first : first+t.size]
}

// mirror fills in the legs into each stop from the legs out, of which a symmetric table needs only those to lower
// stops. It goes by bands of rows that stay in the processor's cache.
func (t *table[T]) mirror(symmetric bool) {
	const band = 16
	n := int(t.stride)
	for first := 0; first < n; first += band {
		last := min(first+band, n)
		for to := 0; to < n && (to < last || !symmetric); to++ {
			row, from := t.in[to*n:][:last], first
			if symmetric {
				from = max(first, to+1)
			}
			for ; from < last; from++ {
				row[from] = t.out[from*n+to]
			}
		}
	}
}

// tabulate fills the tables. It runs for every part of a plan, so a leg between coordinates is worked out only once.
func (s *Space) tabulate() {
	n, symmetric := len(s.Stops), !s.charted
	s.size, s.dist, s.time = int32(n), newTable[int32](n, symmetric), zeroTable[int64](n)
	if s.Timed {
		s.time = newTable[int64](n, symmetric)
	}
	for from := range s.size {
		_, dist := s.dist.rows(from)
		_, time := s.time.rows(from)
		if symmetric {
			dist = dist[:from]
		}
		for to := range dist {
			dist[to], time[to] = s.workOut(from, int32(to))
		}
	}
	s.dist.mirror(symmetric)
	s.time.mirror(symmetric)
}
