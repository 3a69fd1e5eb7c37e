package problem

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// Duties are the further rules of a [Vehicle] that mean nothing until the depots and the clock are known. The rest are
// among the [RuleFigures].
type Duties struct {
	Pauses       []Break
	ReloadAt     []string // ids of depots; the default is the start, if it may reload or has a limit on trips
	MayReload    bool     // it is said to, or has a time to reload, if only 0
	OvertimeFrom *cell.Time
}

// A Break is a [vrp.Break] as it is written.
type Break struct {
	ID       string
	Duration float64
	Spells   []Spell   // in one of which it starts
	MaxLoads []float64 // by kind of load, or empty
}

// RuleFigures are the [Figures] of rests, reloads and overtime. Set takes "rest" and "reload time" in minutes.
var RuleFigures = []Figure{
	{"rest", Positive, 0, huge, func(v *Vehicle, x float64) { v.rest().Duration = x }},
	{"rest after driving", Span, 0, huge, func(v *Vehicle, x float64) { v.rest().AfterDriving = x }},
	{"rest after duty", Span, 0, huge, func(v *Vehicle, x float64) { v.rest().AfterDuty = x }},
	{"reload time", Price, 0, huge, func(v *Vehicle, x float64) { v.ReloadTime, v.MayReload = x, true }},
	{"max trips", Whole, 1, math.MaxInt32, func(v *Vehicle, x float64) { v.MaxTrips = int(x) }},
	{"overtime after", Span, 0, huge, func(v *Vehicle, x float64) { v.overtime().AfterDuty = x }},
	{"overtime cost", HourlyRate, 0, huge, func(v *Vehicle, x float64) { v.overtime().Price = x }},
}

func (v *Vehicle) rest() *vrp.Rest {
	v.Rest = cmp.Or(v.Rest, &vrp.Rest{})
	return v.Rest
}

func (v *Vehicle) overtime() *vrp.Overtime {
	v.Overtime = cmp.Or(v.Overtime, &vrp.Overtime{})
	return v.Overtime
}

// spells returns every time of day that is written for a vehicle.
func (v *Vehicle) spells() []Spell {
	spells := []Spell{v.Spell, {Opens: v.OvertimeFrom}}
	for _, b := range v.Pauses {
		spells = append(spells, b.Spells...)
	}
	return spells
}

func (l *fleetList) settleBreaks(v *Vehicle) {
	for _, b := range v.Pauses {
		var windows []vrp.Window
		for _, spell := range b.Spells {
			w := l.Problem.calendar.window(&l.StopList, Entry{ID: v.ID, Line: v.Line}, spell)
			l.checkWindow(v.Line, cmp.Or(b.ID, BreakKind), w)
			windows = append(windows, w)
		}
		if b.Duration <= 0 {
			l.Src.Failf(v.Line, "a break of %s needs a duration above 0", phrase.Quote(v.ID))
		}
		if kinds := l.Problem.Instance.LoadKinds(); len(b.MaxLoads) > 0 && len(b.MaxLoads) != kinds {
			l.Src.Failf(v.Line, "a break of %s has %s for its limit on the load, but %s", phrase.Quote(v.ID),
				phrase.Count(len(b.MaxLoads), "amount"), l.Problem.loadList())
		}
		v.Breaks = append(v.Breaks, vrp.Break{ID: b.ID, Duration: b.Duration, Windows: joined(windows), MaxLoads: b.MaxLoads})
	}
}

func (l *fleetList) settleReloads(v *Vehicle) {
	for _, id := range v.ReloadAt {
		if depot := l.depot(*v, "reloads", id); depot != vrp.Nowhere && !slices.Contains(v.Reloads, depot) {
			v.Reloads = append(v.Reloads, depot)
		}
	}
	switch implied := len(v.ReloadAt) == 0 && (v.MayReload || v.MaxTrips > 1); {
	case implied && v.Start == vrp.Nowhere:
		l.Src.Failf(v.Line, "%s has no start at which to reload; name a depot for that", phrase.Quote(v.ID))
	case implied:
		v.Reloads = []int{v.Start}
	}
	if v.Reloads == nil || v.MaxTrips == 1 {
		v.Reloads, v.ReloadTime, v.MaxTrips = nil, 0, 0
	}
}

func (l *fleetList) settleOvertime(v *Vehicle) {
	if v.OvertimeFrom != nil {
		v.overtime().AfterTime = l.moment(Entry{ID: v.ID, Line: v.Line}, v.OvertimeFrom)
		if v.Overtime.AfterTime == 0 && l.Problem.Clock.Used {
			v.Overtime.AfterTime = MinutesPerDay
		}
	}
	switch o, name := v.Overtime, phrase.Quote(v.ID); {
	case o == nil:
	case o.AfterDuty == 0 && o.AfterTime == 0:
		l.Src.Failf(v.Line, "%s has a cost for overtime; say after how many hours, or from what time, that begins", name)
	case o.Price == 0:
		l.Src.Warnf(v.Line, "the overtime of %s has no cost, so nothing keeps it down", name)
	case o.AfterTime > 0 && v.Shift != nil && o.AfterTime >= v.Shift.Close:
		l.Src.Warnf(v.Line, "the shift of %s is over by the time that its overtime begins; let it close later", name)
	case o.AfterDuty > 0 && v.MaxDuty > 0 && o.AfterDuty >= v.MaxDuty:
		l.Src.Warnf(v.Line, "%s reaches its limit on hours by the time that its overtime begins; raise the limit", name)
	}
}
