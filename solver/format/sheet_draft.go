package format

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// sheetSign matches a heading "route", which tells a sheet even if its title looks like a line of a .sol file.
var sheetSign = regexp.MustCompile(`(?im)(^|[,;\t])[ "]*route[ "]*[,;\t]`)

// A sheetDraft reads route sheets back, after a person may have edited them. It needs only the columns route and id.
type sheetDraft struct {
	draft
	notation
	src     *source
	p       *Problem
	ids     idIndex
	columns map[string]int
}

// A sheetStop is a stop's row, with what tells its place in the route.
type sheetStop struct {
	draftStop
	row             int      // among all the rows
	order, distance *float64 // nil if empty
}

func sheetColumns(header []string) map[string]int {
	columns := map[string]int{}
	for i, name := range slices.Backward(header) {
		key, _ := heading(name)
		columns[key] = i + 1
	}
	return columns
}

func readSheet(src *source, p *Problem) *draft {
	t := src.findTable(table.Query{IsHeader: func(cells []string) bool {
		columns := sheetColumns(cells)
		return columns["route"] > 0 && columns["id"] > 0
	}}, `this is no plan: it has neither lines such as "Route #1: 4 2 7", nor columns named route and id`)
	if src.ended {
		return nil
	}
	r := &sheetDraft{src: src, p: p, ids: p.idIndex(), columns: sheetColumns(t.Header.Cells)}
	rows := src.allRows(t, src.planTooLong)
	r.separator = t.Separator
	for _, row := range rows {
		for _, name := range []string{"distance", "x", "lat", "demand"} {
			r.learn(r.cell(row, name))
		}
	}
	for i, stops := range r.group(rows) {
		for _, stop := range r.withoutDepot(r.arrange(r.routes[i], stops)) {
			r.routes[i].stops = append(r.routes[i].stops, stop.draftStop)
		}
	}
	return &r.draft
}

func (r *sheetDraft) cell(row table.Row, name string) string { return row.Cell(r.columns[name] - 1) }

// group returns the rows of each route. A row that names no route belongs to that of the row above.
func (r *sheetDraft) group(rows []table.Row) (routes [][]sheetStop) {
	index, name := map[string]int{}, ""
	for i, row := range rows {
		id := r.id(r.cell(row, "id"))
		name = cmp.Or(r.cell(row, "route"), name)
		if number, ok := idNumber(name); ok {
			name = amount(number)
		}
		switch {
		case id == "":
			r.src.warn(row.Line, "the row has no id, and is passed over")
		case name == "":
			r.src.fail(row.Line, "%s has no route", quote(id))
		case strings.EqualFold(name, unservedRoute):
			r.unserved = append(r.unserved, id)
		default:
			if r.routeNamed(name, index); len(routes) < len(r.routes) {
				routes = append(routes, nil)
			}
			stop := sheetStop{draftStop{id: id, line: row.Line, facts: r.facts(row)}, i, r.order(row), r.number(row, "distance")}
			routes[index[name]] = append(routes[index[name]], stop)
		}
	}
	return routes
}

// id returns an id as the problem has it, if it is one of the problem's.
func (r *sheetDraft) id(content string) string {
	if bare := strings.TrimPrefix(content, "'"); r.separator != 0 && defuse(bare) == content {
		content = bare
	}
	if stop, found := r.ids.find(content); found {
		return r.p.id(stop)
	}
	return content
}

func (r *sheetDraft) order(row table.Row) *float64 {
	order := r.number(row, "order")
	if content := r.cell(row, "order"); order == nil && content != "" {
		r.src.fail(row.Line, "the order %s is not a number", quote(content))
	}
	return order
}

// number returns nil for a cell that is empty or no number.
func (r *sheetDraft) number(row table.Row, name string) *float64 {
	content := r.cell(row, name)
	if content == "" {
		return nil
	}
	if x, err := cell.Number(content, r.markFor(content)); err == nil {
		return &x
	}
	return nil
}

func (r *sheetDraft) facts(row table.Row) *facts {
	f := &facts{}
	for _, name := range []string{"x", "y", "lon", "lat", "demand", "service"} {
		if value := r.number(row, name); value != nil {
			*f.named(name) = value
		}
	}
	for _, name := range []string{"open", "close"} {
		if content := r.cell(row, name); content != "" {
			if t, err := cell.ParseTime(content, r.markFor(content)); err == nil {
				*f.named(name) = &t.Value
			}
		}
	}
	if f.demand != nil && r.columns["close"] > 0 && r.cell(row, "close") == "" {
		f.closes = new(math.Inf(1))
	}
	return f
}

// arrange puts a route's stops in order. Where the rows and their order numbers disagree, the distances, which nobody
// edits, tell what happened: if they no longer rise, rows were moved; otherwise, numbers were changed.
func (r *sheetDraft) arrange(route draftRoute, stops []sheetStop) []sheetStop {
	if rises(stops, func(s sheetStop) *float64 { return s.order }) {
		return stops
	}
	together := stops[len(stops)-1].row-stops[0].row == len(stops)-1
	if together && !rises(stops, func(s sheetStop) *float64 { return s.distance }) {
		r.src.warn(stops[0].line, "rows of route %s were moved, so it follows the rows and not their order numbers",
			route.label())
		return stops
	}
	r.src.warn(stops[0].line, "route %s follows its order numbers, which are not in the order of its rows", route.label())
	previous := new(math.Inf(-1))
	for i := range stops { // a row without a number stays behind the one above it
		stops[i].order = cmp.Or(stops[i].order, previous)
		previous = stops[i].order
	}
	slices.SortStableFunc(stops, func(a, b sheetStop) int { return cmp.Compare(*a.order, *b.order) })
	return stops
}

// rises reports whether a value, where it is given, never falls from one stop to the next.
func rises(stops []sheetStop, value func(sheetStop) *float64) bool {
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
func (r *sheetDraft) withoutDepot(stops []sheetStop) []sheetStop {
	isDepot := func(stop sheetStop) bool { return stop.id == r.p.id(0) }
	for range 2 {
		if i := slices.IndexFunc(stops, isDepot); i >= 0 {
			stops = slices.Delete(stops, i, i+1)
		}
		slices.Reverse(stops)
	}
	return stops
}
