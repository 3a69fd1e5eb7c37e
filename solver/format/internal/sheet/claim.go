package sheet

import (
	"cmp"
	_ "embed"
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// A field is something that a column can give, as --column spells it.
type field string

// A claim is the field that a column seems to give.
type claim struct {
	field  field
	rank   int  // among the columns that claim the field, the lowest first
	listed bool // by its whole heading
	unsure bool // it takes a warning to act on it
}

// The ranks of claims by words. Those by a whole heading count from 0.
const (
	sure = 1 + iota
	weak
	doubtful
	lastResort = 20
)

// A sign tells a field by the senses of a heading's words, and by the cells.
type sign struct {
	field   field
	rank    int
	pattern words.Pattern
	cells   cell.Kind          // what most of the cells must be, or 0
	when    func(*column) bool // what else must hold, or nil
}

// A vocabulary knows the columns of one kind of table.
type vocabulary struct {
	table  string
	listed map[string]claim
	rules  func() phrasebook
	// outright are the fields that the cells alone give, whatever the heading; and hints, if the heading gives none.
	outright, signs, hints []sign
	// overrules reports whether the cells belie a column's heading.
	overrules func(*column, claim) bool
}

//go:embed names.txt
var names string

// listedFor reads a table's part of names.txt.
func listedFor(table string) map[string]claim {
	part := partOf(strings.ReplaceAll(names, "\n  ", " "), table)
	listed, ranks := map[string]claim{}, map[string]int{}
	for line := range strings.Lines(part) {
		name, keys, _ := strings.Cut(line, ":")
		for key := range strings.FieldsSeq(keys) {
			listed[key] = claim{field: field(name), rank: ranks[name], listed: true}
		}
		ranks[name]++
	}
	return listed
}

// claimOf weighs a column's heading and its cells. Where the whole heading and its words differ, the words say more:
// "Time window (start)" is no window, and "Delivery #" no load.
func (v *vocabulary) claimOf(c *column) claim {
	if c.chosen {
		found := v.fieldOf(c.label)
		if fits, _ := namedLoad.Match(c.heading); found == "" && fits {
			found = demandField
		} else if c.key == string(unitField) {
			found = unitField
		} else if found == "" && partNamed(c.text) != "" {
			found = noteField
		}
		return claim{field: found, rank: -1, listed: true}
	}
	if found := byCells(v.outright, c); found.field != "" && found.field != v.listed[c.key].field {
		return found
	}
	listed := v.listed[c.key]
	whole, partial := v.byWords(c, false)
	for _, found := range []claim{whole, listed, partial} {
		if found.field == listed.field {
			found = listed
		}
		if found.field != "" && !v.overrules(c, found) {
			return found
		}
	}
	return byCells(v.hints, c)
}

// namedLoad fits a load that is called after words of its own, as "frozen weight" is.
var namedLoad = has(anyLoad, "rule")

// fieldOf returns the field that a heading names, whatever the cells.
func (v *vocabulary) fieldOf(l label) field {
	if listed, has := v.listed[strings.ToLower(l.text)]; has {
		return listed.field
	} else if l.key == string(noteField) || words.Lookup(l.text).Is("ignore") {
		return noteField
	}
	whole, _ := v.byWords(&column{label: l}, true)
	return cmp.Or(whole.field, v.listed[l.key].field)
}

// isRule reports whether a label is the name of a field of the further rules, with or without a number and a unit.
func (v *vocabulary) isRule(l label) bool {
	return slices.ContainsFunc(v.rules().find(l), func(s saying) bool { return l.spells(s.field) })
}

// byWords returns the first claim that all of a heading's words make, and the first that its known words make.
func (v *vocabulary) byWords(c *column, blind bool) (whole, partial claim) {
	for _, s := range v.signs {
		fits, all := s.pattern.Match(c.heading)
		switch {
		case !fits || s.when != nil && !s.when(c):
		case all && (blind || s.cells == 0 || !c.filled() || c.mostly(s.cells)):
			return claim{field: s.field, rank: s.rank, unsure: s.rank == doubtful}, partial
		case partial.field == "" && s.cells != 0 && c.mostly(s.cells):
			partial = claim{field: s.field, rank: max(s.rank, doubtful), unsure: true}
		}
	}
	return claim{}, partial
}

func byCells(signs []sign, c *column) claim {
	for _, s := range signs {
		if c.mostly(s.cells) && (s.when == nil || s.when(c)) {
			return claim{field: s.field, rank: s.rank, unsure: s.rank == doubtful}
		}
	}
	return claim{}
}

// longNumber is in the cells of a row of data, and in no heading.
var longNumber = regexp.MustCompile(`^\d|\d{3}`)

// rate says how likely a row is to be a header, by the fields that its cells name and the headings that were chosen.
func (v *vocabulary) rate(cells []string, choices *Choices) (fields map[field]bool, rating int) {
	const byChoice = 100
	fields = map[field]bool{}
	for _, text := range cells {
		if chosen := choices.find(v, text); chosen != nil {
			text, rating = chosen.Field, rating+byChoice
		}
		if text == "" || longNumber.MatchString(text) {
			continue
		}
		l := newLabel(text)
		if f := v.fieldOf(l); f != "" {
			fields[f] = true
		}
		if l.heading.Has("lat", "lon", "position") {
			fields[positionField] = true
		}
	}
	return fields, rating + len(fields)
}

// claimants returns the columns that claim a field and are still free, the best first. Filled ones come before empty
// ones, and a chosen one leaves no doubt about the others.
func (g *grid) claimants(f field) (found []*column) {
	for _, c := range g.columns {
		if c.field == f && c.use == "" {
			found = append(found, c)
		}
	}
	slices.SortStableFunc(found, func(a, b *column) int {
		return cmp.Or(before(a.chosen, b.chosen), before(a.filled(), b.filled()), cmp.Compare(a.rank, b.rank),
			before(a.listed, b.listed))
	})
	return found
}

func before(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// best returns the column with the best claim to a field, or nil. Two that are listed with the same rank are a fault.
func (g *grid) best(f field) *column {
	found := g.claimants(f)
	if len(found) == 0 {
		return nil
	}
	for _, rival := range found[1:] {
		if rival.listed && rival.rank == found[0].rank && rival.stated {
			g.failRivals(found[0], rival)
		} else if found[0].chosen {
			rival.dismiss()
		}
	}
	return found[0]
}

// take gives a field to the column with the best claim to it, and returns that, or nil.
func (g *grid) take(f field) *column { return g.give(g.best(f), string(f)) }

// give makes a column, if there is one, give a field.
func (g *grid) give(c *column, use string) *column {
	if c == nil {
		return nil
	}
	if c.use = use; c.unsure && c.filled() {
		g.doubtf(c, "is taken as %s; if it is not, give %s", use, c.flag(noteField))
	}
	return c
}

// dismiss makes a column a note about which nothing need be said.
func (c *column) dismiss() { c.claim = claim{field: noteField} }

func (g *grid) failRivals(a, b *column) {
	g.src.Under(a.index, b.index).Failf(g.header.Line, "the columns %s and %s mean the same thing; rename one, or give %s",
		a, b, b.flag(noteField))
}
