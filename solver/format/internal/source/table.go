package source

import (
	"errors"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

// FindTable returns the file's table, or ends the reading with what is wanted of its header.
func (s *Source) FindTable(q table.Query, wanted string) *table.Table {
	t, err := table.Find(s.Reader, q)
	return s.Found(t, err, wanted)
}

// Found is [Source.FindTable] for a search that has been made.
func (s *Source) Found(t *table.Table, err error, wanted string) *table.Table {
	if missing, ok := errors.AsType[*table.NoHeaderError](err); ok {
		if len(missing.Widest.Cells) > 0 {
			wanted += "; this row has " + phrase.QuoteHeadings(missing.Widest.Cells)
		}
		s.Stopf(missing.Widest.Line, "%s", wanted)
	}
	s.StopOn(err)
	return t
}

// AllRows reads a table to its end, or until tooLong says that there are too many rows.
func (s *Source) AllRows(t *table.Table, tooLong func(line, rows int) bool) (rows []table.Row) {
	const censusAfter = 100_000 // cells; a smaller table is parsed as soon as counted
	cells, counted := 0, t.Census == nil
	for row, err := range t.Rows {
		if s.StopOn(err) || tooLong(row.Line, len(rows)) {
			return nil
		}
		if cells += cap(row.Cells); s.tooManyCells(row.Line, cells) {
			return nil
		}
		if !counted && cells > censusAfter {
			size := t.Census(maxPlanEntries + 1)
			if counted = true; size.Rows > vrp.MaxStops && tooLong(0, size.Rows-1) || s.tooManyCells(0, size.Cells) {
				return nil
			}
		}
		rows = append(rows, row)
	}
	s.WarnOfDoubts(t)
	return rows
}

func (s *Source) tooManyCells(line, cells int) bool {
	if cells > table.MaxCells {
		s.StopAtLimit(line, "the table has more cells than the limit of %d; remove the columns that are not needed",
			table.MaxCells)
	}
	return s.Ended
}

// WarnOfDoubts passes on what was doubtful in a table that has been read to its end.
func (s *Source) WarnOfDoubts(t *table.Table) {
	for _, doubt := range t.Doubts {
		s.Warnf(doubt.Line, "%s", doubt.Cause)
	}
}

// A Notation is what a table's own numbers show of how "1.234" and "1,234" are meant.
type Notation struct {
	Separator byte
	Seen      cell.Mark
}

// Learn takes note of the mark that a number shows.
func (n *Notation) Learn(number string) {
	if mark := n.Seen; mark&cell.Point == 0 || strings.Contains(number, ",") {
		n.Seen |= cell.MarkOf(number)
	}
}

// MarkFor returns the decimal mark by which to read a number.
func (n *Notation) MarkFor(number string) cell.Mark {
	inWorkbook, hasComma := n.Separator == 0, strings.Contains(number, ",")
	switch {
	case inWorkbook && hasComma: // typed as text: the points of true numbers say nothing about it
		return n.Seen &^ cell.Point
	case inWorkbook, !hasComma && n.Seen == 0 && n.Separator != ';':
		return cell.Point
	}
	return n.Seen
}
