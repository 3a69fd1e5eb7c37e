package sheet

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// PlanSign matches a heading "route", which tells a sheet even if its title looks like a line of a .sol file.
var PlanSign = regexp.MustCompile(`(?im)(^|[,;\t])[ "]*route[ "]*[,;\t]`)

// A planReader reads route sheets back, after a person may have edited them. It needs only the columns route and id.
type planReader struct {
	problem.Draft
	source.Notation
	src     *source.Source
	p       *problem.Problem
	ids     problem.IDIndex
	columns map[string]int
}

// A planStop is a stop's row, with what tells its place in the route.
type planStop struct {
	problem.DraftStop
	row             int      // among all the rows
	order, distance *float64 // nil if empty
}

func planColumns(header []string) map[string]int {
	columns := map[string]int{}
	for i, name := range slices.Backward(header) {
		key, _ := cell.Heading(name)
		columns[key] = i + 1
	}
	return columns
}

// ReadPlan reads route sheets back.
func ReadPlan(src *source.Source, p *problem.Problem) *problem.Draft {
	t := src.FindTable(table.Query{IsHeader: func(cells []string) bool {
		columns := planColumns(cells)
		return columns["route"] > 0 && columns["id"] > 0
	}}, `this is no plan: it has neither lines such as "Route #1: 4 2 7", nor columns named route and id`)
	if src.Ended {
		return nil
	}
	r := &planReader{src: src, p: p, ids: p.IDIndex(), columns: planColumns(t.Header.Cells)}
	rows := src.AllRows(t, src.PlanTooLong)
	r.Separator = t.Separator
	for _, row := range rows {
		for _, name := range []string{"distance", "x", "lat", "demand"} {
			r.Learn(r.cell(row, name))
		}
	}
	for i, stops := range r.group(rows) {
		for _, stop := range r.withoutDepot(r.arrange(r.Routes[i], stops)) {
			r.Routes[i].Stops = append(r.Routes[i].Stops, stop.DraftStop)
		}
	}
	return &r.Draft
}

func (r *planReader) cell(row table.Row, name string) string { return row.Cell(r.columns[name] - 1) }

// group returns the rows of each route. A row that names no route belongs to that of the row above.
func (r *planReader) group(rows []table.Row) (routes [][]planStop) {
	index, name := map[string]int{}, ""
	for i, row := range rows {
		id := r.id(r.cell(row, "id"))
		name = cmp.Or(r.cell(row, "route"), name)
		if number, ok := problem.IDNumber(name); ok {
			name = phrase.Amount(number)
		}
		switch {
		case id == "":
			r.src.Warnf(row.Line, "the row has no id, and is passed over")
		case name == "":
			r.src.Failf(row.Line, "%s has no route", phrase.Quote(id))
		case strings.EqualFold(name, unservedRoute):
			r.Unserved = append(r.Unserved, id)
		default:
			if r.RouteNamed(name, index); len(routes) < len(r.Routes) {
				routes = append(routes, nil)
			}
			entry := problem.DraftStop{ID: id, Line: row.Line, Facts: r.facts(row)}
			stop := planStop{entry, i, r.order(row), r.number(row, "distance")}
			routes[index[name]] = append(routes[index[name]], stop)
		}
	}
	return routes
}

// id returns an id as the problem has it, if it is one of the problem's.
func (r *planReader) id(content string) string {
	if bare := strings.TrimPrefix(content, "'"); r.Separator != 0 && defuse(bare) == content {
		content = bare
	}
	if stop, found := r.ids.Find(content); found {
		return r.p.ID(stop)
	}
	return content
}

func (r *planReader) order(row table.Row) *float64 {
	order := r.number(row, "order")
	if content := r.cell(row, "order"); order == nil && content != "" {
		r.src.Failf(row.Line, "the order %s is not a number", phrase.Quote(content))
	}
	return order
}

// number returns nil for a cell that is empty or no number.
func (r *planReader) number(row table.Row, name string) *float64 {
	content := r.cell(row, name)
	if content == "" {
		return nil
	}
	if x, err := cell.Number(content, r.MarkFor(content)); err == nil {
		return &x
	}
	return nil
}

func (r *planReader) facts(row table.Row) *problem.Facts {
	f := &problem.Facts{}
	for _, name := range []string{"x", "y", "lon", "lat", "demand", "service"} {
		if value := r.number(row, name); value != nil {
			*f.Named(name) = value
		}
	}
	for _, name := range []string{"open", "close"} {
		if content := r.cell(row, name); content != "" {
			if t, err := cell.ParseTime(content, r.MarkFor(content)); err == nil {
				*f.Named(name) = &t.Value
			}
		}
	}
	if f.Demand != nil && r.columns["close"] > 0 && r.cell(row, "close") == "" {
		f.Closes = new(math.Inf(1))
	}
	return f
}

// arrange puts a route's stops in order. Where the rows and their order numbers disagree, the distances, which nobody
// edits, tell what happened: if they no longer rise, rows were moved; otherwise, numbers were changed.
func (r *planReader) arrange(route problem.DraftRoute, stops []planStop) []planStop {
	if rises(stops, func(s planStop) *float64 { return s.order }) {
		return stops
	}
	together := stops[len(stops)-1].row-stops[0].row == len(stops)-1
	if together && !rises(stops, func(s planStop) *float64 { return s.distance }) {
		r.src.Warnf(stops[0].Line, "rows of route %s were moved, so it follows the rows and not their order numbers",
			route.Label())
		return stops
	}
	r.src.Warnf(stops[0].Line, "route %s follows its order numbers, which are not in the order of its rows", route.Label())
	previous := new(math.Inf(-1))
	for i := range stops { // a row without a number stays behind the one above it
		stops[i].order = cmp.Or(stops[i].order, previous)
		previous = stops[i].order
	}
	slices.SortStableFunc(stops, func(a, b planStop) int { return cmp.Compare(*a.order, *b.order) })
	return stops
}

// rises reports whether a value, where it is given, never falls from one stop to the next.
func rises(stops []planStop, value func(planStop) *float64) bool {
	last := math.Inf(-1)
	for _, stop := range stops {
		if x := value(stop); x != nil && *x < last {
			return false
		} else if x != nil {
			last = *x
		}
	}
	return true
}

// withoutDepot drops the rows of the departure and the return. A third visit to the depot stays, to be reported.
func (r *planReader) withoutDepot(stops []planStop) []planStop {
	isDepot := func(stop planStop) bool { return stop.ID == r.p.ID(0) }
	for range 2 {
		if i := slices.IndexFunc(stops, isDepot); i >= 0 {
			stops = slices.Delete(stops, i, i+1)
		}
		slices.Reverse(stops)
	}
	return stops
}
