package problem

import (
	"cmp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/vrp"
)

// A Vehicle is a type as a table or Caravan's JSON gives it: its depots are ids, and its shift is as it is written.
type Vehicle struct {
	vrp.VehicleType
	Line     int
	From, To string
	Spell
	Speed float64 // by the hour, or 0
	Duties
}

// NewVehicle returns a single vehicle with no limits.
func NewVehicle(line int) Vehicle { return Vehicle{VehicleType: vrp.VehicleType{Count: 1}, Line: line} }

// TooManyTypes ends the reading if so many types of vehicle are past the limit.
func TooManyTypes(src *source.Source, line, types int) bool {
	if types > vrp.MaxTypes {
		src.Stopf(line, "there are more types of vehicle than the limit of %d; give those that are alike a count",
			vrp.MaxTypes)
	}
	return src.Ended
}

// A fleetList gathers a file's vehicles, and holds each to the rules that tables and Caravan's JSON share.
type fleetList struct {
	StopList
	stops IDIndex
}

// SetFleet gives a problem that has its stops a fleet, in place of any that it has. A count of 0 leaves a type out.
// The instance's own capacity is left for [Problem.ShareCapacity].
func SetFleet(src *source.Source, p *Problem, vehicles []Vehicle) {
	l := fleetList{StopList{Src: src, Problem: p, lines: map[string]int{}}, p.IDIndex()}
	l.readShiftClock(vehicles)
	p.MentionFleet(src, l.lines)
	in := p.Instance
	in.Types, in.Vehicles, p.Speeds, p.InMinutes = nil, 0, nil, true
	var absent, homeless, free, early []string
	for _, v := range vehicles {
		if l.check(v); v.Count == 0 {
			absent = append(absent, v.ID)
			continue
		}
		if v.From == "" && in.ExtraDepots > 0 {
			homeless = append(homeless, v.ID)
		}
		if v.Costs == nil {
			free = append(free, v.ID)
		}
		settled := l.settle(v)
		if departure, _ := in.Hours(&settled); v.Opens == nil && departure.Open <= 0 {
			early = append(early, v.ID)
		}
		in.Types, p.Speeds = append(in.Types, settled), append(p.Speeds, v.Speed)
	}
	if len(in.Types) == 0 && !src.Failed() {
		src.Failf(0, "the fleet has no vehicle")
	}
	if absent != nil {
		p.Notef("left out of the fleet, with a count of 0: %s", phrase.QuoteAll(absent))
	}
	if homeless != nil {
		src.Warnf(0, "no start is given for %s, so it is the first depot, %s", phrase.QuoteAll(homeless), p.place(0))
	}
	if free != nil && len(free) < len(in.Types) {
		src.Warnf(0, "other vehicles have costs, but none is given for %s, which is then free", phrase.QuoteAll(free))
	}
	if !src.Failed() {
		l.tellOfMidnight(early)
	}
}

func (l *fleetList) check(v Vehicle) {
	name := phrase.Quote(v.ID)
	if first, seen := l.lines[v.ID]; v.ID == "" {
		l.Src.About("id").Failf(v.Line, "the vehicle has no id")
	} else if seen {
		l.Src.About("id").Failf(v.Line, "the id %s is also on line %d; give each vehicle its own, or give one a count",
			name, first)
	} else {
		l.lines[v.ID] = v.Line
	}
	if kinds := l.Problem.Instance.LoadKinds(); len(v.Capacities) > 0 && len(v.Capacities) != kinds {
		l.Src.Failf(v.Line, "%s has %s for its capacity, but %s", name, phrase.Count(len(v.Capacities), "amount"),
			l.Problem.loadList())
	} else if kind := slices.IndexFunc(v.Capacities, func(x float64) bool { return x < 0 }); kind >= 0 {
		l.Src.Failf(v.Line, "%s has a capacity of %g for %s; it must be 0 or more", name, v.Capacities[kind],
			phrase.Quote(l.Problem.LoadName(kind)))
	}
	if v.Speed > 0 && v.SpeedFactor > 0 {
		l.Src.Failf(v.Line, "%s has both a speed and a speed factor; leave one out", name)
	}
	l.checkSkills(v.Line, v.ID, v.Skills)
}

