package sheet

import (
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// findID takes the best claim among the columns that tell all rows apart, or else the best listed one, whose repeats
// are then faults.
func (t *stopTable) findID() {
	found := t.claimants(idField)
	slices.SortStableFunc(found, func(a, b *column) int { return a.rank - b.rank })
	if len(found) == 1 && found[0].listed || len(found) > 0 && found[0].chosen {
		t.id = t.give(found[0], string(idField))
		return
	}
	i := slices.IndexFunc(found, func(c *column) bool { return t.distinct(c) && (c.listed || t.spares(c)) })
	if i < 0 && len(found) > 0 && found[0].listed {
		i = 0
	}
	if i >= 0 {
		t.id = t.give(found[i], string(idField))
		t.Problem.Numbered = !t.id.listed && t.numbersRows()
	}
}

func (t *stopTable) distinct(c *column) bool {
	seen := make(map[string]bool, len(t.rows))
	for _, row := range t.rows {
		id := c.in(row)
		if seen[id] && (id != "" || !c.listed) {
			return false
		}
		seen[id] = true
	}
	return c.listed || c.filled()
}

// numbersRows reports whether a stored plan or table of travel may name this table's stops by their index.
func (t *stopTable) numbersRows() bool {
	return t.opts.Depot == "" && t.place.x != nil && t.place.x.listed && t.place.y.listed
}

// spares reports whether a column's ids leave each index to mean its own row, where that matters.
func (t *stopTable) spares(c *column) bool {
	for i, row := range t.rows {
		if n, err := strconv.Atoi(c.in(row)); err == nil && n != i && n < len(t.rows) && t.numbersRows() {
			return false
		}
	}
	return true
}

// idOf returns the id of a row that has an index in the instance.
func (t *stopTable) idOf(index int, row table.Row) string {
	id := t.id.in(row)
	switch {
	case id != "":
	case row.Line == 0 && t.id != nil:
		id = "Depot"
		for slices.ContainsFunc(t.rows, func(other table.Row) bool { return t.id.in(other) == id }) {
			id += "'"
		}
	case t.id == nil || index == 0:
		id = strconv.Itoa(index)
	default:
		id = "line " + strconv.Itoa(row.Line)
		t.src.Warnf(row.Line, "the row has no id, and is called %s", phrase.Quote(id))
	}
	return id
}
