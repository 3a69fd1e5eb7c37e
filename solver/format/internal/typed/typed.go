// Package typed makes tables of stops as people type them, for tests. Each holds one known day, under random headings,
// units and layouts, and knows what a reader should make of it.
//
// It shares no words and no code with the readers, and must not: it is their judge.
package typed

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A Field is what a column means.
type Field string

// The fields. Hours are the columns of openings, closings and whole windows, and a Note means nothing to a plan.
const (
	ID       Field = "id"
	Type     Field = "type"
	Position Field = "position"
	Load     Field = "load"
	Hours    Field = "hours"
	Service  Field = "service"
	Note     Field = "note"
)

// A Column is a heading as it is typed, and the truth about it.
type Column struct {
	Heading string
	Field   Field
	Odd     bool // no vocabulary would hold the heading

	key   string   // of the words that its heading is among
	label string   // the heading, before its unit and its style
	form  string   // how the unit joins the label, with {} for the label; or empty
	unit  string   // for a row of units
	cells []string // by stop
	total string   // for a row of totals
}

// A Table is a file, and the day that it means.
type Table struct {
	Text     string
	Language string
	Columns  []*Column
	// Capacity is in the unit that the heading or most cells state. It is zero unless there is just one load.
	Capacity float64
	// Doubts says why a reader may warn of the table though it reads it rightly. A clean table has none.
	Doubts []string

	stops []stop    // the depot is the first
	loads []*Column // in the order of a stop's loads
}

// Clean reports whether the table deserves no warning.
func (t *Table) Clean() bool { return len(t.Doubts) == 0 }

// String returns the file, and the truth about it.
func (t *Table) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s\nlanguage %s, capacity %g, doubts %q\n", t.Text, t.Language, t.Capacity, t.Doubts)
	for _, c := range t.Columns {
		fmt.Fprintf(&b, "%-9s %q (%s)\n", c.Field, c.Heading, c.key)
	}
	return b.String()
}

// A typist makes one table.
type typist struct {
	Table
	rng   *rand.Rand
	words words
	plain bool

	separator    rune
	decimalComma bool
	unitsRow     bool
	depotFirst   bool
}

// New returns the table of a seed.
func New(seed uint64) *Table {
	g := &typist{rng: rand.New(rand.NewPCG(seed, 1))}
	return g.table(g.pick(languages...))
}

// Plain returns a clean table that has only the manual's own English headings, and values in their simplest form.
func Plain(seed uint64) *Table {
	g := &typist{rng: rand.New(rand.NewPCG(seed, 2)), plain: true}
	return g.table("plain")
}

func (g *typist) table(language string) *Table {
	g.Language, g.words = language, vocabulary()[language]
	g.chooseLayout()
	g.chooseDay()
	g.addNames()
	g.addPositions()
	g.addLoads()
	g.addHours()
	g.addService()
	if g.fancy(15) {
		g.makeOneOdd()
	}
	g.addNotes()
	g.styleHeadings()
	g.Text = g.write()
	return &g.Table
}

// add appends a column, with a cell for each stop.
func (g *typist) add(field Field, key, label string, cell func(i int, s *stop) string) *Column {
	c := &Column{Field: field, key: key, label: label}
	for i := range g.stops {
		c.cells = append(c.cells, cell(i, &g.stops[i]))
	}
	g.Columns = append(g.Columns, c)
	return c
}

func (g *typist) doubt(why string) { g.Doubts = append(g.Doubts, why) }