// settle works out a vehicle's depots and times.
func (l *fleetList) settle(v Vehicle) vrp.VehicleType {
	v.Start = l.depot(v, "starts", cmp.Or(v.From, l.Problem.ID(0)))
	if v.End = v.Start; v.To != "" {
		v.End = l.depot(v, "ends", v.To)
	}
	l.settleShift(&v)
	l.settleBreaks(&v)
	l.settleReloads(&v)
	l.settleOvertime(&v)
	return v.VehicleType
}

func (l *fleetList) settleShift(v *Vehicle) {
	if v.Spell == (Spell{}) {
		return
	}
	p := l.Problem
	v.Shift = new(p.calendar.window(&l.StopList, Entry{ID: v.ID, Line: v.Line}, v.Spell))
	if v.Shift.Close < v.Shift.Open {
		remedy := "swap the two"
		if p.Clock.Used {
			remedy += ", or for a night shift give the depot hours that pass midnight"
		}
		ends, starts := p.formatTimes(v.Shift.Close, v.Shift.Open)
		l.Src.About("open", "close", "shift").Failf(v.Line, "the shift of %s ends at %s, before it starts at %s; %s",
			phrase.Quote(v.ID), ends, starts, remedy)
	} else if departure, end := p.Instance.Hours(&v.VehicleType); departure.Open > min(departure.Close, end.Close) {
		l.Src.Warnf(v.Line, "the shift of %s lies outside the hours of its depot, so it cannot be used", phrase.Quote(v.ID))
	}
}

func (l *fleetList) depot(v Vehicle, verb, id string) int {
	in := l.Problem.Instance
	stop, found := l.stops.Find(id)
	switch {
	case found && in.IsDepot(stop):
		return stop
	case strings.EqualFold(id, "none"):
		return vrp.Nowhere
	case found:
		l.Src.Failf(v.Line, "%s %s at %s, which is a stop and not a depot; make it a depot among the stops",
			phrase.Quote(v.ID), verb, phrase.Quote(id))
	default:
		l.Src.Failf(v.Line, `%s %s at %s, which is no depot; write "none", or one of %s`,
			phrase.Quote(v.ID), verb, phrase.Quote(id), phrase.QuoteAll(l.Problem.IDs(l.Problem.Depots())))
	}
	return 0
}

// readShiftClock holds the shifts to the way in which the stops' times are written, if the stops have any.
func (l *fleetList) readShiftClock(vehicles []Vehicle) {
	entries := make([]Entry, len(vehicles))
	for i, v := range vehicles {
		entries[i] = Entry{ID: v.ID, Line: v.Line, Spells: v.spells()}
	}
	p := l.Problem
	bare := !p.Clock.Used && slices.ContainsFunc(p.Instance.Stops, hasHours)
	firstDay, clockLine := l.readClock(entries)
	if bare && clockLine > 0 {
		l.Src.Failf(clockLine, "the shift has a clock time, but the stops' times are bare numbers; write both the same way")
	}
	latest := 0.0
	for _, t := range times(entries) {
		latest = max(latest, t.Value)
	}
	if !bare {
		l.suspect(latest)
	}
	if p.calendar.firstDay == 0 {
		p.calendar.firstDay = firstDay
	}
}

// tellOfMidnight is given the types that nothing keeps from leaving as the day begins.
func (l *fleetList) tellOfMidnight(early []string) {
	p, in := l.Problem, l.Problem.Instance
	openAtMidnight := func(stop vrp.Stop) bool { return stop.Hours().Open <= 0 }
	hasShift := func(v vrp.VehicleType) bool { return v.Shift != nil }
	switch {
	case early == nil:
	case p.Clock.Used && slices.ContainsFunc(in.Stops[1:in.Customers()+1], openAtMidnight):
		l.Src.Warnf(0, `no shift and no depot's hours keep %s from leaving at midnight; give a time under "open"`,
			phrase.QuoteAll(early))
	case !slices.ContainsFunc(in.Stops, hasHours) && !slices.ContainsFunc(in.Types, hasShift):
		p.Notef(`nothing has any hours, so times are minutes from 0; for clock times, give the fleet one under "open"`)
	}
}

func hasHours(stop vrp.Stop) bool { return stop.Hours() != vrp.Stop{}.Hours() }
