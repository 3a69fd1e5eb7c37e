package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// A clockStyle says what the bare numbers among a table's times are.
type clockStyle int

const (
	asWritten  clockStyle = iota // numbers, in the column's unit
	colonless                    // 830 and 8.30
	hourly                       // 8 and 12.5
	fractional                   // 0.375, as a spreadsheet stores 9:00
)

func (c *column) clocked() bool { return c.count(cell.Clock|cell.Ranges) > 0 }

// timeUnit returns the unit of a column's bare times, if it names one. "Opening hours" does not.
func (c *column) timeUnit() words.Unit {
	_, suffix := cell.Heading(c.text)
	unit := c.namedUnit(words.Span)
	noUnit := suffix == 0 || c.clocked() || c.heading.Has("hours") && !c.listed
	if c.count(cell.Numeric|cell.BareRanges) == 0 || unit == hour && noUnit {
		return words.Unit{}
	}
	return unit
}

// bareTimes returns the times of a column's sample that are mere numbers, other than 0.
func bareTimes(c *column) (bare []string) {
	for _, content := range c.sample {
		ends := []string{content}
		windows, _ := cell.Windows(content) // it need not be one
		for _, w := range windows {
			ends = append(ends, w.Opens, w.Closes)
		}
		for _, end := range ends {
			if _, err := cell.Number(end, cell.Point); err == nil && looseNumber(end) != 0 {
				bare = append(bare, end)
			}
		}
	}
	return bare
}

// readClockStyle tells what a table's bare times are, and warns where it cannot be sure. Only a day on Earth has
// minutes for certain, so only there can a number be too large or too small to be one.
func (g *grid) readClockStyle(columns []*column, onEarth bool) clockStyle {
	var bare []string
	var about []*column
	for _, c := range columns {
		if own := bareTimes(c); own != nil && (c.unit.Name == "" || c.unit == hour && allColonless(own)) {
			bare, about = append(bare, own...), append(about, c)
		}
	}
	if bare == nil || slices.ContainsFunc(about, func(c *column) bool { return c.count(cell.Clock) > 0 }) {
		return asWritten
	}
	latest := slices.MaxFunc(bare, func(a, b string) int { return cmp.Compare(looseNumber(a), looseNumber(b)) })
	inHours := slices.ContainsFunc(about, func(c *column) bool { return c.clocked() || c.namedUnit(words.Span) == hour })
	style, doubt := styleOf(bare, looseNumber(latest), onEarth || inHours)
	if slices.ContainsFunc(about, func(c *column) bool { return c.mostly(ranges) }) && style == hourly {
		return style
	}
	if doubt != "" && (style != asWritten || !about[0].chosen) {
		g.doubtAt(g.header.Line, fmt.Sprintf("times such as %s under %s %s", latest, namesOf(about), doubt), about...)
	}
	return style
}

func styleOf(bare []string, latest float64, onEarth bool) (style clockStyle, doubt string) {
	const dawn, remedy = 400, "; to leave no doubt, write them as 8:30, or add (min) to the headings"
	some := func(is func(string) bool) bool { return slices.ContainsFunc(bare, is) }
	padded := some(func(s string) bool { return s[0] == '0' && len(s) > 3 && s[1] != '.' })
	dotted := some(func(s string) bool { return strings.Contains(s, ".") })
	quarters := some(func(s string) bool { return strings.HasSuffix(s, ".25") || strings.HasSuffix(s, ".50") })
	round := !some(func(s string) bool { return s[len(s)-1] != '0' && s[len(s)-1] != '5' })
	switch clocks := allColonless(bare); {
	case onEarth && latest <= 1:
		return fractional, "are read as fractions of a day, as a spreadsheet stores them" + remedy
	case clocks && padded:
		return colonless, ""
	case clocks && dotted && onEarth && !quarters:
		return colonless, ""
	case clocks && onEarth && (dotted || latest > problem.MinutesPerDay):
		return colonless, "are read as clock times without the colon" + remedy
	case clocks && round && len(bare) > 2 && !some(func(s string) bool { return !dotted && looseNumber(s) < dawn }):
		return asWritten, "may be clock times without the colon, but are read as plain numbers" + remedy
	case onEarth && latest <= 24:
		return hourly, "are read as hours of the day, since none is above 24" + remedy
	case onEarth && latest > 4*problem.MinutesPerDay:
		return asWritten, "are read as minutes, which makes a day of weeks; if they are seconds, add (s) to the headings"
	}
	return asWritten, ""
}

func allColonless(times []string) bool {
	return !slices.ContainsFunc(times, func(s string) bool {
		_, ok := cell.Colonless(s)
		return !ok
	})
}

// time reads a cell, or a part of one. It returns nil if there is no time.
func (g *grid) time(row table.Row, c *column, content string) *cell.Time {
	if cell.Blank(content) {
		return nil
	}
	if g.clocks == colonless {
		if moment, ok := cell.Colonless(content); ok {
			return &moment
		}
	}
	moment, err := cell.ParseTime(content, g.MarkFor(content))
	switch {
	case !g.check(row, c, err):
		return nil
	case moment.Clock:
	case g.clocks == hourly && c.unit.Name == "":
		moment = cell.Time{Value: problem.Hour * moment.Value, Clock: true}
	case g.clocks == fractional && c.unit.Name == "":
		moment = cell.Time{Value: math.Round(problem.MinutesPerDay * moment.Value), Clock: true}
	default:
		moment.Value *= cmp.Or(c.unit.Size, 1)
	}
	return &moment
}

// suspectMorning warns of times that are likelier to lack a PM than to be in the night: a depot that closes before
// noon on the next day, having opened in the morning; and a stop that closes hours before its depot opens.
func (t *stopTable) suspectMorning(entries []problem.Entry) {
	const noon, dawn = 12 * problem.Hour, 6 * problem.Hour
	var depot problem.Spell
	if len(entries[0].Spells) > 0 {
		depot = entries[0].Spells[0]
	}
	night := depot.Opens != nil && depot.Closes != nil && depot.Closes.Value <= depot.Opens.Value
	if night && depot.Opens.Value >= noon {
		return
	}
	opens := float64(dawn)
	if depot.Opens != nil {
		opens = depot.Opens.Value
	}
	for _, e := range entries {
		for _, s := range e.Spells {
			if c := s.Closes; c != nil && c.Clock && !c.TwelveHour && c.Day == 0 && c.Value >= problem.Hour && c.Value < opens {
				about := t.timeColumns()
				t.doubtAt(e.Line, fmt.Sprintf("%s closes at %d:%02d in the morning, by %s; if the afternoon is meant, add PM to "+
					"such times, or use the 24-hour clock", phrase.Quote(e.ID), int(c.Value)/60, int(c.Value)%60, namesOf(about)),
					about...)
				return
			}
		}
	}
}
