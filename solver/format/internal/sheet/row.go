package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

// windowDash parts "8:00-12:00", and never a date.
var windowDash = regexp.MustCompile(`(?i)^(.+?)(?: - | to |[–—])(.+)$|^([^-]+)-([^-]+)$`)

func (t *stopTable) entry(index int, row table.Row) problem.Entry {
	e := problem.Entry{Line: row.Line, Stop: vrp.Stop{ID: cmp.Or(row.Cell(t.of[idField]), strconv.Itoa(index))}}
	if t.has(idField) && row.Cell(t.of[idField]) == "" && index > 0 {
		e.ID = "line " + strconv.Itoa(row.Line)
		t.Src.Warnf(row.Line, "the row has no id, and is called %s", phrase.Quote(e.ID))
	}
	if t.Separator != 0 && len(row.Cells) > t.header.Width {
		t.Src.Failf(row.Line, "the row has %d cells, but the header has %d; put a cell that holds %q in quotes",
			len(row.Cells), t.header.Width, t.Separator)
		return e
	}
	if t.Separator != 0 && row.Width <= slices.Max(t.of[:]) {
		t.Src.Warnf(row.Line, "the row has %s, but the header has %d; the rest are taken as empty",
			phrase.Count(row.Width, "cell"), t.header.Width)
	}
	if t.has(latField) {
		e.X, e.Y = t.coordinate(row, lonField), t.coordinate(row, latField)
	} else if t.hasPosition() {
		e.X, e.Y = t.coordinate(row, xField), t.coordinate(row, yField)
	}
	e.Demand, e.Service = t.number(row, demandField), t.service(row)
	e.Opens, e.Closes = t.hours(row)
	return e
}

// check reports a cell that could not be read.
func (t *stopTable) check(row table.Row, f field, err error) {
	if err != nil {
		t.Src.Failf(row.Line, "%s under %s %v", phrase.Quote(row.Cell(t.of[f])), phrase.Quote(t.header.Cell(t.of[f])), err)
	}
}

func (t *stopTable) coordinate(row table.Row, f field) float64 {
	content := row.Cell(t.of[f])
	if content == "" {
		t.Src.Failf(row.Line, "the cell under %s is empty; every row needs a position, so remove any total or remark",
			phrase.Quote(t.header.Cell(t.of[f])))
		return 0
	}
	if f == xField || f == yField {
		return t.number(row, f)
	}
	// Degrees have no thousands, so either mark is the decimal one.
	degrees, err := cell.Number(strings.Replace(strings.TrimSuffix(content, "°"), ",", ".", 1), cell.Point)
	t.check(row, f, err)
	return degrees
}

func (t *stopTable) number(row table.Row, f field) float64 {
	content := row.Cell(t.of[f])
	if content == "" {
		return 0
	}
	x, err := cell.Number(content, t.MarkFor(content))
	t.check(row, f, err)
	return x
}

func (t *stopTable) service(row table.Row) float64 {
	content := row.Cell(t.of[serviceField])
	if content == "" {
		return 0
	}
	minutes, err := cell.Minutes(content, t.MarkFor(content), t.units[serviceField])
	t.check(row, serviceField, err)
	return minutes
}

func (t *stopTable) hours(row table.Row) (opens, closes *cell.Time) {
	both := row.Cell(t.of[windowField])
	if both == "" {
		return t.time(row, openField, row.Cell(t.of[openField])), t.time(row, closeField, row.Cell(t.of[closeField]))
	}
	match := windowDash.FindStringSubmatch(both)
	if match == nil {
		t.Src.Failf(row.Line, "%s is not one window, such as 8:00-12:00", phrase.Quote(both))
		return nil, nil
	}
	opens = t.time(row, windowField, strings.TrimSpace(match[1]+match[3]))
	closes = t.time(row, windowField, strings.TrimSpace(match[2]+match[4]))
	if opens != nil && closes != nil && opens.TwelveHour != closes.TwelveHour {
		t.Src.Failf(row.Line, "%s has AM or PM at one end only; write it at both", phrase.Quote(both))
	}
	return opens, closes
}

func (t *stopTable) time(row table.Row, f field, content string) *cell.Time {
	if content == "" {
		return nil
	}
	moment, err := cell.ParseTime(content, t.MarkFor(content))
	if t.check(row, f, err); err != nil {
		return nil
	}
	if !moment.Clock {
		moment.Value *= t.units[f]
	}
	return &moment
}

// readFleet takes the capacity and the number of vehicles from their columns, if the table has them.
func (t *stopTable) readFleet() {
	if value, line := t.setting(capacityField); line > 0 {
		t.Problem.Instance.Capacity = t.Src.Positive(line, "the capacity", value)
	}
	if value, line := t.setting(vehiclesField); line > 0 {
		t.Problem.Instance.Vehicles = t.Src.Whole(line, "the number of vehicles", value)
	}
}

// setting returns the one value, other than zero, that a column may hold, and its line.
func (t *stopTable) setting(f field) (value float64, line int) {
	for _, row := range t.rows {
		switch x := t.number(row, f); {
		case x == 0:
		case line == 0:
			value, line = x, row.Line
		case x != value:
			t.Src.Refuse(row.Line, "a second value under "+phrase.Quote(t.header.Cell(t.of[f])), "vehicles that differ")
			return value, line
		}
	}
	return value, line
}
