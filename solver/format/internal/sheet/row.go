package sheet

import (
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// entry reads a row, of which the last column that counts is given.
func (t *stopTable) entry(index int, row table.Row, last int, extras []*column) problem.Entry {
	e := problem.Entry{Line: row.Line, ID: t.idOf(index, row)}
	if row.Line == 0 || !t.fits(row, last) {
		return e
	}
	if index > 0 || t.depotAt == nil {
		e.X, e.Y = t.position(row)
	}
	t.readLoads(row, &e)
	e.Service, e.Setup = t.minutes(row, t.service), t.minutes(row, t.setup)
	t.readWork(row, &e)
	for _, sources := range t.spells {
		e.Spells = append(e.Spells, t.combineSpells(row, sources)...)
	}
	e.Priority, e.Prize = t.priorityOf(row), t.money(row, t.prize)
	e.Skills, e.Terms = skillsIn(t.skills.in(row)), t.terms(row)
	for _, c := range extras {
		if c.index >= len(row.Cells) {
			break
		}
		e.Extra = append(e.Extra, row.Cells[c.index])
	}
	return e
}

// readSettings takes the capacity and the number of vehicles from their columns, if the table has them.
func (t *stopTable) readSettings() {
	t.settleUnit(t.capacity, words.Loads...)
	if value, line := t.setting(t.capacity); line > 0 {
		if len(t.loads) > 0 {
			value = t.inUnitOf(&t.loads[0], value, t.capacity)
		}
		t.Problem.Instance.Capacity = t.src.Positive(line, "the capacity", value)
	}
	if value, line := t.setting(t.vehicles); line > 0 {
		t.Problem.Instance.Vehicles = t.src.Whole(line, "the number of vehicles", value)
	}
}

// setting returns the one value, other than zero, that a column may hold, and its line.
func (t *stopTable) setting(c *column) (value float64, line int) {
	for i := 0; c != nil && i < len(t.rows); i++ {
		switch x := t.amount(t.rows[i], c); {
		case x == 0:
		case line == 0:
			value, line = x, t.rows[i].Line
		case x != value:
			t.src.Failf(t.rows[i].Line, "there is a second value under %s; vehicles that differ go in %s; if it is not "+
				"about vehicles, give %s", c, tableOfVehicles, c.flag(noteField))
			return value, line
		}
	}
	return value, line
}
