package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
)

var (
	// windowDash parts "8:00-12:00", and never a date.
	windowDash = regexp.MustCompile(`(?i)^(.+?)(?: - | to |[–—])(.+)$|^([^-]+)-([^-]+)$`)
	// betweenWindows parts the windows of one cell. A comma between two digits does so only after a clock's minutes.
	betweenWindows = regexp.MustCompile(`(?i)[;&|/\n]|,\s| and |(:\d\d|[ap]m),`)
)

// spellColumns are where a table keeps one window: in two columns, or in one that may hold several.
type spellColumns struct{ opens, closes, both int }

// findSpells finds the first window, and those whose headings have a number, as "open 2".
func (t *stopTable) findSpells() {
	t.spells = []spellColumns{{t.of[openField], t.of[closeField], t.of[windowField]}}
	numbered := map[string]*[3]int{}
	var numbers []string
	for column, key := range t.keys {
		name := strings.TrimRight(key, "0123456789")
		part := slices.IndexFunc([]field{openField, closeField, windowField}, func(f field) bool {
			return slices.Contains(strings.Fields(fieldNames[f][0]), name)
		})
		if t.plain || part < 0 || name == key || !t.filled(column) {
			continue
		}
		number := key[len(name):]
		if numbered[number] == nil {
			numbered[number], numbers = &[3]int{absent, absent, absent}, append(numbers, number)
		}
		if rival := numbered[number][part]; rival != absent {
			t.failRivals(rival, column)
		}
		numbered[number][part], t.taken[column] = column, true
	}
	for _, number := range numbers {
		t.spells = append(t.spells, spellColumns{numbered[number][0], numbered[number][1], numbered[number][2]})
	}
}

// readSpells returns the windows that a row has in some columns.
func (g *grid) readSpells(row table.Row, c spellColumns) (spells []problem.Spell) {
	opens, closes := g.time(row, c.opens, row.Cell(c.opens)), g.time(row, c.closes, row.Cell(c.closes))
	if opens != nil || closes != nil {
		spells = append(spells, problem.Spell{Opens: opens, Closes: closes})
	}
	content := row.Cell(c.both)
	if content == "" {
		return spells
	}
	if !g.isOneWindow(content) {
		content = betweenWindows.ReplaceAllString(content, "$1\x00")
	}
	for window := range strings.SplitSeq(content, "\x00") {
		if window = strings.TrimSpace(window); window != "" {
			spells = append(spells, g.readWindow(row, c.both, window))
		}
	}
	return spells
}

func windowEnds(window string) (opens, closes string, ok bool) {
	match := windowDash.FindStringSubmatch(window)
	if match == nil {
		return "", "", false
	}
	return strings.TrimSpace(match[1] + match[3]), strings.TrimSpace(match[2] + match[4]), true
}

func (g *grid) isOneWindow(content string) bool {
	if !strings.ContainsAny(content, ";&|/\n,dD") {
		return true
	}
	opens, closes, _ := windowEnds(content)
	_, early := cell.ParseTime(opens, g.MarkFor(opens))
	_, late := cell.ParseTime(closes, g.MarkFor(closes))
	return early == nil && late == nil
}

func (g *grid) readWindow(row table.Row, column int, window string) (s problem.Spell) {
	opens, closes, ok := windowEnds(window)
	if !ok {
		g.src.Failf(row.Line, "%s is not a window, such as 8:00-12:00", phrase.Quote(window))
		return s
	}
	s.Opens, s.Closes = g.time(row, column, opens), g.time(row, column, closes)
	if s.Opens != nil && s.Closes != nil && s.Opens.TwelveHour != s.Closes.TwelveHour {
		g.src.Failf(row.Line, "%s has AM or PM at one end only; write it at both", phrase.Quote(window))
	}
	return s
}
