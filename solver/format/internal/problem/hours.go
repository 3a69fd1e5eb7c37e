package problem

import (
	"math"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// An Entry is a stop as a table or Caravan's JSON gives it: its hours mean nothing until the depot's are known.
type Entry struct {
	vrp.Stop
	Line          int
	Opens, Closes *cell.Time // nil if not given
	Extra         []string
}

// A shift places clock times in the depot's hours, which may pass midnight.
type shift struct {
	vrp.Window
	firstDay int // of the entries that have a date
}

// AddEntries adds a file's stops, of which the first is the depot.
func (l *StopList) AddEntries(entries []Entry) {
	s := shift{firstDay: l.readClock(entries)}
	for i, e := range entries {
		hours := s.literal(e)
		switch {
		case !l.Problem.Clock.Used || e.dated():
		case i == 0:
			hours = s.depot(hours)
		default:
			hours = l.place(s, e, hours)
		}
		if e.Opens != nil || e.Closes != nil {
			e.Window = Window(hours.Open, hours.Close)
		}
		if i == 0 {
			s.Window = hours
		}
		l.Add(e.Line, e.Stop)
		l.Problem.Extras = append(l.Problem.Extras, e.Extra)
	}
	l.suspectHours()
}

func (e Entry) times() (times []cell.Time) {
	for _, t := range []*cell.Time{e.Opens, e.Closes} {
		if t != nil {
			times = append(times, *t)
		}
	}
	return times
}

func (e Entry) dated() bool {
	return e.Opens != nil && e.Opens.Day > 0 || e.Closes != nil && e.Closes.Day > 0
}

// readClock learns how the user writes times, refuses a mixture, and returns the first date.
func (l *StopList) readClock(entries []Entry) (firstDay int) {
	c, clockLine := &l.Problem.Clock, 0
	for _, e := range entries {
		for _, t := range e.times() {
			if t.Clock && !c.Used {
				c.Used, clockLine = true, e.Line
			}
			c.TwelveHour = c.TwelveHour || t.TwelveHour
			c.Seconds = c.Seconds || t.Clock && t.Value != math.Trunc(t.Value)
			if t.Day > 0 && (firstDay == 0 || t.Day < firstDay) {
				firstDay = t.Day
			}
		}
	}
	for _, e := range entries {
		for _, t := range e.times() {
			if c.Used && !t.Clock && t.Value != 0 {
				l.Src.Failf(e.Line, "%s has the time %s, but line %d has a clock time; is it hours or minutes? Write it as 8:30",
					phrase.Quote(e.ID), phrase.Amount(t.Value), clockLine)
			}
		}
	}
	return firstDay
}

// literal returns an entry's hours as they are written. One that names no opening is open when the depot is.
func (s shift) literal(e Entry) vrp.Window {
	at := func(t *cell.Time) float64 { return t.Value + float64(max(0, t.Day-s.firstDay))*MinutesPerDay }
	hours := vrp.Window{Open: min(0, s.Open), Close: math.Inf(1)}
	if e.Opens != nil {
		hours.Open = at(e.Opens)
	}
	if e.Closes != nil {
		hours.Close = at(e.Closes)
	}
	return hours
}

func (shift) depot(hours vrp.Window) vrp.Window {
	if hours.Close <= hours.Open {
		hours.Close += MinutesPerDay
	}
	return hours
}

// place picks the day on which a stop's hours fall within the shift.
func (l *StopList) place(s shift, e Entry, hours vrp.Window) vrp.Window {
	passesMidnight := s.Close > MinutesPerDay && !math.IsInf(s.Close, 1)
	if hours.Close == 0 || passesMidnight && hours.Close < hours.Open {
		hours.Close += MinutesPerDay
	}
	switch {
	case !passesMidnight:
		return hours
	case e.Opens == nil && hours.Close < s.Open:
		return vrp.Window{Close: hours.Close + MinutesPerDay}
	case e.Closes == nil && hours.Open < s.Open && hours.Open+MinutesPerDay <= s.Close:
		return later(hours, 1)
	case e.Opens == nil, e.Closes == nil:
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

func (s shift) overlap(hours vrp.Window) float64 {
	return min(s.Close, hours.Close) - max(s.Open, hours.Open)
}

func later(hours vrp.Window, days float64) vrp.Window {
	return vrp.Window{Open: hours.Open + days*MinutesPerDay, Close: hours.Close + days*MinutesPerDay}
}

// suspectHours warns of bare numbers that look like hours of the day, where they are taken as minutes.
func (l *StopList) suspectHours() {
	latest := 0.0
	for _, stop := range l.Problem.Instance.Stops {
		if closes := stop.Hours().Close; !math.IsInf(closes, 1) {
			latest = max(latest, closes)
		}
	}
	if !l.Problem.Clock.Used && l.Problem.Instance.Geometry == vrp.Sphere && latest > 0 && latest <= 24 {
		l.Src.Warnf(0, "no time is above 24, but bare numbers are taken as minutes; if they are hours, write them as 8:00")
	}
}
