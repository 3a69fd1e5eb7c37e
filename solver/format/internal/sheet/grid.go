package sheet

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// absent is the column of something that a table does not have. Its cells are empty.
const absent = -1

var errNotHours = errors.New("is not a length of time; write hours, as 7.5 or 7:30")

// A grid is a table held whole. It reads cells, and reports those that it cannot.
type grid struct {
	source.Notation
	src    *source.Source
	header table.Row
	rows   []table.Row
	keys   []string  // each heading, as [cell.Heading] spells it
	units  []float64 // the minutes in the unit of time that each heading names, or 0
}

func newGrid(src *source.Source, t *table.Table, tooLong func(line, rows int) bool) grid {
	g := grid{src: src, header: t.Header, rows: src.AllRows(t, tooLong)}
	g.Separator = t.Separator
	for _, name := range t.Header.Cells {
		key, unit := cell.Heading(name)
		g.keys, g.units = append(g.keys, key), append(g.units, unit)
	}
	return g
}

func (g *grid) heading(column int) string { return phrase.Quote(g.header.Cell(column)) }

// filled reports whether a column asks for anything.
func (g *grid) filled(column int) bool {
	return slices.ContainsFunc(g.rows, func(row table.Row) bool {
		return row.Cell(column) != "" && row.Cell(column) != "0"
	})
}

// stated reports whether a column has anything in it, even a limit of 0.
func (g *grid) stated(column int) bool {
	return slices.ContainsFunc(g.rows, func(row table.Row) bool { return row.Cell(column) != "" })
}

// numeric reports whether a column holds nothing but numbers, and words for no limit.
func (g *grid) numeric(column int) bool {
	return !slices.ContainsFunc(g.rows, func(row table.Row) bool {
		_, err := cell.Number(cmp.Or(row.Cell(column), "0"), cell.Point)
		return err != nil && !boundless[strings.ToLower(row.Cell(column))]
	})
}

// clocked reports whether a column holds times such as 8:30, and nothing else.
func (g *grid) clocked(column int) bool {
	return g.stated(column) && !slices.ContainsFunc(g.rows, func(row table.Row) bool {
		content := cmp.Or(row.Cell(column), "0:00")
		_, err := cell.ParseTime(content, cell.Point)
		return err != nil || !strings.Contains(content, ":")
	})
}

// fits reports whether a row is no wider than the header, and warns if it ends before the last column that is needed.
func (g *grid) fits(row table.Row, last int) bool {
	switch {
	case g.Separator == 0:
	case len(row.Cells) > g.header.Width:
		g.src.Failf(row.Line, "the row has %d cells, but the header has %d; put a cell that holds %q in quotes",
			len(row.Cells), g.header.Width, g.Separator)
		return false
	case row.Width <= last:
		g.src.Warnf(row.Line, "the row has %s, but the header has %d; the rest are taken as empty",
			phrase.Count(row.Width, "cell"), g.header.Width)
	}
	return true
}

// check reports a cell that could not be read.
func (g *grid) check(row table.Row, column int, err error) {
	if err != nil {
		g.src.Failf(row.Line, "%s under %s %v", phrase.Quote(row.Cell(column)), g.heading(column), err)
	}
}

func (g *grid) failRivals(a, b int) {
	g.src.Failf(g.header.Line, "the columns %s and %s mean the same thing; rename the one that is not to be used",
		g.heading(a), g.heading(b))
}

// checkTotals refuses a last row of sums, which would otherwise pass for a stop or a vehicle.
func (g *grid) checkTotals(id int, noun string) {
	last := g.rows[len(g.rows)-1]
	if name := cmp.Or(last.Cell(id), last.Cells[0]); totalWords[strings.ToLower(strings.TrimRight(name, ":"))] {
		g.src.Failf(last.Line, "%s looks like a row of totals; remove it, or give the %s another name",
			phrase.Quote(name), noun)
	}
}

func (g *grid) number(row table.Row, column int) float64 {
	return g.parse(row, column, row.Cell(column))
}

// money reads a number that may have the sign of a currency.
func (g *grid) money(row table.Row, column int) float64 {
	return g.parse(row, column, cmp.Or(withoutCurrency(row.Cell(column)), row.Cell(column)))
}

func withoutCurrency(content string) string {
	return strings.TrimFunc(content, func(r rune) bool { return unicode.Is(unicode.Sc, r) || unicode.IsSpace(r) })
}

func (g *grid) parse(row table.Row, column int, content string) float64 {
	if content == "" {
		return 0
	}
	x, err := cell.Number(content, g.MarkFor(content))
	g.check(row, column, err)
	return x
}

// minutes reads a length of time. A bare number is in the heading's unit, or else in one of so many minutes.
func (g *grid) minutes(row table.Row, column int, unit float64) float64 {
	content := row.Cell(column)
	if content == "" {
		return 0
	}
	minutes, err := cell.Minutes(content, g.MarkFor(content), cmp.Or(g.units[column], unit))
	if errors.Is(err, cell.ErrNotDuration) && cmp.Or(g.units[column], unit) == problem.Hour {
		err = errNotHours
	}
	g.check(row, column, err)
	return minutes
}

// time reads a cell, or a part of one. It returns nil if there is no time.
func (g *grid) time(row table.Row, column int, content string) *cell.Time {
	if content == "" {
		return nil
	}
	moment, err := cell.ParseTime(content, g.MarkFor(content))
	if g.check(row, column, err); err != nil {
		return nil
	}
	if !moment.Clock {
		moment.Value *= cmp.Or(g.units[column], 1)
	}
	return &moment
}

// skillsIn returns the words of a cell, in small letters.
func skillsIn(content string) []string {
	words := strings.FieldsFunc(strings.ToLower(content), func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(",;|/+&", r)
	})
	if len(words) == 0 || len(words) == 1 && (words[0] == "-" || words[0] == "none") {
		return nil
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// squashed returns a name in small letters and digits alone.
func squashed(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
