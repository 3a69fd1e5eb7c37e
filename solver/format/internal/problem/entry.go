package problem

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// An Entry is a stop as a table or Caravan's JSON gives it: its hours mean nothing until the depots' are known.
type Entry struct {
	ID                              string
	Line                            int
	Depot                           bool
	X, Y                            float64
	Deliveries, Pickups             []float64 // by kind of load, or empty
	Spells                          []Spell
	Service, Setup, Priority, Prize float64
	Skills                          []string
	ByClass                         map[string]vrp.Handling
	Extra                           []string
	Terms
}

// AddEntries adds a file's stops: a depot, then the customers, then any other depots.
func (l *StopList) AddEntries(entries []Entry) {
	l.readCalendar(entries)
	l.reserve(len(entries))
	for i, e := range entries {
		stop := l.stop(e)
		if bare := (vrp.Stop{ID: e.ID, X: e.X, Y: e.Y}); e.Depot && stop != bare {
			l.Src.Warnf(e.Line, "%s is the depot, so its %s not used", phrase.Quote(e.ID), depotExcess(stop))
			stop = bare
		}
		if e.Depot && i > 0 {
			l.Problem.Instance.ExtraDepots++
		}
		if l.Problem.Instance.ExtraDepots >= vrp.MaxDepots {
			l.Src.Stopf(e.Line, "there are more depots than the limit of %d", vrp.MaxDepots)
		}
		l.setWindows(&stop, e)
		l.SetTerms(&stop, e)
		l.Add(e.Line, stop)
		l.Problem.Extras = append(l.Problem.Extras, e.Extra)
	}
	l.suspectHours()
	l.WarnOfStrays(func(stop int) string { return phrase.Quote(l.Problem.ID(stop)) }, "are its lat and lon swapped?")
}

// reserve makes room for the stops of an empty list.
func (l *StopList) reserve(stops int) {
	l.Problem.Instance.Stops, l.Problem.Extras = make([]vrp.Stop, 0, stops), make([][]string, 0, stops)
	l.lines = make(map[string]int, stops)
	l.Problem.mentions.stopLines = l.lines
}

func depotExcess(stop vrp.Stop) string {
	if stop.Needs == nil && stop.Setup == 0 && stop.Priority == 0 && stop.Prize == 0 {
		return "demand and service time are"
	}
	return "loads, times of work, skills, priority and prize are"
}

// stop returns an entry without its windows. It has Needs only if a plain stop cannot say as much.
func (l *StopList) stop(e Entry) vrp.Stop {
	stop := vrp.Stop{ID: e.ID, X: e.X, Y: e.Y, Service: e.Service, Setup: e.Setup, Prize: e.Prize}
	if e.Priority < 0 || e.Priority > vrp.MaxPriority || e.Priority != math.Trunc(e.Priority) {
		l.Src.About("priority").Failf(e.Line, "%s has a priority of %s; it must be a whole number from 0 to %d",
			phrase.Quote(e.ID), phrase.Amount(e.Priority), vrp.MaxPriority)
	} else {
		stop.Priority = int(e.Priority)
	}
	needs := vrp.Needs{Pickups: l.amounts(e, "pickup", e.Pickups), Skills: e.Skills, ByClass: e.ByClass}
	if deliveries := l.amounts(e, "demand", e.Deliveries); len(deliveries) == 1 {
		stop.Demand = deliveries[0]
	} else {
		needs.Deliveries = deliveries
	}
	if len(needs.Deliveries)+len(needs.Pickups)+len(needs.Skills)+len(needs.ByClass) > 0 {
		stop.Needs = new(needs)
	}
	return stop
}

// amounts returns nil for amounts that are all zero.
func (l *StopList) amounts(e Entry, name string, amounts []float64) []float64 {
	if kinds := l.Problem.Instance.LoadKinds(); len(amounts) > 0 && len(amounts) != kinds {
		l.Src.Failf(e.Line, "%s has %s for its %s, but %s", phrase.Quote(e.ID), phrase.Count(len(amounts), "amount"), name,
			l.Problem.loadList())
		return nil
	}
	if !slices.ContainsFunc(amounts, func(x float64) bool { return x != 0 }) {
		return nil
	}
	return amounts
}

// setWindows puts an entry's spells in order, and joins those that touch.
func (l *StopList) setWindows(stop *vrp.Stop, e Entry) {
	var windows []vrp.Window
	for _, spell := range e.Spells {
		windows = append(windows, l.Problem.calendar.window(l, e, spell))
	}
	switch {
	case len(windows) == 0:
		return
	case len(windows) > vrp.MaxWindows:
		l.Src.Failf(e.Line, "%s has more windows than the limit of %d", phrase.Quote(e.ID), vrp.MaxWindows)
		return
	case len(windows) > 1:
		for _, w := range windows {
			l.checkWindow(e.Line, e.ID, w)
		}
		windows = joined(windows)
	}
	switch {
	case len(windows) == 1:
		stop.Window = &windows[0]
	case e.Depot:
		l.Src.Failf(e.Line, "%s is a depot, and can have only one window; give shifts to the vehicles", phrase.Quote(e.ID))
	case stop.Needs == nil:
		stop.Needs = &vrp.Needs{Windows: windows}
	default:
		stop.Needs.Windows = windows
	}
}
