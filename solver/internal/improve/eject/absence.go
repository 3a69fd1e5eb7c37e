package eject

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	// A step cuts strings of up to longestCut stops out of up to mostCuts routes.
	longestCut, mostCuts = 10, 5
	// guestShare of the steps cut around one of the pool, and the others anywhere.
	guestShare = 0.7
	// placesTried is how many of its likeliest places an order is shown.
	placesTried = 32
	// largestTurn is the most orders of the pool that a step tries.
	largestTurn = 12
)

// A reshuffler empties the pool of a tied day, where one customer cannot be moved or ejected without others. It ruins
// and recreates, and keeps a plan that leaves out fewer orders, or orders that have been left out less often
// (Christiaens and Vanden Berghe, 2020).
type reshuffler struct {
	loose     []int32
	keys      []int64
	stops     []int32
	cut       []int // routes
	insertion plan.Insertion
}

// reshuffle takes one step.
func (m *remover) reshuffle() {
	p, s := m.plan, &m.reshuffler
	guests := m.drawGuests()
	before := p.Cost()
	s.loose = append(s.loose[:0], guests...)
	m.cutStrings(guests[m.dice.Below(len(guests))])
	m.sortLoose()
	if left, ok := m.putBack(guests); ok && m.prefers(left, guests, p.Cost().Minus(before)) {
		m.pool = append(m.pool[:len(m.pool)-len(guests)], left...)
	} else {
		p.Undo()
	}
	p.Commit()
	for _, c := range m.pool {
		m.failures[c]++
	}
}

// drawGuests moves a few of the pool to its end, and returns them.
func (m *remover) drawGuests() []int32 {
	rest := len(m.pool)
	for ; rest > max(0, len(m.pool)-largestTurn); rest-- {
		i := m.dice.Below(rest)
		m.pool[i], m.pool[rest-1] = m.pool[rest-1], m.pool[i]
	}
	return m.pool[rest:]
}

func (m *remover) cutStrings(centre int32) {
	p, s := m.plan, &m.reshuffler
	if near := p.Near(centre); m.dice.Float() >= guestShare || len(near) == 0 {
		centre = int32(1 + m.dice.Below(p.Customers()))
	} else {
		centre = p.AnyMember(centre, m.dice.Below(1<<20))
	}
	s.cut = s.cut[:0]
	cuts := 1 + m.dice.Below(mostCuts)
	for _, c := range p.Near(centre) {
		if r, at := p.Where(c); len(s.cut) < cuts && r != plan.Absent && !p.IsTouched(r) && at > p.Held(r) {
			m.cutString(r, at)
		}
	}
}

// cutString removes a string that holds a position.
func (m *remover) cutString(r, at int) {
	p, s := m.plan, &m.reshuffler
	count := 1 + m.dice.Below(min(longestCut, p.Size(r)-p.Held(r)))
	earliest, latest := max(1+p.Held(r), at-count+1), min(at, p.Size(r)-count+1)
	s.stops = p.Following(s.stops[:0], r, earliest-1+m.dice.Below(latest-earliest+1), count)
	s.loose, s.cut = p.Dismiss(s.stops, s.loose), append(s.cut, r)
	p.SkipReloads(r)
}

// sortLoose puts the loose orders in one of a few orders. In most, those that are hard to place come first.
func (m *remover) sortLoose() {
	p, s := m.plan, &m.reshuffler
	s.keys = slices.Grow(s.keys[:0], len(p.Stops))[:len(p.Stops)]
	rule := m.dice.Below(6)
	for _, c := range s.loose {
		stop, key := &p.Stops[c], int64(m.dice.Below(1<<10))
		switch rule {
		case 0, 1:
			key -= int64(m.failures[c]) << 10
		case 2:
			key -= p.Remoteness(c)
		case 3:
			key += stop.Close - stop.Open
		}
		s.keys[c] = key
	}
	slices.SortFunc(s.loose, func(a, b int32) int { return cmp.Compare(s.keys[a], s.keys[b]) })
}

// putBack serves the loose orders that it can, and returns the others. It gives up once those are too many, and have
// been left out too often, for the plan to be kept.
func (m *remover) putBack(guests []int32) (left []int32, ok bool) {
	p, s := m.plan, &m.reshuffler
	left, allowed := s.loose[:0], m.absences(guests)
	for _, c := range s.loose {
		if p.Met(c) || m.putIn(c) || p.Optional(c) && !p.Pinned(c) {
			continue
		}
		if left = append(left, c); p.Pinned(c) || len(left) >= len(guests) && m.absences(left) > allowed {
			return nil, false
		}
	}
	return left, p.Cost().Feasible() && p.Conforms(p.Touched()...)
}

func (m *remover) putIn(c int32) bool {
	const blinkOdds, movesEach = 50, 100
	p, s := m.plan, &m.reshuffler.insertion
	s.Begin(p, c, plan.Strict(), p.Afford(c))
	s.Likeliest(placesTried, m.dice.Below(blinkOdds))
	for _, r := range m.reshuffler.cut {
		if p.Size(r) > 0 {
			s.Along(r, 0, p.Size(r))
		}
	}
	if m.work += movesEach; !s.Found() && m.failures[c] > 1 {
		s.Everywhere()
		m.work += p.Customers()
	}
	if !s.Found() && (m.serving || p.Vehicles() < m.goal.Vehicles-1) {
		s.Alone()
	}
	return s.Apply()
}

func (m *remover) absences(orders []int32) (sum int) {
	for _, c := range orders {
		sum += m.failures[c]
	}
	return sum
}

// prefers reports whether to keep a step that leaves some orders out, and not the guests. Where the two are alike it
// favours a short plan, which has time to spare.
func (m *remover) prefers(left, guests []int32, change plan.Cost) bool {
	now, before := m.absences(left), m.absences(guests)
	heat := m.heat * float64(m.plan.Driven()) / float64(m.plan.Customers())
	return len(left) < len(guests) || now < before || now == before && float64(change.Distance) < 10*heat*m.dice.Float()
}
