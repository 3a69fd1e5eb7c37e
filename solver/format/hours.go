package format

import (
	"math"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/vrp"
)

// An entry is a stop as a table or Caravan's JSON gives it: its hours mean nothing until the depot's are known.
type entry struct {
	vrp.Stop
	line          int
	opens, closes *cell.Time // nil if not given
	extra         []string
}

// A shift places clock times in the depot's hours, which may pass midnight.
type shift struct {
	vrp.Window
	firstDay int // of the entries that have a date
}

// addEntries adds a file's stops, of which the first is the depot.
func (l *stopList) addEntries(entries []entry) {
	s := shift{firstDay: l.readClock(entries)}
	for i, e := range entries {
		hours := s.literal(e)
		switch {
		case !l.p.clock.used || e.dated():
		case i == 0:
			hours = s.depot(hours)
		default:
			hours = l.place(s, e, hours)
		}
		if e.opens != nil || e.closes != nil {
			e.Window = window(hours.Open, hours.Close)
		}
		if i == 0 {
			s.Window = hours
		}
		l.add(e.line, e.Stop)
		l.p.extra = append(l.p.extra, e.extra)
	}
	l.suspectHours()
}

func (e entry) times() (times []cell.Time) {
	for _, t := range []*cell.Time{e.opens, e.closes} {
		if t != nil {
			times = append(times, *t)
		}
	}
	return times
}

func (e entry) dated() bool {
	return e.opens != nil && e.opens.Day > 0 || e.closes != nil && e.closes.Day > 0
}

// readClock learns how the user writes times, refuses a mixture, and returns the first date.
func (l *stopList) readClock(entries []entry) (firstDay int) {
	c, clockLine := &l.p.clock, 0
	for _, e := range entries {
		for _, t := range e.times() {
			if t.Clock && !c.used {
				c.used, clockLine = true, e.line
			}
			c.twelveHour = c.twelveHour || t.TwelveHour
			c.seconds = c.seconds || t.Clock && t.Value != math.Trunc(t.Value)
			if t.Day > 0 && (firstDay == 0 || t.Day < firstDay) {
				firstDay = t.Day
			}
		}
	}
	for _, e := range entries {
		for _, t := range e.times() {
			if c.used && !t.Clock && t.Value != 0 {
				l.src.fail(e.line, "%s has the time %s, but line %d has a clock time; is it hours or minutes? Write it as 8:30",
					quote(e.ID), amount(t.Value), clockLine)
			}
		}
	}
	return firstDay
}

// literal returns an entry's hours as they are written. One that names no opening is open when the depot is.
func (s shift) literal(e entry) vrp.Window {
	at := func(t *cell.Time) float64 { return t.Value + float64(max(0, t.Day-s.firstDay))*minutesPerDay }
	hours := vrp.Window{Open: min(0, s.Open), Close: math.Inf(1)}
	if e.opens != nil {
		hours.Open = at(e.opens)
	}
	if e.closes != nil {
		hours.Close = at(e.closes)
	}
	return hours
}

func (shift) depot(hours vrp.Window) vrp.Window {
	if hours.Close <= hours.Open {
		hours.Close += minutesPerDay
	}
	return hours
}

// place picks the day on which a stop's hours fall within the shift.
func (l *stopList) place(s shift, e entry, hours vrp.Window) vrp.Window {
	passesMidnight := s.Close > minutesPerDay && !math.IsInf(s.Close, 1)
	if hours.Close == 0 || passesMidnight && hours.Close < hours.Open {
		hours.Close += minutesPerDay
	}
	switch {
	case !passesMidnight:
		return hours
	case e.opens == nil && hours.Close < s.Open:
		return vrp.Window{Close: hours.Close + minutesPerDay}
	case e.closes == nil && hours.Open < s.Open && hours.Open+minutesPerDay <= s.Close:
		return later(hours, 1)
	case e.opens == nil, e.closes == nil:
		return hours
	case hours.Close-hours.Open >= minutesPerDay-1: // 00:00 to 23:59 is always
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
		l.src.warn(e.line, "%s is open twice during the shift; only the longer spell, from %s to %s, is used",
			quote(e.ID), l.p.FormatTime(max(best.Open, s.Open)), l.p.FormatTime(min(best.Close, s.Close)))
	}
	return best
}

func (s shift) overlap(hours vrp.Window) float64 {
	return min(s.Close, hours.Close) - max(s.Open, hours.Open)
}

func later(hours vrp.Window, days float64) vrp.Window {
	return vrp.Window{Open: hours.Open + days*minutesPerDay, Close: hours.Close + days*minutesPerDay}
}

// suspectHours warns of bare numbers that look like hours of the day, where they are taken as minutes.
func (l *stopList) suspectHours() {
	latest := 0.0
	for _, stop := range l.p.Instance.Stops {
		if closes := stop.Hours().Close; !math.IsInf(closes, 1) {
			latest = max(latest, closes)
		}
	}
	if !l.p.clock.used && l.p.Instance.Geometry == vrp.Sphere && latest > 0 && latest <= 24 {
		l.src.warn(0, "no time is above 24, but bare numbers are taken as minutes; if they are hours, write them as 8:00")
	}
}
