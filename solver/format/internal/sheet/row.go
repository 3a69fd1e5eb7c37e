package sheet

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// entry reads a row, of which the last column that counts is given.
func (t *stopTable) entry(index int, row table.Row, last int) problem.Entry {
	e := problem.Entry{Line: row.Line, ID: cmp.Or(row.Cell(t.of[idField]), strconv.Itoa(index))}
	if t.has(idField) && row.Cell(t.of[idField]) == "" && index > 0 {
		e.ID = "line " + strconv.Itoa(row.Line)
		t.src.Warnf(row.Line, "the row has no id, and is called %s", phrase.Quote(e.ID))
	}
	if !t.fits(row, last) {
		return e
	}
	if t.has(latField) {
		e.X, e.Y = t.coordinate(row, lonField), t.coordinate(row, latField)
	} else if t.hasPosition() {
		e.X, e.Y = t.coordinate(row, xField), t.coordinate(row, yField)
	}
	t.readLoads(row, &e)
	e.Service, e.Setup = t.minutes(row, t.of[serviceField], 1), t.minutes(row, t.of[setupField], 1)
	t.readWork(row, &e)
	for _, columns := range t.spells {
		e.Spells = append(e.Spells, t.readSpells(row, columns)...)
	}
	e.Priority, e.Prize = t.number(row, t.of[priorityField]), t.money(row, t.of[prizeField])
	e.Skills = skillsIn(row.Cell(t.of[skillsField]))
	return e
}

func (t *stopTable) coordinate(row table.Row, f field) float64 {
	content := row.Cell(t.of[f])
	if content == "" {
		t.src.Failf(row.Line, "the cell under %s is empty; every row needs a position, so remove any total or remark",
			t.heading(t.of[f]))
		return 0
	}
	if f == xField || f == yField {
		return t.number(row, t.of[f])
	}
	// Degrees have no thousands, so either mark is the decimal one.
	degrees, err := cell.Number(strings.Replace(strings.TrimSuffix(content, "°"), ",", ".", 1), cell.Point)
	t.check(row, t.of[f], err)
	return degrees
}

// readSettings takes the capacity and the number of vehicles from their columns, if the table has them.
func (t *stopTable) readSettings() {
	if value, line := t.setting(capacityField); line > 0 {
		t.Problem.Instance.Capacity = t.src.Positive(line, "the capacity", value)
	}
	if value, line := t.setting(vehiclesField); line > 0 {
		t.Problem.Instance.Vehicles = t.src.Whole(line, "the number of vehicles", value)
	}
}

// setting returns the one value, other than zero, that a column may hold, and its line.
func (t *stopTable) setting(f field) (value float64, line int) {
	for _, row := range t.rows {
		switch x := t.number(row, t.of[f]); {
		case x == 0:
		case line == 0:
			value, line = x, row.Line
		case x != value:
			t.src.Failf(row.Line, "there is a second value under %s; vehicles that differ go in %s",
				t.heading(t.of[f]), tableOfVehicles)
			return value, line
		}
	}
	return value, line
}
