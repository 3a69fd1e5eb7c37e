package routesheet

import (
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

func (l *layout) summaryHeader() sheetRow {
	return slices.Concat(sheetRow{"route"}, when(l.typed(), "vehicle"), sheetRow{"stops"}, when(l.HasReloads(), "trips"),
		byKind(l.Problem, loadHeading(l.Problem, "load", "most *")), sheetRow{"distance", "departure", "return"},
		when(l.soft, "late"), l.totalsHeader())
}

// summary has a row for each route, their totals, and how the day was planned.
func (l *layout) summary(routes []problem.Route, s vrp.Solution) (rows page) {
	var all problem.Route
	stops, loads, reloads := 0, make([]float64, l.Instance.LoadKinds()), l.HasReloads()
	row := func(name, vehicle any, r *problem.Route, stops int, load func(int) float64, times sheetRow) {
		rows = append(rows, slices.Concat(sheetRow{name}, when(l.typed(), vehicle), sheetRow{float64(stops)},
			when(reloads, float64(r.Trips)), byKind(l.Problem, load), sheetRow{phrase.Round(r.Distance, 2)}, times,
			when(l.soft, l.late(r.Lateness)), l.totals(r)))
	}
	for _, r := range routes {
		times := sheetRow{moment(r.Start().Departure), moment(r.End().Start)}
		row(problem.NameOrNumber(r.Name), r.Vehicle, &r, r.Customers(), r.Peak, times)
		stops, all.Trips = stops+r.Customers(), all.Trips+r.Trips
		all.Distance, all.Duty = all.Distance+r.Distance, all.Duty+r.Duty
		for kind := range loads {
			loads[kind] = phrase.Round(loads[kind]+r.Peak(kind), 6)
		}
	}
	bill := l.Bill(s, routes)
	all.Cost, all.Lateness, all.Overtime = bill.Paid, bill.Lateness, bill.Overtime
	row("total", nil, &all, stops, func(kind int) float64 { return loads[kind] }, sheetRow{nil, nil})
	return slices.Concat(rows, page{nil}, l.settings(s, bill))
}

func (l *layout) settings(s vrp.Solution, bill problem.Bill) page {
	in := l.Instance
	rows := page{{"vehicles", float64(len(s.Routes))}, {"unserved", float64(len(in.Unserved(s)))}}
	if l.soft {
		rows = append(rows, sheetRow{"late stops", float64(bill.LateStops)})
	}
	if bill.Forgone > 0 {
		rows = append(rows, sheetRow{"prizes forgone", phrase.Round(bill.Forgone, 2)},
			sheetRow{"cost with those", phrase.Round(bill.Cost(), 2)})
	}
	if bill.Penalties() > 0 {
		rows = append(rows, sheetRow{"penalties, not in the cost", phrase.Round(bill.Penalties(), 2)})
	}
	if in.ExtraDepots == 0 {
		rows = append(rows, sheetRow{"depot", l.ID(0)})
	}
	rows = append(rows, sheetRow{"objective", in.Objective.String()}, sheetRow{"rounding", in.Rounding.String()})
	if in.Capacity > 0 {
		rows = append(rows, sheetRow{"capacity", in.Capacity})
	}
	if l.DistanceUnit != "" {
		rows = append(rows, sheetRow{"distance in", l.DistanceUnit})
	}
	return rows
}
