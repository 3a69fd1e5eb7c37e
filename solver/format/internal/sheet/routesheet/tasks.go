package routesheet

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// hasTasks reports whether a row of the day's sheets may be anything but a plain visit.
func hasTasks(in *vrp.Instance) bool {
	return len(in.Shipments) > 0 || slices.ContainsFunc(in.Types, func(v vrp.VehicleType) bool {
		return len(v.Breaks) > 0 || v.Rest != nil || len(v.Reloads) > 0
	})
}

// IsPause reports whether a cell of the column task is that of a break or a rest.
func IsPause(task string) bool {
	kind, _, _ := strings.Cut(strings.ToLower(task), " ")
	return kind == problem.BreakKind || kind == problem.RestKind
}

// task says what is done at a stop that is an end of a shipment.
func (l *layout) task(stop int) any {
	switch s := l.tie(stop).Shipment; {
	case s == nil:
		return nil
	case s.Pickup == stop:
		return "pick up for " + l.ID(s.Delivery)
	default:
		return "deliver from " + l.ID(s.Pickup)
	}
}

func reloadTask(trip int) string { return problem.ReloadKind + " for trip " + strconv.Itoa(trip) }

func (l *layout) tie(stop int) *vrp.Tie {
	if l.ties == nil {
		return &vrp.Tie{}
	}
	return &l.ties[stop]
}

// Shipped returns how much of a kind of load a shipment, which may be nil, delivers at a stop and picks up there.
func Shipped(s *vrp.Shipment, stop, kind int) (delivered, pickedUp float64) {
	switch {
	case s == nil:
		return 0, 0
	case s.Pickup == stop:
		return 0, s.Amount(kind)
	default:
		return s.Amount(kind), 0
	}
}

// delivered returns all that comes off at a stop, by kind of load.
func (l *layout) delivered(stop int) func(kind int) float64 {
	return func(kind int) float64 {
		shipped, _ := Shipped(l.tie(stop).Shipment, stop, kind)
		return l.Instance.Stops[stop].Delivery(kind) + shipped
	}
}

// pickedUp returns all that goes aboard at a stop, by kind of load.
func (l *layout) pickedUp(stop int) func(kind int) float64 {
	return func(kind int) float64 {
		_, shipped := Shipped(l.tie(stop).Shipment, stop, kind)
		return l.Instance.Stops[stop].Pickup(kind) + shipped
	}
}

// pauseRow returns the row of a break or a rest. It has no order and no id, since it has no place.
func (l *layout) pauseRow(r *problem.Route, pause vrp.Pause) sheetRow {
	row := make(sheetRow, len(l.headings))
	set := func(heading string, value any) { row[slices.Index(l.headings, any(heading))] = value }
	set("route", problem.NameOrNumber(r.Name))
	set("vehicle", r.Vehicle)
	set("task", l.pauseTask(r, pause))
	set("arrival", moment(pause.Arrival))
	set("wait", l.wait(vrp.Visit{Arrival: pause.Arrival, Start: pause.Start}))
	set("start", moment(pause.Start))
	set("departure", moment(pause.End))
	set("service", phrase.Round(pause.End-pause.Start, 6))
	if pause.Break >= 0 {
		asStop := vrp.Stop{Needs: &vrp.Needs{Windows: l.Instance.Types[r.Type].Breaks[pause.Break].Windows}}
		hours := hoursAt(&asStop, pause.Start)
		set("open", hours[0])
		set("close", hours[1])
	}
	return row
}

// pauseTask words a pause, as "break of 30 min: Lunch".
func (l *layout) pauseTask(r *problem.Route, pause vrp.Pause) string {
	kind, length := problem.PauseKind(pause), phrase.Decimal(pause.End-pause.Start, 2)
	if hours, known := l.Hours(pause.End - pause.Start); known {
		length = phrase.Decimal(hours*problem.Hour, 2) + " min"
	}
	if id := r.PauseID(pause); id != "" && !strings.EqualFold(id, kind) {
		length += ": " + id
	}
	return kind + " of " + length
}

func isSoft(s vrp.Stop) bool { return s.Needs != nil && s.Needs.LatePrice > 0 }

// late returns a lateness as precisely as the sheet has times, but never as 0; or nil if there is none.
func (l *layout) late(lateness float64) any {
	switch {
	case lateness == 0:
		return nil
	case l.Clock.Used && !l.Clock.Seconds:
		return max(1, math.Round(lateness))
	}
	return max(0.01, phrase.Round(lateness, 2))
}

// overtime returns some in the unit of the duty, but never as 0; or nil if there is none.
func (l *layout) overtime(span float64) any {
	if span == 0 {
		return nil
	}
	return max(0.01, l.duty(span))
}

// lateSheet lists the stops that are served after they are due.
func (l *layout) lateSheet(routes []problem.Route) (s worksheet, hasRows bool) {
	var rows page
	for _, r := range routes {
		for _, v := range r.Visits {
			if v.Late > 0 {
				rows = append(rows, slices.Concat(sheetRow{l.ID(v.Stop), problem.NameOrNumber(r.Name)},
					when(l.typed(), r.Vehicle), sheetRow{moment(v.Start - v.Late), moment(v.Start), l.late(v.Late)}))
			}
		}
	}
	header := slices.Concat(sheetRow{"id", "route"}, when(l.typed(), "vehicle"), sheetRow{"close", "start", "late"})
	return worksheet{name: "Late", header: header, pages: []page{rows}, titles: 1}, rows != nil
}
