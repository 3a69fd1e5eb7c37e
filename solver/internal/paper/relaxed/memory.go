package relaxed

import "slices"

// A Memo remembers something worked out for a customer and a route, until the route or its vehicle changes.
type Memo[T any] struct {
	cells []memoCell[T]
	mask  int
}

type memoCell[T any] struct {
	stamp, vehicle int
	value          T
}

// memoCells bounds the size of a memo. Routes share cells where it must.
const memoCells = 1 << 19

// Fit sizes the memo for the walk's plan.
func (m *Memo[T]) Fit(w *Walk) {
	stops, width := len(w.Plan.Stops), 1
	for width <= w.Plan.Routes() && 2*width*stops <= memoCells {
		width *= 2
	}
	if m.mask = width - 1; len(m.cells) < width*stops {
		m.cells = make([]memoCell[T], width*stops)
	}
	clear(m.cells)
}

// At returns the value for a customer and a route. If it is stale, the caller must set it.
func (m *Memo[T]) At(w *Walk, c int32, r int) (value *T, stale bool) {
	cell := &m.cells[int(c)*(m.mask+1)+r&m.mask]
	stamp, vehicle := w.stamps[r], w.Plan.Type(r)
	stale, cell.stamp, cell.vehicle = cell.stamp != stamp || cell.vehicle != vehicle, stamp, vehicle
	return &cell.value, stale
}

// A Ledger keeps a record for each customer and route that it is asked about. Few pairs ever are.
type Ledger[T any] struct {
	byCustomer [][]ledgerLine[T]
}

type ledgerLine[T any] struct {
	route  int
	record T
}

// Reset forgets every record, and makes room for so many stops.
func (l *Ledger[T]) Reset(stops int) {
	l.byCustomer = slices.Grow(l.byCustomer[:0], stops)[:stops]
	for c, lines := range l.byCustomer {
		l.byCustomer[c] = lines[:0]
	}
}

// At returns the record of a customer and a route, zero at first. It is good until the next call.
func (l *Ledger[T]) At(c int32, r int) *T {
	lines := l.byCustomer[c]
	for i := range lines {
		if lines[i].route == r {
			return &lines[i].record
		}
	}
	l.byCustomer[c] = append(lines, ledgerLine[T]{route: r})
	return &l.byCustomer[c][len(lines)].record
}
