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
	"github.com/caravan/caravan/solver/format/internal/sheet/routesheet"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

// absent is the column of something that a plan does not have. Its cells are empty.
const absent = -1

// PlanSign matches a heading "route" or "vehicle", which tells a sheet even if its title looks like a line of a .sol
// file.
var PlanSign = regexp.MustCompile(`(?im)(^|[,;\t])[ "]*(route|vehicle)[ "]*[,;\t]`)

// A planReader reads route sheets back, after a person may have edited them. It needs only the columns route and id.
type planReader struct {
	problem.Draft
	source.Notation
	src     *source.Source
	p       *problem.Problem
	ids     problem.IDIndex
	columns map[string]int
	depots  map[string]int // by id
	ties    []vrp.Tie
	// The columns of what is delivered and picked up, by kind of load; nil unless the sheet has them all.
	deliveries, pickups []int
}

// A planStop is a stop's row, with what tells its place in the route.
type planStop struct {
	problem.DraftStop
	vehicle         string
	row             int      // among all the rows
	order, distance *float64 // nil if empty
}

func planColumns(header []string) map[string]int {
	columns := map[string]int{}
	for i, name := range slices.Backward(header) {
		key, _ := cell.Heading(name)
		columns[key] = i + 1
	}
	if columns["route"] == 0 { // a sheet typed by hand may have vehicles alone
		columns["route"] = columns["vehicle"]
	}
	return columns
}

