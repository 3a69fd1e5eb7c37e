// Package format reads the files in which people keep a day's stops, and writes and reads back its plans.
//
// [Read] takes CSV, TSV, XLSX, Caravan's JSON, VROOM's JSON, Solomon's and Li and Lim's text and VRPLIB, told apart by
// content. The [Problem] that it returns words times, broken rules and unserved stops in the user's own ids and
// clock.
package format

import (
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A Problem is an instance with what its file said besides. One that has only an Instance is ready to use.
type Problem struct {
	Name     string
	Instance *vrp.Instance
	// Notes says, for the summary, what the reader chose: the depot, the speed, the columns that it did not use.
	Notes []string
	// Warnings says what may not be as the user meant it.
	Warnings []string
	// Columns names the file's extra columns, such as an address. [Problem.Extra] has their values.
	Columns []string
	// DistanceUnit is "km" or "m"; "min" or "s" where travel time stands in for distance; or empty if it is unknown.
	DistanceUnit string
	// Mapping says how each column of the tables of stops and of vehicles was read.
	Mapping Mapping

	origin problem.Origin
}

func newProblem(p *problem.Problem) *Problem {
	return &Problem{
		Name: p.Name, Instance: p.Instance, Notes: p.Notes, Warnings: p.Warnings, Columns: p.Columns,
		DistanceUnit: p.DistanceUnit, Mapping: newMapping(p.Mapping), origin: p.Origin,
	}
}

// inner returns the problem as the formats take it. It is made for each use, since the caller may change any field.
func (p *Problem) inner() *problem.Problem {
	return &problem.Problem{
		Name: p.Name, Instance: p.Instance, Notes: p.Notes, Warnings: p.Warnings, Columns: p.Columns,
		DistanceUnit: p.DistanceUnit, Origin: p.origin,
	}
}

// Extra returns a stop's value in each of [Problem.Columns].
func (p *Problem) Extra(stop int) []string { return p.inner().Extra(stop) }

// UsesClock reports whether the instance's times are minutes since the midnight before the shift.
func (p *Problem) UsesClock() bool { return p.origin.Clock.Used }

// FormatTime writes a moment as the user does: "14:05", "2:05 PM", or a number with up to two decimals. It returns ""
// for a time that never comes.
func (p *Problem) FormatTime(t float64) string { return p.inner().FormatTime(t) }

// VehicleNames names the vehicle of each route as every plan does: "Van" for the only one of its type, "Van 2" for the
// second of several, and the route's number on a day without types. An empty route has no name.
func (p *Problem) VehicleNames(s vrp.Solution) []string { return p.inner().VehicleNames(s) }

// Hours returns a length of time in hours, and whether that is true: a benchmark's times have no known unit.
func (p *Problem) Hours(span float64) (hours float64, known bool) { return p.inner().Hours(span) }

// Timetables is [vrp.Instance.Timetables], but for the plan of [Replan.Finish], which has times of its own.
func (p *Problem) Timetables(s vrp.Solution) []vrp.Timetable { return p.inner().Timetables(s) }

// Check is [vrp.Check], with the same exception.
func (p *Problem) Check(s vrp.Solution) (vrp.Score, []vrp.Violation) { return p.inner().Check(s) }

// A Bill takes the cost of a plan apart, as every output does.
type Bill struct {
	// Cost is the money: what the routes cost, overtime included, and the prizes that are Forgone.
	Cost, Forgone float64
	// Penalties only steer the search, and are not in the cost: those of the Charges, and that of idle vehicles.
	Penalties float64
	// Charges are summed over the routes, and so are Lateness and Overtime, which are lengths of time.
	Charges            vrp.Charges
	Lateness, Overtime float64
}

// Bill takes a solution that can be driven: its stops and types are the problem's, and each leg has a road.
func (p *Problem) Bill(s vrp.Solution) Bill {
	inner := p.inner()
	b := inner.Bill(s, inner.Routes(s.Compact()))
	return Bill{
		Cost: b.Cost(), Forgone: b.Forgone, Penalties: b.Penalties(), Charges: b.Charges,
		Lateness: b.Lateness, Overtime: b.Overtime,
	}
}

// Describe words a violation in the user's ids and clock.
func (p *Problem) Describe(v vrp.Violation) string { return p.inner().Describe(v) }

// An Unserved is a stop that a plan leaves out, and why.
type Unserved struct {
	Stop   int // index in the instance
	ID     string
	Cause  vrp.Cause
	Reason string // in the user's clock, with its numbers and without the id
}

// Unserved explains each stop that a solution leaves out.
func (p *Problem) Unserved(s vrp.Solution) []Unserved {
	var unserved []Unserved
	for _, u := range p.inner().Unserved(s) {
		unserved = append(unserved, Unserved(u))
	}
	return unserved
}
