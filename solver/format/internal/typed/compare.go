package typed

import (
	"fmt"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A Difference is one way in which an instance is not the known day.
type Difference struct {
	What    string    // the kind, such as "windows"
	Detail  string    // the first case of it
	Columns []*Column // those that may have been misread or dropped
}

// Depot is the kind of Difference in which another row became the depot.
const Depot = "depot"

// differences keeps the first Difference of each kind.
type differences struct {
	table *Table
	found []Difference
}

// add blames the columns of the fields, or if one of them is odd, that alone.
func (d *differences) add(what, detail string, fields ...Field) {
	columns := d.table.columnsOf(fields...)
	if at := slices.IndexFunc(columns, func(c *Column) bool { return c.Odd }); at >= 0 {
		columns = columns[at : at+1]
	}
	if !slices.ContainsFunc(d.found, func(old Difference) bool { return old.What == what }) {
		d.found = append(d.found, Difference{what, detail, columns})
	}
}

func (t *Table) columnsOf(fields ...Field) []*Column {
	return slices.DeleteFunc(slices.Clone(t.Columns), func(c *Column) bool { return !slices.Contains(fields, c.Field) })
}

// Compare returns each kind of difference between an instance and the table's day. Stops are matched by position.
func (t *Table) Compare(in *vrp.Instance) []Difference {
	d := differences{table: t}
	if in.Geometry != vrp.Sphere || len(in.Stops) != len(t.stops) {
		d.add("positions", fmt.Sprintf("%d stops, on geometry %v", len(in.Stops), in.Geometry), Position)
		return d.found
	}
	var pairs []pair
	for i, want := range t.stops {
		at := slices.IndexFunc(in.Stops, func(s vrp.Stop) bool { return math.Hypot(s.Y-want.lat, s.X-want.lon) < 5e-5 })
		switch {
		case at < 0:
			d.add("positions", fmt.Sprintf("no stop is at %.4f, %.4f", want.lat, want.lon), Position)
			return d.found
		case in.IsDepot(at) != (i == 0):
			d.add(Depot, fmt.Sprintf("the first depot is %q", in.Stops[0].ID), Type, ID)
		default:
			pairs = append(pairs, pair{want, in.Stops[at]})
		}
	}
	for _, p := range pairs {
		p.compareTimes(&d)
	}
	t.compareLoads(in, pairs, &d)
	if fleet := in.Fleet(); len(fleet) != 1 || fleet[0].Count < in.Customers() {
		d.add("rules", "the fleet is limited")
	}
	return d.found
}

// A pair is a stop as it was meant, and as it was read.
type pair struct {
	want stop
	got  vrp.Stop
}

func (p pair) compareTimes(d *differences) {
	windows := p.want.windows
	if windows == nil {
		windows = vrp.Stop{}.Windows()
	}
	if !slices.Equal(p.got.Windows(), windows) {
		d.add("windows", fmt.Sprintf("%q has %v, want %v", p.got.ID, p.got.Windows(), windows), Hours)
	}
	if !near(p.got.Service, p.want.service) {
		d.add("service", fmt.Sprintf("%q has %g, want %g", p.got.ID, p.got.Service, p.want.service), Service)
	}
	if p.got.Setup != 0 || p.got.Priority != 0 || p.got.Optional() || len(p.got.Skills()) > 0 ||
		p.got.Needs != nil && len(p.got.Needs.ByClass) > 0 {
		d.add("rules", fmt.Sprintf("%q has a setup, a priority, a prize, skills or times by vehicle", p.got.ID))
	}
}

// compareLoads looks for each load among the instance's, in any order. With a capacity, any unit will do that the
// capacity shares.
func (t *Table) compareLoads(in *vrp.Instance, pairs []pair, d *differences) {
	var spare []int
	for kind := range in.LoadKinds() {
		if slices.ContainsFunc(pairs, func(p pair) bool { return p.amount(kind) != 0 }) {
			spare = append(spare, kind)
		}
	}
	loads := len(t.loads)
	if len(spare) > loads {
		d.add("extra load", fmt.Sprintf("%d loads %q, want %d", len(spare), in.Loads, loads))
	}
	for load := range loads {
		at := slices.IndexFunc(spare, func(kind int) bool {
			scale := 1.0
			if t.Capacity > 0 {
				scale = t.Capacity / in.Fleet()[0].Capacity(kind)
			}
			return !slices.ContainsFunc(pairs, func(p pair) bool { return !near(p.amount(kind)*scale, p.want.loads[load]) })
		})
		if at < 0 {
			p := pairs[len(pairs)-1]
			detail := fmt.Sprintf("%q has %g of %g, want %v of %g", p.got.ID, p.amount(0), in.Fleet()[0].Capacity(0),
				p.want.loads, t.Capacity)
			d.found = append(d.found, Difference{"loads", detail, t.loads[load : load+1]})
			continue
		}
		for _, p := range pairs {
			p.compareDirection(spare[at], d)
		}
	}
}

func (p pair) amount(kind int) float64 { return p.got.Delivery(kind) + p.got.Pickup(kind) }

func (p pair) compareDirection(kind int, d *differences) {
	switch {
	case p.want.pickup && p.got.Delivery(kind) != 0:
		d.add("pickups", fmt.Sprintf("%q is a delivery", p.got.ID), Type)
	case !p.want.pickup && p.got.Pickup(kind) != 0:
		d.add("pickups", fmt.Sprintf("%q is a pickup", p.got.ID), Type, Load)
	}
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-6 }
