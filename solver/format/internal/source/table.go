package source

import (
	"errors"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// maxCells bounds the memory that a table takes while it is held whole.
const maxCells = 4_000_000

// FindTable returns the file's table, or ends the reading with what is wanted of its header.
func (s *Source) FindTable(q table.Query, wanted string) *table.Table {
	t, err := table.Find(s.Reader, q)
	return s.Found(t, err, wanted)
}

// Found is [Source.FindTable] for a search that has been made.
func (s *Source) Found(t *table.Table, err error, wanted string) *table.Table {
	if missing, ok := errors.AsType[*table.NoHeaderError](err); ok {
		if len(missing.Widest.Cells) > 0 {
			wanted += "; this row has " + phrase.QuoteAll(missing.Widest.Cells)
		}
		s.Stopf(missing.Widest.Line, "%s", wanted)
	}
	s.StopOn(err)
	return t
}

// AllRows reads a table to its end, or until tooLong says that there are too many rows.
func (s *Source) AllRows(t *table.Table, tooLong func(line, rows int) bool) (rows []table.Row) {
	cells := 0
	for row, err := range t.Rows {
		if s.StopOn(err) || tooLong(row.Line, len(rows)) {
			return nil
		}
		if cells += cap(row.Cells); cells > maxCells {
			s.Stopf(row.Line, "the table has more cells than the limit of %d; remove the columns that are not needed", maxCells)
			return nil
		}
		rows = append(rows, row)
	}
	s.WarnOfDoubts(t)
	return rows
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
