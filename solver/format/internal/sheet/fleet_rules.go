package sheet

import (
	"cmp"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// The fields of the further rules in a table of vehicles, besides breaks and the rest of [problem.RuleFigures]. Their
// headings are in rules.txt.
const (
	restField          field = "rest"
	reloadField        field = "reload"
	reloadTimeField    field = "reload time"
	maxTripsField      field = "max trips"
	overtimeAfterField field = "overtime after"
	overtimeFromField  field = "overtime from"
)

// findRules takes the columns of the further rules, before any other field may.
func (f *Fleet) findRules() {
	take := func(name field) *column {
		f.of[name] = f.takeRule(fleetPhrases(), name, func(*column) bool { return true })
		return f.of[name]
	}
	f.findBreaks()
	take(reloadField)
	if c := take(overtimeFromField); c != nil {
		c.unit = c.timeUnit()
	}
	for _, figure := range problem.RuleFigures {
		if c := take(field(figure.Name)); c != nil && inMinutes(figure) {
			c.unit = cmp.Or(c.namedUnit(words.Span), minute)
		} else {
			f.settleFigure(figure, c)
		}
	}
}

func inMinutes(figure problem.Figure) bool {
	return field(figure.Name) == restField || field(figure.Name) == reloadTimeField
}

// ruleColumns returns those of the further rules that have times of day, and those that have numbers.
func (f *Fleet) ruleColumns() (timed, numbers []*column) {
	if c := f.of[overtimeFromField]; c != nil {
		timed = append(timed, c)
	}
	for _, b := range f.breaks {
		timed, numbers = append(timed, b.columns()...), append(numbers, b.length, b.load)
	}
	for _, figure := range problem.RuleFigures {
		numbers = append(numbers, f.of[field(figure.Name)])
	}
	return timed, numbers
}

// readRules gives a vehicle its breaks, its rest, its reloads and its overtime.
func (f *Fleet) readRules(row table.Row, v *problem.Vehicle, stops problem.IDIndex) {
	f.readReloads(row, v, stops)
	for _, figure := range problem.RuleFigures {
		name := field(figure.Name)
		switch c := f.of[name]; {
		case cell.Blank(c.in(row)), boundless[strings.ToLower(c.in(row))]:
		case name != reloadTimeField && name != maxTripsField && strings.Trim(c.in(row), "0.,:") == "":
		case inMinutes(figure):
			figure.Set(f.src, row.Line, v, c.String()+" of "+phrase.Quote(v.ID), f.minutes(row, c), 1)
		default:
			f.readFigure(row, figure, v)
		}
	}
	f.readBreaks(row, v)
	if r := v.Rest; r != nil && (r.Duration == 0 || r.AfterDriving+r.AfterDuty == 0) {
		f.src.Failf(row.Line, `the rest of %s needs its minutes under "rest", and hours under "rest after driving" or `+
			`"rest after duty"`, phrase.Quote(v.ID))
	}
	v.OvertimeFrom = f.time(row, f.of[overtimeFromField], f.of[overtimeFromField].in(row))
	const longestDuty = 14 * problem.Hour
	if c := f.of[overtimeAfterField]; v.Overtime != nil && v.Overtime.AfterDuty >= longestDuty && c.mostly(cell.Clock) {
		f.src.Warnf(row.Line, `%s under %s is taken as hours of duty; a time of day goes under "overtime from"`,
			phrase.Quote(c.in(row)), c)
	}
}

// readReloads reads the ids of depots, or a yes for the start, or a no.
func (f *Fleet) readReloads(row table.Row, v *problem.Vehicle, stops problem.IDIndex) {
	content := f.of[reloadField].in(row)
	_, isID := stops.Find(content)
	v.MayReload = boundless[strings.ToLower(f.of[maxTripsField].in(row))]
	switch word := words.Lookup(content); {
	case content == "":
	case isID:
		v.ReloadAt = []string{content}
	case word.Is("yes"):
		v.MayReload = true
	case word.Is("no") || isDash(content):
		v.ReloadAt = []string{"none"}
	default:
		v.ReloadAt = listIn(content)
	}
}
