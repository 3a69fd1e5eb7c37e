package routesheet

import (
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

func (l *layout) summaryHeader() sheetRow {
	return slices.Concat(sheetRow{"route"}, when(l.typed(), "vehicle"), sheetRow{"stops"},
		byKind(l.Problem, loadHeading(l.Problem, "load", "most *")), sheetRow{"distance", "departure", "return"},
		when(l.typed(), l.dutyHeading()), when(l.priced, "cost"))
}

// summary has a row for each route, their totals, and how the day was planned.
func (l *layout) summary(routes []problem.Route, s vrp.Solution) (rows page) {
	var stops, distance, duty, cost float64
	loads := make([]float64, l.Instance.LoadKinds())
	row := func(name, vehicle any, load func(int) float64, times sheetRow, stops, distance, duty, cost float64) {
		rows = append(rows, slices.Concat(sheetRow{name}, when(l.typed(), vehicle), sheetRow{stops}, byKind(l.Problem, load),
			sheetRow{phrase.Round(distance, 2)}, times, when(l.typed(), l.duty(duty)), when(l.priced, phrase.Round(cost, 2))))
	}
	for _, r := range routes {
		served, times := float64(len(r.Served())), sheetRow{moment(r.Start().Departure), moment(r.End().Start)}
		row(problem.NameOrNumber(r.Name), r.Vehicle, r.Peak, times, served, r.Distance, r.Duty, r.Cost)
		stops, distance, duty, cost = stops+served, distance+r.Distance, duty+r.Duty, cost+r.Cost
		for kind := range loads {
			loads[kind] = phrase.Round(loads[kind]+r.Peak(kind), 6)
		}
	}
	row("total", nil, func(kind int) float64 { return loads[kind] }, sheetRow{nil, nil}, stops, distance, duty, cost)
	return slices.Concat(rows, page{nil}, l.settings(s, cost))
}

func (l *layout) settings(s vrp.Solution, cost float64) page {
	in := l.Instance
	rows := page{{"vehicles", float64(len(s.Routes))}, {"unserved", float64(len(in.Unserved(s)))}}
	if forgone := l.Forgone(s); forgone > 0 {
		rows = append(rows, sheetRow{"prizes forgone", phrase.Round(forgone, 2)},
			sheetRow{"cost with those", phrase.Round(cost+forgone, 2)})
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
