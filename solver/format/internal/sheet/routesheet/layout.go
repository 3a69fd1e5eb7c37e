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
	priced, pickups, hasSetup, tasks, soft, hasOvertime bool

	wishes   []wish
	ties     []vrp.Tie
	headings sheetRow // without that of the reasons
}

func newLayout(p *problem.Problem) *layout {
	in := p.Instance
	l := &layout{
		Problem: p, priced: p.ShowsCost(), pickups: p.HasPickups() || len(in.Shipments) > 0, ties: in.Ties(),
		hasSetup: slices.ContainsFunc(in.Stops, hasSetup), tasks: hasTasks(in), soft: slices.ContainsFunc(in.Stops, isSoft),
		hasOvertime: slices.ContainsFunc(in.Types, func(v vrp.VehicleType) bool { return v.Overtime != nil }),
	}
	for _, w := range wishes {
		if l.isAsked(w) {
			l.wishes = append(l.wishes, w)
		}
	}
	l.headings = l.header(false)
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
		sheetRow{"order", "id"}, when(l.tasks, "task"), sheetRow{"arrival", "wait", "start", "departure"},
		when(l.soft, "late"), l.progressHeader())
}

// progressHeader has what is aboard on leaving, the distance since the start, and on a route's last row its totals.
func (l *layout) progressHeader() sheetRow {
	return slices.Concat(byKind(l.Problem, loadHeading(l.Problem, "load", "* aboard")), sheetRow{"distance"},
		l.totalsHeader())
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

// routeRows returns a route's rows: the departure, each stop, pause and reload, and the return. An open end has no row.
func (l *layout) routeRows(r *problem.Route) (rows []sheetRow) {
	trip := 1
	for i, v := range r.Visits {
		for _, pause := range r.PausesBefore(i) {
			rows = append(rows, l.pauseRow(r, pause))
		}
		if v.Reload {
			trip++
			rows = append(rows, l.visitRow(r, i, reloadTask(trip)))
		} else if v.Stop != vrp.Nowhere {
			rows = append(rows, l.visitRow(r, i, l.task(v.Stop)))
		}
	}
	return rows
}

func (l *layout) visitRow(r *problem.Route, i int, task any) sheetRow {
	v, end := r.Visits[i], len(r.Visits)-1
	times, totals := sheetRow{moment(v.Arrival), l.wait(v), moment(v.Start), moment(v.Departure)}, l.totals(r)
	switch i {
	case 0:
		times = sheetRow{nil, nil, nil, moment(v.Departure)}
	case end:
		times = sheetRow{moment(v.Arrival), nil, nil, nil}
	}
	if i < end && r.Visits[i+1].Stop != vrp.Nowhere {
		clear(totals)
	}
	return slices.Concat(
		sheetRow{problem.NameOrNumber(r.Name)}, when(l.typed(), r.Vehicle), sheetRow{float64(i), l.ID(v.Stop)},
		when(l.tasks, task), times, when(l.soft, l.late(v.Late)),
		byKind(l.Problem, func(kind int) float64 { return r.Load(kind, i) }), sheetRow{phrase.Round(v.Distance, 2)}, totals,
		l.stopCells(v.Stop, v.Start, vrp.Handling{Setup: v.Setup, Service: l.Service(r, v)}))
}

func (l *layout) totalsHeader() sheetRow {
	return slices.Concat(when(l.typed(), l.dutyHeading()), when(l.hasOvertime, "overtime"), when(l.priced, "cost"))
}

func (l *layout) totals(r *problem.Route) sheetRow {
	return slices.Concat(when(l.typed(), l.duty(r.Duty)), when(l.hasOvertime, l.overtime(r.Overtime)),
		when(l.priced, phrase.Round(r.Paid(), 2)))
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
	if l.tasks {
		row[slices.Index(header, "task")] = l.task(u.Stop)
	}
	own := vrp.Handling{Setup: stop.Setup, Service: stop.Service}
	return slices.Concat(row, l.stopCells(u.Stop, math.Inf(-1), own), sheetRow{u.Reason})
}

// stopCells returns a stop's own columns, with the window that holds at a time.
func (l *layout) stopCells(index int, at float64, work vrp.Handling) sheetRow {
	stop := &l.Instance.Stops[index]
	row := slices.Concat(byKind(l.Problem, l.delivered(index)), when(l.pickups, byKind(l.Problem, l.pickedUp(index))...),
		hoursAt(stop, at), when(l.hasSetup, phrase.Round(work.Setup, 6)), sheetRow{phrase.Round(work.Service, 6)})
	for _, w := range l.wishes {
		row = append(row, w.value(l.Problem, stop, l.tie(index)))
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

// hoursAt returns the two ends of the window that holds at a time.
func hoursAt(stop *vrp.Stop, at float64) sheetRow {
	hours := sheetRow{nil, nil}
	if w := problem.StatedWindow(stop, at); hasHours(*stop) {
		if hours[0] = moment(w.Open); !math.IsInf(w.Close, 1) {
			hours[1] = moment(w.Close)
		}
	}
	return hours
}

func hasHours(s vrp.Stop) bool {
	return s.Window != nil || s.Needs != nil && s.Needs.Windows != nil || isSoft(s)
}

func hasSetup(s vrp.Stop) bool {
	if s.Needs != nil {
		for _, own := range s.Needs.ByClass {
			s.Setup += own.Setup
		}
	}
	return s.Setup > 0
}