func loadColumnsOf(header []string, p *problem.Problem, heading func(kind int) string) (columns []int) {
	for kind := range p.Instance.LoadKinds() {
		if columns = append(columns, slices.Index(header, heading(kind))); columns[kind] == absent {
			return nil
		}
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
	r := &planReader{src: src, p: p, ids: p.IDIndex(), columns: planColumns(t.Header.Cells), depots: map[string]int{}}
	r.ties = p.Instance.Ties()
	r.deliveries = loadColumnsOf(t.Header.Cells, p, routesheet.DeliveryHeading(p))
	r.pickups = loadColumnsOf(t.Header.Cells, p, routesheet.PickupHeading(p))
	for _, depot := range p.Depots() {
		r.depots[p.ID(depot)] = depot
	}
	rows := src.AllRows(t, func(line, before int) bool { return src.PlanTooLong(line, before+1) })
	r.Separator = t.Separator
	for _, row := range rows {
		for _, name := range []string{"distance", "x", "lat", "demand"} {
			r.Learn(r.cell(row, name))
		}
	}
	r.fillRoutes(r.group(rows))
	return &r.Draft
}

func (r *planReader) fillRoutes(routes [][]planStop) {
	for i, stops := range routes {
		r.Routes[i].Vehicle = r.vehicleOf(r.Routes[i], stops)
	}
	fleet := r.p.Instance.Types
	for i, t := range r.Types(r.p) {
		route, known := &r.Routes[i], t >= 0 && t < len(fleet)
		stops, ends := r.withoutDepots(r.arrange(*route, routes[i]), known && len(fleet[t].Reloads) > 0)
		for _, stop := range stops {
			route.Stops = append(route.Stops, stop.DraftStop)
		}
		if known {
			r.checkDepots(*route, &fleet[t], ends)
		}
	}
}

// text returns a cell as it was before it was kept from being a formula.
func (r *planReader) text(row table.Row, name string) string {
	content := r.cell(row, name)
	if bare := strings.TrimPrefix(content, "'"); r.Separator != 0 && routesheet.Defuse(bare) == content {
		return bare
	}
	return content
}

func (r *planReader) cell(row table.Row, name string) string { return row.Cell(r.columns[name] - 1) }

// group returns the rows of each route. A row that names no route belongs to that of the row above.
func (r *planReader) group(rows []table.Row) (routes [][]planStop) {
	index, name := map[string]int{}, ""
	for i, row := range slices.DeleteFunc(rows, r.isPause) {
		id := r.id(r.text(row, "id"))
		name = cmp.Or(r.text(row, "route"), name)
		if number, ok := problem.IDNumber(name); ok {
			name = phrase.Amount(number)
		}
		switch {
		case id == "":
			r.src.Warnf(row.Line, "the row has no id, and is passed over")
		case name == "":
			r.src.Failf(row.Line, "%s has no route", phrase.Quote(id))
		case strings.EqualFold(name, routesheet.UnservedRoute):
			r.Unserved = append(r.Unserved, id)
		default:
			if r.RouteNamed(name, index); len(routes) < len(r.Routes) {
				routes = append(routes, nil)
			}
			entry := problem.DraftStop{ID: id, Line: row.Line, Facts: r.withoutShipment(id, r.facts(row))}
			stop := planStop{entry, r.text(row, "vehicle"), i, r.order(row), r.number(row, "distance")}
			routes[index[name]] = append(routes[index[name]], stop)
		}
	}
	return routes
}

// isPause reports whether a row is of a break or a rest. Those are timed anew, wherever their rows are.
func (r *planReader) isPause(row table.Row) bool {
	return r.cell(row, "id") == "" && routesheet.IsPause(r.cell(row, "task"))
}

// id returns an id as the problem has it, if it is one of the problem's.
func (r *planReader) id(content string) string {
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
func (r *planReader) number(row table.Row, name string) *float64 { return r.parse(r.cell(row, name)) }

// amounts returns nil unless each of the cells is a number.
func (r *planReader) amounts(row table.Row, columns []int) (amounts []float64) {
	for _, column := range columns {
		amount := r.parse(row.Cell(column))
		if amount == nil {
			return nil
		}
		amounts = append(amounts, *amount)
	}
	return amounts
}

func (r *planReader) parse(content string) *float64 {
	if content == "" {
		return nil
	}
	if x, err := cell.Number(content, r.MarkFor(content)); err == nil {
		return &x
	}
	return nil
}

func (r *planReader) facts(row table.Row) *problem.Facts {
	f := &problem.Facts{Deliveries: r.amounts(row, r.deliveries), Pickups: r.amounts(row, r.pickups)}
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
	if content := r.cell(row, "start"); content != "" {
		f.Start = problem.ReadMoment(content, r.MarkFor(content))
	}
	if (f.Demand != nil || f.Deliveries != nil) && r.columns["close"] > 0 && r.cell(row, "close") == "" {
		f.Closes = new(math.Inf(1))
	}
	return f
}

// withoutShipment takes from a row's amounts those of its stop's shipment, which leaves the stop's own unless the
// shipment has changed.
func (r *planReader) withoutShipment(id string, f *problem.Facts) *problem.Facts {
	stop, found := r.ids.Find(id)
	if !found || r.ties == nil {
		return f
	}
	for kind := range r.p.Instance.LoadKinds() {
		delivered, pickedUp := routesheet.Shipped(r.ties[stop].Shipment, stop, kind)
		if f.Demand != nil && kind == 0 {
			*f.Demand -= delivered
		}
		if f.Deliveries != nil {
			f.Deliveries[kind] -= delivered
		}
		if f.Pickups != nil {
			f.Pickups[kind] -= pickedUp
		}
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

// withoutDepots sets apart the rows of the departure and the return. Any other visit to a depot stays, as a reload or
// to be reported. For a vehicle that reloads, so does each that is not the route's first row or its last.
func (r *planReader) withoutDepots(stops []planStop, reloads bool) (customers, ends []planStop) {
	isDepot := func(stop planStop) bool { _, is := r.depots[stop.ID]; return is }
	for range 2 {
		if i := slices.IndexFunc(stops, isDepot); i == 0 || i > 0 && !reloads {
			ends = append(ends, stops[i])
			stops = slices.Delete(stops, i, i+1)
		}
		slices.Reverse(stops)
	}
	return stops, ends
}
