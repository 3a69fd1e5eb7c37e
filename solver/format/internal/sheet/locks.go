package sheet

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
	"github.com/caravan/caravan/solver/vrp"
)

var holds = []vrp.Hold{vrp.OnVehicle, vrp.InOrder, vrp.AtHead, vrp.Aboard}

// namesVehicles reports whether a column can lock stops. Under a heading such as "Driver", which may be a note, each
// cell must name a vehicle of the fleet.
func (t *stopTable) namesVehicles(c *column) bool {
	if s, _ := stopPhrases().says(c.label, lockedToField); t.fleet == nil || !s.unsure {
		return t.fleet != nil
	}
	ids := phrase.SetOf("")
	for _, row := range t.fleet.rows {
		ids[keyOf(t.fleet.of[idField].in(row))] = true
	}
	return !slices.ContainsFunc(t.rows, func(row table.Row) bool { return !ids[keyOf(c.in(row))] })
}

// A lockKind is what the rows of one lock share.
type lockKind struct {
	vehicle string
	hold    vrp.Hold
	price   float64
}

// readLocks makes a lock of the rows that ask for the same, in their sequence or else as they stand.
func (t *stopTable) readLocks(rows []table.Row, entries []problem.Entry) (locks []problem.Lock) {
	if t.rules[lockedToField] == nil && t.rules[lockField] == nil {
		return nil
	}
	index, places := map[lockKind]int{}, map[string]float64{}
	for i, row := range rows {
		kind, locked := t.lockOf(row, entries[i].ID)
		if !locked {
			continue
		}
		if _, seen := index[kind]; !seen {
			lock := problem.Lock{Vehicle: t.rules[lockedToField].in(row), Hold: kind.hold, Price: kind.price}
			lock.Line = row.Line
			index[kind], locks = len(locks), append(locks, lock)
		}
		lock := &locks[index[kind]]
		lock.IDs, places[entries[i].ID] = append(lock.IDs, entries[i].ID), t.placeOf(row, entries[i].ID, kind.hold)
	}
	for _, lock := range locks {
		slices.SortStableFunc(lock.IDs, func(a, b string) int { return cmp.Compare(places[a], places[b]) })
	}
	return locks
}

func (t *stopTable) lockOf(row table.Row, id string) (kind lockKind, locked bool) {
	hold, held := choose(&t.grid, row, t.rules[lockField], holds...)
	kind = lockKind{t.rules[lockedToField].in(row), hold, t.money(row, t.rules[handoverField])}
	if kind.vehicle != "0" { // which may be an id
		kind.vehicle = keyOf(kind.vehicle)
	}
	if kind.vehicle == "" && held {
		t.src.Failf(row.Line, `%s has a lock, but no vehicle; name one under "locked to"`, phrase.Quote(id))
	}
	return kind, kind.vehicle != "" && !words.Lookup(t.rules[lockField].in(row)).Is("no")
}

// placeOf returns a row's number in the sequence, where that matters.
func (t *stopTable) placeOf(row table.Row, id string, hold vrp.Hold) float64 {
	c := t.rules[sequenceField]
	if c == nil || hold != vrp.InOrder && hold != vrp.AtHead {
		return 0
	} else if c.in(row) == "" {
		t.src.Failf(row.Line, "%s is locked in an order, but has no number under %s", phrase.Quote(id), c)
	}
	return t.number(row, c)
}
