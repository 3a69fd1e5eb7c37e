package format

import (
	"errors"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// maxCells bounds the memory that a table takes while it is held whole.
const maxCells = 4_000_000

// findTable returns the file's table, or ends the reading with what is wanted of its header.
func (s *source) findTable(q table.Query, wanted string) *table.Table {
	t, err := table.Find(s.Reader, q)
	if missing, ok := errors.AsType[*table.NoHeaderError](err); ok {
		if len(missing.Widest.Cells) > 0 {
			wanted += "; this row has " + quoteAll(missing.Widest.Cells)
		}
		s.stop(missing.Widest.Line, "%s", wanted)
	}
	s.stopOn(err)
	return t
}

// allRows reads a table to its end, or until tooLong says that there are too many rows.
func (s *source) allRows(t *table.Table, tooLong func(line, rows int) bool) (rows []table.Row) {
	cells := 0
	for row, err := range t.Rows {
		if s.stopOn(err) || tooLong(row.Line, len(rows)) {
			return nil
		}
		if cells += cap(row.Cells); cells > maxCells {
			s.stop(row.Line, "the table has more cells than the limit of %d; remove the columns that are not needed", maxCells)
			return nil
		}
		rows = append(rows, row)
	}
	s.warnOfDoubts(t)
	return rows
}

func (s *source) warnOfDoubts(t *table.Table) {
	for _, doubt := range t.Doubts {
		s.warn(doubt.Line, "%s", doubt.Cause)
	}
}

// A notation is what a table's own numbers show of how "1.234" and "1,234" are meant.
type notation struct {
	separator byte
	seen      cell.Mark
}

func (n *notation) learn(number string) {
	if mark := n.seen; mark&cell.Point == 0 || strings.Contains(number, ",") {
		n.seen |= cell.MarkOf(number)
	}
}

// markFor returns the decimal mark by which to read a number.
func (n *notation) markFor(number string) cell.Mark {
	inWorkbook, hasComma := n.separator == 0, strings.Contains(number, ",")
	switch {
	case inWorkbook && hasComma: // typed as text: the points of true numbers say nothing about it
		return n.seen &^ cell.Point
	case inWorkbook, !hasComma && n.seen == 0 && n.separator != ';':
		return cell.Point
	}
	return n.seen
}

// formulaStarts are the characters that make a spreadsheet run a cell of a text file, and the one that prevents it.
const formulaStarts = "=+-@\t\r'"

// defuse keeps text from being taken for a formula.
func defuse(s string) string {
	if s != "" && strings.Contains(formulaStarts, s[:1]) {
		return "'" + s
	}
	return s
}

// An idIndex finds a stop by an id that has been retyped, or has been through a spreadsheet.
type idIndex struct {
	exact map[string]int
	loose map[string]int // by [looseID]; -1 where that is the same for several stops
}

func (p *Problem) idIndex() idIndex {
	index := idIndex{p.stopsByID(), map[string]int{}}
	for id, stop := range index.exact {
		key := looseID(id)
		if _, taken := index.loose[key]; taken {
			stop = -1
		}
		index.loose[key] = stop
	}
	return index
}

func (x idIndex) find(id string) (stop int, found bool) {
	if stop, found = x.exact[id]; !found {
		stop, found = x.loose[looseID(id)]
	}
	return stop, found && stop >= 0
}

// looseID drops an id's case, the mark of [defuse], and the zeros that a spreadsheet takes from 007.
func looseID(id string) string {
	id = strings.TrimPrefix(strings.TrimSpace(id), "'")
	if number, ok := idNumber(id); ok {
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	return norm.NFC.String(strings.ToLower(id))
}

func idNumber(id string) (float64, bool) {
	const exactDigits = 15
	number, err := strconv.ParseFloat(id, 64)
	return number, err == nil && len(id) <= exactDigits && strings.Trim(id, "0123456789.") == ""
}
