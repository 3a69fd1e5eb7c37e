package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

const breakField field = "break"

// breakColumns are where a table of vehicles keeps one break.
type breakColumns struct {
	length, load *column
	spellColumns
}

// findBreaks finds the columns of the first break, and of those whose headings have a number, as "break 2".
func (f *Fleet) findBreaks() {
	var numbers []int
	for _, c := range f.columns {
		if fleetPhrases().find(c.label) != nil {
			numbers = append(numbers, max(1, c.heading.Number))
		}
	}
	slices.Sort(numbers)
	for _, n := range slices.Compact(numbers) {
		if b := f.takeBreak(n); b != (breakColumns{}) {
			f.breaks = append(f.breaks, b)
		}
	}
}

func (f *Fleet) takeBreak(number int) (b breakColumns) {
	take := func(name field) *column {
		c := f.takeRule(fleetPhrases(), name, func(c *column) bool { return max(1, c.heading.Number) == number })
		return f.give(c, strings.TrimSuffix(string(name)+" "+strconv.Itoa(number), " 1"))
	}
	b.length, b.load = take(breakField), take("break load")
	b.spellColumns = spellColumns{take("break open"), take("break close"), take("break window")}
	if b.length != nil && b.both == nil && b.length.mostly(cell.Ranges) {
		b.length, b.both = nil, b.length
	} else if b.length != nil {
		b.length.unit = cmp.Or(b.length.namedUnit(words.Span), minute)
	}
	for _, c := range b.columns() {
		c.unit = c.timeUnit()
	}
	return b
}

// readBreaks gives a vehicle its breaks. One without a window is the rest, if that lacks a length.
func (f *Fleet) readBreaks(row table.Row, v *problem.Vehicle) {
	for _, columns := range f.breaks {
		b := problem.Break{Duration: f.limit(row, columns.length), Spells: f.readSpells(row, columns.spellColumns)}
		if c := cmp.Or(columns.length, columns.both); c != nil && c.field == breakField {
			b.ID = c.name
		}
		switch {
		case b.Duration == 0 && (b.Spells == nil || startsWithDigit(columns.length.in(row))):
			continue
		case b.Spells == nil && v.Rest != nil && v.Rest.Duration == 0:
			v.Rest.Duration = b.Duration
			continue
		case b.Duration == 0:
			if fillWindow(&b); b.Duration > problem.Hour {
				f.src.Warnf(row.Line, `the break of %s has no length, so it fills its window; give the minutes under "break"`,
					phrase.Quote(v.ID))
			}
		default:
			f.suspectBreak(row, columns.length, b)
		}
		b.MaxLoads = f.breakLoads(row, columns.load)
		v.Pauses = append(v.Pauses, b)
	}
}

// breakLoads reads a limit for each kind of load, with semicolons between them.
func (f *Fleet) breakLoads(row table.Row, c *column) (limits []float64) {
	if cell.Blank(c.in(row)) {
		return nil
	}
	for amount := range strings.SplitSeq(c.in(row), ";") {
		limits = append(limits, f.parse(row, c, strings.TrimSpace(amount)))
	}
	return limits
}

// fillWindow makes a break that has no length last for the whole of its one window.
func fillWindow(b *problem.Break) {
	const day = problem.MinutesPerDay
	if s := &b.Spells[0]; len(b.Spells) == 1 && s.Opens != nil && s.Closes != nil {
		if b.Duration = s.Closes.Value - s.Opens.Value; b.Duration < -day/2 && s.Opens.Clock {
			b.Duration += day
		}
		s.Closes = s.Opens
	}
}

func (f *Fleet) suspectBreak(row table.Row, c *column, b problem.Break) {
	const long = 4 * problem.Hour
	switch content := phrase.Quote(c.in(row)); {
	case c.doubt != "":
	case b.Duration >= long && c.mostly(cell.Clock):
		f.doubtAt(row.Line, fmt.Sprintf(`%s under %s is taken as the length of the break; a time of day goes under `+
			`"break open"`, content, c), c)
	case b.Duration <= 2 && c.namedUnit(words.Span).Name == "" && c.mostly(cell.Numeric):
		f.doubtAt(row.Line, fmt.Sprintf("%s under %s is read as minutes; if it is hours, add (h) to the heading",
			content, c), c)
	case b.Spells == nil:
		f.doubtAt(row.Line, fmt.Sprintf(`the break under %s has no window, so it may be as the route begins or ends; give `+
			`"break window", or "rest after duty"`, c), c)
	}
}
