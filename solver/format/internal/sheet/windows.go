package sheet

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// spellColumns are where a table keeps one window: in two columns, or in one that may hold several.
type spellColumns struct{ opens, closes, both *column }

func (s spellColumns) columns() []*column {
	return slices.DeleteFunc([]*column{s.opens, s.closes, s.both}, func(c *column) bool { return c == nil })
}

// findSpells finds the columns of the first window, and of those whose headings have a number, as "open 2".
func (t *stopTable) findSpells() {
	numbered := map[int]map[field][]*column{}
	for _, f := range []field{openField, closeField, windowField} {
		for _, c := range t.claimants(f) {
			n := max(1, c.heading.Number)
			if numbered[n] == nil {
				numbered[n] = map[field][]*column{}
			}
			if found := numbered[n][f]; found != nil && found[0].chosen && !c.chosen {
				c.dismiss()
			} else if t.addsTo(found, c) {
				numbered[n][f] = append(found, c)
			}
		}
	}
	for _, n := range slices.Sorted(maps.Keys(numbered)) {
		t.spells = append(t.spells, t.pairUp(numbered[n], n))
	}
}

// addsTo reports whether a column counts beside those with a better claim to the same part of a window.
func (t *stopTable) addsTo(found []*column, c *column) bool {
	switch {
	case found != nil && weekdayOf(c) != weekdayOf(found[0]):
		return false
	case c.unsure && (found != nil && found[0].filled() || c.heading.Number <= 1 && t.hasWindows()):
		return false
	}
	return c.filled() || c.listed && found == nil
}

// weekdayOf returns the day that a heading names, or "". The hours of another day are not this day's second window.
func weekdayOf(c *column) string {
	if i := c.heading.Index("weekday"); i >= 0 && c.heading.Words[i].Is("date") {
		return c.heading.Words[i].Text
	}
	return ""
}

func (t *stopTable) hasWindows() bool {
	return slices.ContainsFunc(t.claimants(windowField), func(c *column) bool { return c.filled() && !c.unsure })
}

// pairUp pairs the openings of one window with its closings. Of those that are left over, it takes only a first.
func (t *stopTable) pairUp(found map[field][]*column, number int) (sources []spellColumns) {
	give := func(f field, i int) *column {
		if i >= len(found[f]) {
			return nil
		}
		c := found[f][i]
		c.unit = c.timeUnit()
		return t.give(c, strings.TrimSuffix(string(f)+" "+strconv.Itoa(number), " 1"))
	}
	opens, closes := len(found[openField]), len(found[closeField])
	for i := range max(min(opens, closes), min(1, opens+closes)) {
		sources = append(sources, spellColumns{opens: give(openField, i), closes: give(closeField, i)})
	}
	for i := range found[windowField] {
		sources = append(sources, spellColumns{both: give(windowField, i)})
	}
	if t.plain {
		sources = sources[:min(1, len(sources))]
	}
	if opens > 0 && closes == 0 && found[windowField] == nil && sources[0].opens.filled() {
		t.doubtf(sources[0].opens, "gives openings, but none gives closings, so no stop is ever late; "+
			"name one with --column close=HEADING")
	}
	return sources
}

func (t *stopTable) timeColumns() (columns []*column) {
	for _, sources := range t.spells {
		for _, s := range sources {
			columns = append(columns, s.columns()...)
		}
	}
	if c := t.rules[releaseField]; c != nil {
		columns = append(columns, c)
	}
	return columns
}

// combineSpells reads a window that several columns may give. Where a row fills more than one, it keeps to the hours
// that they share; or, if they share none, it has them all.
func (t *stopTable) combineSpells(row table.Row, sources []spellColumns) (spells []problem.Spell) {
	var first spellColumns
	for _, s := range sources {
		own := t.readSpells(row, s)
		switch {
		case own == nil:
		case spells == nil:
			spells, first = own, s
		case !slices.EqualFunc(spells, own, sameSpell):
			what := "only the hours that they share are used"
			if shared := sharedSpells(spells, own); shared != nil {
				spells = shared
			} else {
				spells, what = append(spells, own...), "they share none, so either will do"
			}
			if about := append(first.columns(), s.columns()...); about[len(about)-1].doubt == "" {
				t.doubtAt(row.Line, fmt.Sprintf("the columns %s give different hours, here and perhaps below; %s. To leave one "+
					"out, give --column note=HEADING", namesOf(about), what), about...)
			}
		}
	}
	return spells
}

func sameSpell(a, b problem.Spell) bool {
	same := func(s, t *cell.Time) bool { return s == t || s != nil && t != nil && compareTimes(s, t) == 0 }
	return same(a.Opens, b.Opens) && same(a.Closes, b.Closes)
}

func compareTimes(a, b *cell.Time) int {
	return cmp.Or(cmp.Compare(a.Day, b.Day), cmp.Compare(a.Value, b.Value))
}

func sharedSpells(these, those []problem.Spell) (shared []problem.Spell) {
	tighter := func(a, b *cell.Time, sign int) *cell.Time {
		if a == nil || b != nil && compareTimes(b, a) == sign {
			return b
		}
		return a
	}
	for _, a := range these {
		for _, b := range those {
			s := problem.Spell{Opens: tighter(a.Opens, b.Opens, 1), Closes: tighter(a.Closes, b.Closes, -1)}
			if s.Opens == nil || s.Closes == nil || compareTimes(s.Opens, s.Closes) < 0 {
				shared = append(shared, s)
			}
		}
	}
	return shared
}

// readSpells returns the windows that a row has in some columns.
func (g *grid) readSpells(row table.Row, c spellColumns) (spells []problem.Spell) {
	opens, closes := g.time(row, c.opens, c.opens.in(row)), g.time(row, c.closes, c.closes.in(row))
	if opens != nil || closes != nil {
		spells = append(spells, problem.Spell{Opens: opens, Closes: closes})
	}
	if cell.Blank(c.both.in(row)) {
		return spells
	}
	windows, err := cell.Windows(c.both.in(row))
	g.check(row, c.both, err)
	for _, w := range windows {
		s := problem.Spell{Opens: g.time(row, c.both, w.Opens), Closes: g.time(row, c.both, w.Closes)}
		if s.Opens != nil && s.Closes != nil {
			*s.Opens, *s.Closes = cell.Share(*s.Opens, *s.Closes)
		}
		spells = append(spells, s)
	}
	return spells
}
