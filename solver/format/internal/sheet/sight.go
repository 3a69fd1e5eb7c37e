package sheet

import (
	"cmp"
	"errors"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// A Sight keeps the tables that a reading has met, however far it got. A nil one keeps nothing.
type Sight struct {
	Stops, Fleet *Seen // nil if there was none

	attempts map[*source.Source]*stopTable
}

// A Seen is a table as its file has it, with what has been made of it.
type Seen struct {
	Header table.Row
	Rows   []table.Row // all below the header
	Sheet  string      // in a workbook

	vocabulary *vocabulary
	width      int          // before any columns were added for positions
	grid       *grid        // of the reading that counts
	stops      *stopTable   // likewise, or nil
	addresses  *AddressList // or nil
}

// see starts on a table.
func (s *Sight) see(v *vocabulary, t *table.Table, g *grid) {
	if s == nil {
		return
	}
	seen := &Seen{Header: t.Header, Rows: g.all, Sheet: t.Name, vocabulary: v, width: len(g.columns), grid: g}
	if v == stopWords {
		s.Stops, s.attempts = seen, map[*source.Source]*stopTable{}
	} else {
		s.Fleet = seen
	}
}

// guess returns the rating of a header that no word gives away, for [table.Query.Guess].
func (s *Sight) guess() func(cells []string) int {
	if s == nil {
		return nil
	}
	return func(cells []string) (rating int) {
		for _, content := range cells {
			if len(cells) > 1 && content != "" && !startsWithDigit(content) {
				rating++
			}
		}
		return rating
	}
}

// seeGuess starts on the table that a failed search may have passed over, so that its columns can be chosen.
func (s *Sight) seeGuess(v *vocabulary, src *source.Source, err error) {
	if missing, ok := errors.AsType[*table.NoHeaderError](err); ok && missing.Guess != nil {
		aside := src.Fork("")
		s.see(v, missing.Guess, new(newGrid(aside, missing.Guess, aside.TooManyStops)))
	}
}

// attempt notes a reading of the stops, which counts until there is another.
func (s *Sight) attempt(t *stopTable) {
	if s != nil && s.Stops != nil {
		s.attempts[t.src] = t
		s.settle(t.src)
	}
}

// settle lets the reading count that was made with a source, if one was.
func (s *Sight) settle(src *source.Source) {
	if s != nil && s.attempts[src] != nil {
		s.Stops.stops, s.Stops.grid = s.attempts[src], &s.attempts[src].grid
	}
}

func (s *Sight) seeAddresses(l *AddressList) {
	if s != nil {
		s.Stops.addresses = l
	}
}

// Glance shows the table of stops to [Options.Sight], where the day cannot be read for another reason.
func Glance(src *source.Source, opts Options) {
	if _, g := findStops(src, opts); !src.Ended {
		opts.Choices.apply(stopWords, g.columns)
	}
}

// Columns has one for each cell of the widest row. An empty one, or one that the reading has not got to, has the field
// that it seems to give.
func (s *Seen) Columns() []problem.Column {
	g := s.grid
	if !g.told {
		g = new(g.fork(g.src))
		for _, c := range g.columns {
			c.claim = s.vocabulary.claimOf(c)
		}
	}
	var addresses addressColumns
	if s.vocabulary == stopWords && (s.addresses != nil || !g.told) {
		addresses = g.findAddresses()
	}
	columns := make([]problem.Column, s.width)
	for i, c := range g.columns[:s.width] {
		columns[i] = problem.Column{Table: s.vocabulary.table, Heading: c.name, Field: c.use, Doubt: s.doubtOf(c)}
		if c.use != "" {
			columns[i].Unit = c.unit.Name
		} else {
			columns[i].Field = string(cmp.Or(addresses.partOf(c), g.likelyField(c), noteField))
		}
	}
	return columns
}

func (s *Seen) doubtOf(c *column) string {
	if heading := s.Header.Cell(c.index); startsWithDigit(heading) && cell.KindOf(heading, c.tongue)&cell.Degrees != 0 {
		return "the heading " + c.String() + " looks like a position; the first row must name the columns, and is no stop"
	}
	return c.doubt
}

func (g *grid) likelyField(c *column) field {
	if g.told && c.stated || c.field == "" || !c.chosen && c.field != demandField && g.claimants(c.field)[0] != c {
		return ""
	}
	return c.field
}

func (a addressColumns) partOf(c *column) field {
	for part, columns := range a {
		if slices.Contains(columns, c) {
			return part
		}
	}
	return ""
}

// PassedOver returns the lines of the rows that are no stops and no vehicles.
func (s *Seen) PassedOver() map[int]bool {
	passed, kept := map[int]bool{}, s.grid.rows
	for _, row := range s.Rows {
		if len(kept) > 0 && kept[0].Line == row.Line {
			kept = kept[1:]
		} else {
			passed[row.Line] = true
		}
	}
	return passed
}

// Sought returns, by line, the rows that have only an address.
func (s *Seen) Sought() map[int]Site {
	sought := map[int]Site{}
	for i := 0; s.addresses != nil && i < len(s.addresses.Sites); i++ {
		if site := s.addresses.Sites[i]; site.Sought() {
			sought[site.Line] = site
		}
	}
	return sought
}

// LacksDepot reports whether the first row was taken for the depot, though it looks like a customer.
func (s *Seen) LacksDepot() bool { return s.stops != nil && s.stops.lacksDepot }

// Fields lists what a column of this table can be chosen to give.
func (s *Seen) Fields() []string {
	if s.vocabulary == stopWords {
		return stopFields()
	}
	return fleetFields()
}
