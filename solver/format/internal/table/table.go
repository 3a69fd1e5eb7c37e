// Package table finds a table in delimited text or in an XLSX workbook, and streams its rows as text.
package table

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/caravan/caravan/solver/format/internal/text"
)

const (
	// maxTitleRows is how many rows, blank ones aside, may stand above a header.
	maxTitleRows = 50
	// maxColumns is the width of a spreadsheet.
	maxColumns = 1 << 14
)

// A Row is a row that is not blank.
type Row struct {
	Line  int
	Cells []string // trimmed, and without the empty ones at the end
	Width int      // how many cells a line of text had, empty or not; 0 in a workbook
}

// Cell returns a cell's text, which is empty for a column that the row does not have.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// A Table is a header and what follows it.
type Table struct {
	Header    Row
	Rows      iter.Seq2[Row, error] // can be read once
	Separator byte                  // 0 in a workbook
	Sheet     string                // the sheet's name, in a workbook of several
	Name      string                // the sheet's name, in any workbook
	// Others names the workbook's other sheets, and On finds a table on one of them.
	Others []string
	On     func(sheet string, q Query) (*Table, error)
	// Doubts lists, once Rows has been read, what a person looking at the sheet may see otherwise.
	Doubts []text.FaultError
	// Census, in a workbook, counts what is below the header many times faster than Rows reads it. It stops once it is
	// past so many rows, or past [MaxCells].
	Census func(rows int) Size
}

// A Query says which table is wanted.
type Query struct {
	IsHeader func(cells []string) bool
	// Rate, if set, is asked where no row is surely the header. The first with the highest rating above 0 is taken.
	Rate func(cells []string) int
	// Guess, if set, rates rows where Rate has found none. The table stays missing, but the error has the best.
	Guess func(cells []string) int
	// Prefer, if set, picks the sheets of a workbook that are tried first.
	Prefer func(sheet string) bool
	// MaxRows, if not zero, lets a workbook with more rows below its header be refused with TooLong before it is parsed.
	MaxRows int
	TooLong error
}

// A NoHeaderError says that no row was taken for a header.
type NoHeaderError struct {
	Widest Row    // the likeliest to have been meant as one
	Guess  *Table // by [Query.Guess], or nil
}

func (*NoHeaderError) Error() string { return "no header" }

// Find returns the first table whose header the query accepts, under any separator or on any visible sheet.
func Find(r *text.Reader, q Query) (*Table, error) {
	if r.Zipped() {
		return findInWorkbook(r, q)
	}
	return findInText(r, q)
}

// findHeader returns the header among the first rows, and how many rows there are down to it; or 0 if there is none.
func (e *NoHeaderError) findHeader(rows iter.Seq2[Row, error], q Query) (header Row, depth int, err error) {
	for row, err := range rows {
		if depth++; err != nil || depth > maxTitleRows+1 {
			return Row{}, 0, err
		}
		if q.IsHeader(row.Cells) {
			return row, depth, nil
		}
		if len(row.Cells) > len(e.Widest.Cells) {
			e.Widest = row
		}
	}
	return Row{}, 0, nil
}

// orBest returns the query that accepts the best rated of the first rows in some readings of a file, if there is one.
// The faults of those rows are left for the search itself to find.
func (q Query) orBest(readings ...iter.Seq2[Row, error]) (Query, bool) {
	const mostRated = 200
	var best []string
	rating := 0
	rate := Query{IsHeader: func(cells []string) bool {
		// A line that is read with the wrong separator has all the same words, in one cell.
		if own := q.Rate(cells[:min(len(cells), mostRated)]); own > rating || own == rating && len(best) == 1 {
			best, rating = slices.Clone(cells), own
		}
		return false
	}}
	for i := 0; i < len(readings) && q.Rate != nil; i++ {
		_, _, _ = new(NoHeaderError).findHeader(readings[i], rate)
	}
	sure := q
	sure.IsHeader, sure.Rate = func(cells []string) bool { return slices.Equal(cells, best) }, nil
	return sure, best != nil
}

// guessing returns the query that finds a guess, if one is wanted.
func (q Query) guessing() (_ Query, wanted bool) {
	q.IsHeader, q.Rate, q.Guess = func([]string) bool { return false }, q.Guess, nil
	return q, q.Rate != nil
}

// below yields the rows after so many.
func below(depth int, rows iter.Seq2[Row, error]) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		for row, err := range rows {
			if depth--; (depth < 0 || err != nil) && !yield(row, err) {
				return
			}
		}
	}
}

// tidyCell trims a cell, and gives accented letters one spelling.
func tidyCell(cell string) string {
	for i := range len(cell) {
		if cell[i] >= utf8.RuneSelf {
			return norm.NFC.String(strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' }))
		}
	}
	return strings.TrimSpace(cell)
}

// tidy tidies a row's cells, and reports whether anything is left.
func (r *Row) tidy() bool {
	filled := 0
	for i, cell := range r.Cells {
		if r.Cells[i] = tidyCell(cell); r.Cells[i] != "" {
			filled = i + 1
		}
	}
	if filled < len(r.Cells)/2 { // let go of a long empty tail
		r.Cells = append([]string(nil), r.Cells[:filled]...)
	}
	r.Cells = r.Cells[:filled]
	return filled > 0
}
