package eject

import "github.com/caravan/caravan/solver/internal/plan"

// A kind is a way to change routes a and b at positions i and j.
type kind int

const (
	relocation kind = iota // a[i] goes after b[j]; a and b may be the same
	exchange               // a[i] and b[j] change places
	tails                  // what follows a[i] and what follows b[j] change places
)

// A candidate names a move in few bytes.
type candidate struct {
	kind       kind
	a, i, b, j int
}

// A move spells a candidate out as splices, in memory that it reuses.
type move struct {
	splices [2]plan.Splice
	ends    [2]int32
	middle  []int32
}

func (m *move) spell(p *plan.Plan, c candidate) []plan.Splice {
	if c.a == c.b {
		return m.spellShift(p, c)
	}
	m.ends = [2]int32{p.Visits(c.a)[c.i].Stop, p.Visits(c.b)[c.j].Stop}
	switch c.kind {
	case relocation:
		m.splices[0] = plan.Splice{Route: c.a, After: c.i - 1, Tail: c.a, From: c.i + 1}
		m.splices[1] = plan.Splice{Route: c.b, After: c.j, Middle: m.ends[:1], Tail: c.b, From: c.j + 1}
	case exchange:
		m.splices[0] = plan.Splice{Route: c.a, After: c.i - 1, Middle: m.ends[1:], Tail: c.a, From: c.i + 1}
		m.splices[1] = plan.Splice{Route: c.b, After: c.j - 1, Middle: m.ends[:1], Tail: c.b, From: c.j + 1}
	case tails:
		m.splices[0] = plan.Splice{Route: c.a, After: c.i, Tail: c.b, From: c.j + 1}
		m.splices[1] = plan.Splice{Route: c.b, After: c.j, Tail: c.a, From: c.i + 1}
	}
	return m.splices[:]
}

// spellShift spells a relocation within one route, to another place than the customer has.
func (m *move) spellShift(p *plan.Plan, c candidate) []plan.Splice {
	customer := p.Visits(c.a)[c.i].Stop
	if c.j < c.i {
		m.middle = p.Stretch(append(m.middle[:0], customer), c.a, c.j+1, c.i-1)
		m.splices[0] = plan.Splice{Route: c.a, After: c.j, Middle: m.middle, Tail: c.a, From: c.i + 1}
	} else {
		m.middle = append(p.Stretch(m.middle[:0], c.a, c.i+1, c.j), customer)
		m.splices[0] = plan.Splice{Route: c.a, After: c.i - 1, Middle: m.middle, Tail: c.a, From: c.j + 1}
	}
	return m.splices[:1]
}
