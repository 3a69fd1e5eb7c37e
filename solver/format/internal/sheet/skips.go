package sheet

import (
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// passOver removes the rows that are no stops and no vehicles, with one warning for all of a kind.
func (g *grid) passOver(why string, is func(table.Row) bool) {
	first := slices.IndexFunc(g.rows, is)
	if first < 0 {
		return
	}
	row, kept := g.rows[first], slices.DeleteFunc(slices.Clone(g.rows), is)
	var others []string
	for _, other := range g.rows[first+1:] {
		if is(other) {
			others = append(others, firstCell(other))
		}
	}
	more := ""
	if others != nil {
		more = "; so are those that start with " + phrase.QuoteAll(others)
	}
	g.src.Warnf(row.Line, "the row that starts with %s %s, and is passed over%s", phrase.Quote(firstCell(row)), why, more)
	g.rows = kept
}

func firstCell(row table.Row) string {
	return row.Cells[slices.IndexFunc(row.Cells, func(content string) bool { return content != "" })]
}

// cutUnits removes and returns a first row that gives the units of the headings, or goes on with them.
func (g *grid) cutUnits() (units table.Row) {
	if len(g.rows) < 2 {
		return units
	}
	telling, filled, overNumber := 0, 0, false
	for i, content := range g.rows[0].Cells {
		switch h := words.Parse(content); {
		case content == "" || isDash(content):
			continue
		case startsWithDigit(content) && !words.Lookup(content).Is("format"), h.Has("depot"),
			hasAddressText(g.header.Cell(i), content):
			return units
		case isStreet(g.header.Cell(i)): // "Mill Close" is no time
		case strings.Trim(content, "()[]") == "°",
			h.Has("unit", "format", "pieces", "money", "open", "close", "start", "end", "oclock"):
			over := func(row table.Row) bool { return startsWithDigit(row.Cell(i)) }
			telling, overNumber = telling+1, overNumber || slices.ContainsFunc(g.rows[1:], over)
		}
		filled++
	}
	if overNumber && 3*telling >= filled || filled == 0 {
		units = g.rows[0]
		g.passOver("gives units", func(row table.Row) bool { return row.Line == units.Line })
	}
	return units
}

func startsWithDigit(content string) bool {
	content = strings.TrimLeft(content, "-+−(")
	return content != "" && content[0] >= '0' && content[0] <= '9'
}

func saysTotal(row table.Row) bool {
	return slices.ContainsFunc(row.Cells, func(content string) bool { return words.Parse(content).Has("total") })
}

// addsUp reports whether the last row has the sum of a column.
func (g *grid) addsUp() bool {
	last := g.rows[len(g.rows)-1]
	return slices.ContainsFunc(g.columns, func(c *column) bool {
		total, sum, terms := looseNumber(c.in(last)), 0.0, 0
		for _, row := range g.rows[:len(g.rows)-1] {
			if x := looseNumber(c.in(row)); x != 0 {
				sum, terms = sum+x, terms+1
			}
		}
		return terms > 1 && math.Abs(total-sum) <= 1e-4*math.Abs(sum)
	})
}

// looseNumber returns a cell's number, as far as it can be read before the table's notation is known, or else 0.
func looseNumber(content string) float64 {
	number, _ := cell.CutUnit(content)
	if x, err := cell.Number(number, cell.Point); err == nil {
		return x
	}
	return 0
}

// isLone reports whether a row has one cell filled.
func isLone(row table.Row) bool {
	return !slices.ContainsFunc(row.Cells[:len(row.Cells)-1], func(content string) bool { return content != "" })
}

// passOverStrays removes totals and remarks from a table of stops. A row that has a position is a stop, even one
// named Total, unless it is the last and adds up the others.
func (t *stopTable) passOverStrays() {
	last := t.rows[len(t.rows)-1]
	if t.place.columns() == nil {
		t.passOver("looks like totals", func(row table.Row) bool {
			return row.Line == last.Line && words.Lookup(firstCell(row)).Is("total")
		})
		return
	}
	nameless := !slices.ContainsFunc(last.Cells, func(s string) bool { return s != "" && !startsWithDigit(s) })
	sums := (saysTotal(last) || nameless && t.place.missing(last)) && t.addsUp()
	matches := t.matches() // a row that has been looked up is a stop, whatever its name
	t.passOver("looks like totals", func(row table.Row) bool {
		return matches.in(row) == "" && (sums && row.Line == last.Line || t.place.missing(row) && saysTotal(row))
	})
	const roomy = 3 // columns, of which a stop would fill more than one
	t.passOver("looks like a remark", func(row table.Row) bool {
		return len(t.columns) >= roomy && isLone(row) && t.place.missing(row) && !words.Lookup(firstCell(row)).Is("depot")
	})
}

// passOverStrays removes totals and a remark from the foot of a table of vehicles. A lone cell below full rows would
// otherwise pass for a vehicle with no limit and no cost.
func (f *Fleet) passOverStrays() {
	const full = 3
	if last := f.rows[len(f.rows)-1]; max(len(last.Cells), last.Width) == 1 && len(f.rows[0].Cells) >= full {
		f.passOver("looks like a remark, not a vehicle", func(row table.Row) bool { return row.Line == last.Line })
	}
	last := f.rows[len(f.rows)-1]
	if len(f.rows) > 1 && (words.Lookup(firstCell(last)).Is("total") || saysTotal(last) && f.addsUp()) {
		f.passOver("looks like totals", func(row table.Row) bool { return row.Line == last.Line })
	}
}
