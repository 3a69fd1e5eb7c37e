package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

var errNotHours = errors.New("is not a length of time; write hours, as 7.5 or 7:30")

// A grid is a table held whole. It reads cells, and reports those that it cannot.
type grid struct {
	source.Notation
	src     *source.Source
	header  table.Row
	all     []table.Row // as the file has them
	rows    []table.Row
	columns []*column
	lenient bool // a bad cell in a column that is not listed is passed over with a warning
	clocks  clockStyle
	told    bool // every column has been settled
}

func newGrid(src *source.Source, t *table.Table, tooLong func(line, rows int) bool) grid {
	g := grid{src: src, header: t.Header, rows: src.AllRows(t, tooLong)}
	g.Separator, g.all = t.Separator, g.rows
	g.passOver("repeats the header", g.repeatsHeader)
	units := g.cutUnits()
	g.columns = newColumns(g.header, units, g.rows)
	return g
}

// fork returns a grid whose columns may be given other fields.
func (g *grid) fork(src *source.Source) grid {
	fork := *g
	fork.src, fork.columns = src, slices.Clone(g.columns)
	for i, c := range g.columns {
		fork.columns[i] = new(*c)
	}
	return fork
}

// where returns the columns of which something holds.
func (g *grid) where(holds func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(g.columns), func(c *column) bool { return !holds(c) })
}

// doubtf warns of a column, in a sentence that starts with it.
func (g *grid) doubtf(c *column, format string, args ...any) {
	g.doubtAt(g.header.Line, "the column "+c.String()+" "+fmt.Sprintf(format, args...), c)
}

// doubtAt gives a warning that is about some columns.
func (g *grid) doubtAt(line int, warning string, about ...*column) {
	var indexes []int
	for _, c := range about {
		c.doubt, indexes = cmp.Or(c.doubt, warning), append(indexes, c.index)
	}
	g.src.Under(indexes...).Warnf(line, "%s", warning)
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

// check reports a cell that could not be read, and whether there was none.
func (g *grid) check(row table.Row, c *column, err error) bool {
	switch {
	case err == nil:
		return true
	case g.lenient && !c.listed:
		g.doubtAt(row.Line, fmt.Sprintf("%s under %s %v. So it is passed over", phrase.Quote(c.in(row)), c, err), c)
	default:
		g.src.Under(c.index).Failf(row.Line, "%s under %s %v", phrase.Quote(c.in(row)), c, err)
	}
	return false
}

// learnNotation learns the decimal mark from the numbers in some columns.
func (g *grid) learnNotation(columns []*column) {
	for _, row := range g.rows {
		for _, c := range columns {
			if content := c.in(row); strings.ContainsAny(content, ".,") {
				number, _ := cell.CutUnit(cell.WithoutCurrency(content))
				g.Learn(number)
			}
		}
	}
}

func (g *grid) number(row table.Row, c *column) float64 { return g.parse(row, c, c.in(row)) }

// money reads a number that may have the sign of a currency.
func (g *grid) money(row table.Row, c *column) float64 {
	return g.parse(row, c, cmp.Or(cell.WithoutCurrency(c.in(row)), c.in(row)))
}

func (g *grid) parse(row table.Row, c *column, content string) float64 {
	if isDash(content) {
		return 0
	}
	x, err := cell.Number(content, g.MarkFor(content))
	g.check(row, c, err)
	return x
}

// isDash reports whether a cell is empty, or has the dash that spreadsheets show for 0.
func isDash(content string) bool { return content == "" || content == "-" || content == "–" }

// minutes reads a length of time. A bare number is in the column's unit.
func (g *grid) minutes(row table.Row, c *column) float64 {
	content := c.in(row)
	if isDash(content) {
		return 0
	}
	size := c.unit.Size
	if c.units != nil {
		size = g.fromUnitColumn(row, c, 1)
	}
	minutes, err := cell.Minutes(content, g.MarkFor(content), size)
	if errors.Is(err, cell.ErrNotDuration) && c.unit.Size == problem.Hour {
		err = errNotHours
	}
	if !g.check(row, c, err) {
		return 0
	} else if strings.Count(content, ":") == 1 && c.inMinutesAndSeconds() {
		return minutes / problem.Hour
	}
	return minutes
}

func (c *column) inMinutesAndSeconds() bool {
	return c.heading.Has("stopwatch") || c.typed.Has("stopwatch")
}

// Units of time.
var (
	minute = words.Unit{Name: "min", Measure: words.Span, Size: 1}
	hour   = words.Unit{Name: "h", Measure: words.Span, Size: problem.Hour}
)

// skillsIn returns the words of a cell, in small letters.
func skillsIn(content string) []string {
	content = strings.ToLower(strings.TrimRight(norm.NFKC.String(content), "."))
	skills := strings.FieldsFunc(content, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(",;|/+&", r)
	})
	if len(skills) == 0 || len(skills) == 1 && (skills[0] == "-" || skills[0] == "none") {
		return nil
	}
	slices.Sort(skills)
	return slices.Compact(skills)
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
