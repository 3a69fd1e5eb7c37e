package problem

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// A Spell is a window as it is written. Either end is nil if it is not given.
type Spell struct{ Opens, Closes *cell.Time }

func (s Spell) dated() bool {
	return s.Opens != nil && s.Opens.Day > 0 || s.Closes != nil && s.Closes.Day > 0
}

// A calendar places clock times in the depots' hours, which may pass midnight.
type calendar struct {
	vrp.Window
	firstDay int // of the times that have a date
}

func (l *StopList) readCalendar(entries []Entry) {
	c := &l.Problem.calendar
	c.firstDay, _ = l.readClock(entries)
	var hours []vrp.Window
	for _, e := range entries {
		if e.Depot && len(e.Spells) > 0 {
			hours = append(hours, c.window(l, e, e.Spells[0]))
		}
	}
	for i, w := range hours {
		if i == 0 {
			c.Window = w
		}
		c.Open, c.Close = min(c.Open, w.Open), max(c.Close, w.Close)
	}
}

// window returns one of an entry's spells on the day's clock.
func (c calendar) window(l *StopList, e Entry, spell Spell) vrp.Window {
	hours := c.literal(spell)
	switch {
	case !l.Problem.Clock.Used || spell.dated():
	case e.Depot:
		hours = overnight(hours)
	default:
		hours = l.place(c, e, spell, hours)
	}
	return *Window(hours.Open, hours.Close)
}

// times yields each time of the entries.
func times(entries []Entry) iter.Seq2[*Entry, *cell.Time] {
	return func(yield func(*Entry, *cell.Time) bool) {
		for i := range entries {
			if release := entries[i].Release; release != nil && !yield(&entries[i], release) {
				return
			}
			for _, s := range entries[i].Spells {
				if s.Opens != nil && !yield(&entries[i], s.Opens) || s.Closes != nil && !yield(&entries[i], s.Closes) {
					return
				}
			}
		}
	}
}

// readClock learns how the user writes times, and refuses a mixture. It returns the first date, and the first line
// that has a clock time.
func (l *StopList) readClock(entries []Entry) (firstDay, clockLine int) {
	c := &l.Problem.Clock
	for e, t := range times(entries) {
		if t.Clock && clockLine == 0 {
			c.Used, clockLine = true, e.Line
		}
		c.TwelveHour = c.TwelveHour || t.TwelveHour
		c.Seconds = c.Seconds || t.Clock && t.Value != math.Trunc(t.Value)
		if t.Day > 0 && (firstDay == 0 || t.Day < firstDay) {
			firstDay = t.Day
		}
	}
	other := "the stops have clock times"
	if clockLine > 0 {
		other = fmt.Sprintf("line %d has a clock time", clockLine)
	}
	for e, t := range times(entries) {
		if c.Used && !t.Clock && t.Value != 0 {
			l.Src.Failf(e.Line, "%s has the time %s, but %s; is it hours or minutes? Write it as 8:30%s",
				phrase.Quote(e.ID), phrase.Amount(t.Value), other, l.whereTimes())
		}
	}
	return firstDay, clockLine
}

// literal returns a spell as it is written. One that names no opening is open when the depot is.
func (c calendar) literal(s Spell) vrp.Window {
	at := func(t *cell.Time) float64 {
		if t.Day == 0 {
			return t.Value
		}
		return t.Value + float64(t.Day-c.firstDay)*MinutesPerDay
	}
	hours := vrp.Window{Open: min(0, c.Open), Close: math.Inf(1)}
	if s.Opens != nil {
		hours.Open = at(s.Opens)
	}
	if s.Closes != nil {
		hours.Close = at(s.Closes)
	}
	return hours
}

// joined puts windows in order, and makes one of any that touch.
func joined(windows []vrp.Window) (apart []vrp.Window) {
	slices.SortFunc(windows, func(a, b vrp.Window) int { return cmp.Compare(a.Open, b.Open) })
	for _, w := range windows {
		if last := len(apart) - 1; last >= 0 && w.Open <= apart[last].Close {
			apart[last].Close = max(apart[last].Close, w.Close)
		} else if w.Open <= w.Close {
			apart = append(apart, w)
		}
	}
	return apart
}

func overnight(hours vrp.Window) vrp.Window {
	if hours.Close <= hours.Open {
		hours.Close += MinutesPerDay
	}
	return hours
}

// place picks the day on which a stop's hours fall within the shift.
func (l *StopList) place(s calendar, e Entry, spell Spell, hours vrp.Window) vrp.Window {
	passesMidnight := s.Close > MinutesPerDay && !math.IsInf(s.Close, 1)
	if hours.Close == 0 || passesMidnight && hours.Close < hours.Open {
		hours.Close += MinutesPerDay
	}
	switch {
	case !passesMidnight:
		return hours
	case spell.Opens == nil && hours.Close < s.Open:
		return vrp.Window{Close: hours.Close + MinutesPerDay}
	case spell.Closes == nil && hours.Open < s.Open && hours.Open+MinutesPerDay <= s.Close:
		return later(hours, 1)
	case spell.Opens == nil, spell.Closes == nil:
		return hours
	case hours.Close-hours.Open >= MinutesPerDay-1: // 00:00 to 23:59 is always
		return s.Window
	}
	best, fitting := hours, 0
	for _, candidate := range []vrp.Window{hours, later(hours, 1), later(hours, -1)} {
		if s.overlap(candidate) > 0 {
			fitting++
		}
		if s.overlap(candidate) >= 0 && s.overlap(candidate) > s.overlap(best) {
			best = candidate
		}
	}
	if best.Open = max(0, best.Open); fitting > 1 {
		l.Src.Warnf(e.Line, "%s is open twice during the shift; only the longer spell, from %s to %s, is used",
			phrase.Quote(e.ID), l.Problem.FormatTime(max(best.Open, s.Open)), l.Problem.FormatTime(min(best.Close, s.Close)))
	}
	return best
}

func (c calendar) overlap(hours vrp.Window) float64 {
	return min(c.Close, hours.Close) - max(c.Open, hours.Open)
}

func later(hours vrp.Window, days float64) vrp.Window {
	return vrp.Window{Open: hours.Open + days*MinutesPerDay, Close: hours.Close + days*MinutesPerDay}
}

// suspectHours warns of bare numbers that look like hours of the day, where they are taken as minutes.
func (l *StopList) suspectHours() {
	latest := 0.0
	for _, stop := range l.Problem.Instance.Stops {
		if closes := statedClose(&stop); !math.IsInf(closes, 1) {
			latest = max(latest, closes)
		}
	}
	if l.Problem.Instance.Geometry == vrp.Sphere {
		l.suspect(latest)
	}
}

// suspect is given the latest of a file's times.
func (l *StopList) suspect(latest float64) {
	if !l.Problem.Clock.Used && latest > 0 && latest <= 24 {
		l.Src.Warnf(0, "no time is above 24, but bare numbers are taken as minutes; if they are hours, write them as 8:00")
	}
}
