package routesheet

import (
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// UnservedRoute stands in the route column for a stop that is on none.
const UnservedRoute = "unserved"

// A sheetRow is a row of the route sheets. Each cell is a string, a float64, a moment, or nil.
type sheetRow []any

// A moment is a time of day, as against a number or a length of time.
type moment float64

// A layout says which columns a problem's route sheets have: the timetable, then what was asked of each stop, then the
// user's own. A column that a day has no use for is left out.
type layout struct {
	*problem.Problem
	priced, pickups, hasSetup bool
	wishes                    []wish
}

// A wish is a column of something that only some days ask of a stop. Its value is nil for a stop that does not ask.
type wish struct {
	name      string
	forDriver bool // it is printed
	value     func(*problem.Problem, *vrp.Stop) any
}

var wishes = []wish{
	{"windows", true, windowsOf},
	{"skills", false, func(_ *problem.Problem, s *vrp.Stop) any { return unlessZero(strings.Join(s.Skills(), " ")) }},
	{"priority", false, func(_ *problem.Problem, s *vrp.Stop) any { return unlessZero(float64(s.Priority)) }},
	{"prize", false, func(_ *problem.Problem, s *vrp.Stop) any { return unlessZero(s.Prize) }},
}

func unlessZero[T comparable](value T) any {
	if value == *new(T) {
		return nil
	}
	return value
}

func windowsOf(p *problem.Problem, stop *vrp.Stop) any {
	if stop.Needs == nil || len(stop.Needs.Windows) < 2 {
		return nil
	}
	var windows []string
	for _, w := range stop.Windows() {
		windows = append(windows, p.FormatTime(w.Open)+"-"+p.FormatTime(w.Close))
	}
	return strings.Join(windows, "; ")
}

func newLayout(p *problem.Problem) *layout {
	l := &layout{Problem: p, priced: p.ShowsCost(), pickups: p.HasPickups()}
	l.hasSetup = slices.ContainsFunc(p.Instance.Stops, hasSetup)
	for _, w := range wishes {
		if slices.ContainsFunc(p.Instance.Stops, func(s vrp.Stop) bool { return w.value(p, &s) != nil }) {
			l.wishes = append(l.wishes, w)
		}
	}
	return l
}

func (l *layout) typed() bool { return len(l.Instance.Types) > 0 }

// when returns the cells if the sheet has their columns.
func when(has bool, cells ...any) sheetRow {
	if has {
		return cells
	}
	return nil
}

// byKind returns a cell for each kind of load.
func byKind[T any](p *problem.Problem, value func(kind int) T) (cells sheetRow) {
	for kind := range p.Instance.LoadKinds() {
		cells = append(cells, value(kind))
	}
	return cells
}

// loadHeading names a column of which each kind of load has one. In the pattern, * stands for the kind.
func loadHeading(p *problem.Problem, single, pattern string) func(kind int) string {
	return func(kind int) string {
		if p.Instance.LoadKinds() == 1 {
			return single
		}
		return strings.Replace(pattern, "*", p.LoadName(kind), 1)
	}
}

// DeliveryHeading names the column of what is delivered, for each kind of load.
func DeliveryHeading(p *problem.Problem) func(int) string {
	return loadHeading(p, "demand", "delivery *")
}

// PickupHeading names the column of what is collected, for each kind of load.
func PickupHeading(p *problem.Problem) func(int) string { return loadHeading(p, "pickup", "pickup *") }

// dutyHeading names the column of a route's duty, which is in hours if the day's unit of time is known.
func (l *layout) dutyHeading() string {
	if _, known := l.Hours(0); known {
		return "hours"
	}
	return "duty"
}

func (l *layout) duty(duty float64) float64 {
	if hours, known := l.Hours(duty); known {
		duty = hours
	}
	return phrase.Round(duty, 2)
}

func (l *layout) timetableHeader() sheetRow {
	return slices.Concat(sheetRow{"route"}, when(l.typed(), "vehicle"),
		sheetRow{"order", "id", "arrival", "wait", "start", "departure"}, l.progressHeader())
}

// progressHeader has what is aboard on leaving, the distance since the start, and on a route's last row its totals.
func (l *layout) progressHeader() sheetRow {
	return slices.Concat(byKind(l.Problem, loadHeading(l.Problem, "load", "* aboard")), sheetRow{"distance"},
		when(l.typed(), l.dutyHeading()), when(l.priced, "cost"))
}

var positionHeaders = map[vrp.Geometry]sheetRow{vrp.Plane: {"x", "y"}, vrp.Sphere: {"lat", "lon"}}

func (l *layout) header(withReasons bool) sheetRow {
	header := slices.Concat(l.timetableHeader(), byKind(l.Problem, DeliveryHeading(l.Problem)),
		when(l.pickups, byKind(l.Problem, PickupHeading(l.Problem))...), sheetRow{"open", "close"},
		when(l.hasSetup, "setup"), sheetRow{"service"})
	for _, w := range l.wishes {
		header = append(header, w.name)
	}
	header = append(header, positionHeaders[l.Instance.Geometry]...)
	ours := header
	for _, name := range l.Columns {
		key, _ := cell.Heading(name)
		if slices.Contains(ours, any(key)) || new(problem.Facts).Named(key) != nil || key == "reason" {
			name = "input " + name
		}
		header = append(header, name)
	}
	return append(header, when(withReasons, "reason")...)
}

// routeRows returns a route's rows: the departure, each stop, and the return. An open end has no row.
func (l *layout) routeRows(r *problem.Route) (rows []sheetRow) {
	end := len(r.Visits) - 1
	for i, v := range r.Visits {
		if v.Stop == vrp.Nowhere {
			continue
		}
		times, totals := sheetRow{moment(v.Arrival), l.wait(v), moment(v.Start), moment(v.Departure)}, sheetRow{nil, nil}
		switch i {
		case 0:
			times = sheetRow{nil, nil, nil, moment(v.Departure)}
		case end:
			times = sheetRow{moment(v.Arrival), nil, nil, nil}
		}
		if i == end || r.Visits[i+1].Stop == vrp.Nowhere {
			totals = sheetRow{l.duty(r.Duty), phrase.Round(r.Cost, 2)}
		}
		rows = append(rows, slices.Concat(
			sheetRow{problem.NameOrNumber(r.Name)}, when(l.typed(), r.Vehicle), sheetRow{float64(i), l.ID(v.Stop)}, times,
			byKind(l.Problem, func(kind int) float64 { return r.Load(kind, i) }), sheetRow{phrase.Round(v.Distance, 2)},
			when(l.typed(), totals[0]), when(l.priced, totals[1]),
			l.stopCells(v.Stop, v.Start, vrp.Handling{Setup: v.Setup, Service: l.Service(r, v)})))
	}
	return rows
}

// wait returns the wait at a stop, so rounded that it leads from the arrival to the start as the sheet shows them.
func (l *layout) wait(v vrp.Visit) float64 {
	if l.Clock.Used && !l.Clock.Seconds {
		return math.Round(v.Start) - math.Round(v.Arrival)
	}
	return phrase.Round(v.Wait(), 2)
}

func (l *layout) unservedRow(u problem.Unserved) sheetRow {
	header, stop := l.timetableHeader(), &l.Instance.Stops[u.Stop]
	row := make(sheetRow, len(header))
	row[0], row[slices.Index(header, "id")] = UnservedRoute, u.ID
	own := vrp.Handling{Setup: stop.Setup, Service: stop.Service}
	return slices.Concat(row, l.stopCells(u.Stop, math.Inf(-1), own), sheetRow{u.Reason})
}

// stopCells returns a stop's own columns, with the window that holds at a time.
func (l *layout) stopCells(index int, at float64, work vrp.Handling) sheetRow {
	stop := &l.Instance.Stops[index]
	hours := sheetRow{nil, nil}
	if w := stop.WindowAt(at); hasHours(*stop) {
		if hours[0] = moment(w.Open); !math.IsInf(w.Close, 1) {
			hours[1] = moment(w.Close)
		}
	}
	row := slices.Concat(byKind(l.Problem, stop.Delivery), when(l.pickups, byKind(l.Problem, stop.Pickup)...), hours,
		when(l.hasSetup, phrase.Round(work.Setup, 6)), sheetRow{phrase.Round(work.Service, 6)})
	for _, w := range l.wishes {
		row = append(row, w.value(l.Problem, stop))
	}
	switch l.Instance.Geometry {
	case vrp.Plane:
		row = append(row, stop.X, stop.Y)
	case vrp.Sphere:
		row = append(row, stop.Y, stop.X)
	case vrp.NoCoordinates:
	}
	for _, value := range l.Extra(index) {
		row = append(row, value)
	}
	return row
}

func hasHours(s vrp.Stop) bool { return s.Window != nil || s.Needs != nil && s.Needs.Windows != nil }

func hasSetup(s vrp.Stop) bool {
	if s.Needs != nil {
		for _, own := range s.Needs.ByClass {
			s.Setup += own.Setup
		}
	}
	return s.Setup > 0
}
