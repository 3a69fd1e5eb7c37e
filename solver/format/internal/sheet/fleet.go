package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

// fleetNames lists the headings of each column of a table of vehicles, as [fleetKey] spells them, the best first.
var fleetNames = map[string]string{
	"id":            "id vehicleid vehicle name vehiclename driver drivername type vehicletype",
	"type":          "type vehicletype class kind",
	"count":         "count number vehicles",
	"start":         "start startdepot depot from home",
	"end":           "end enddepot to",
	"open":          "open opens shiftstart starttime",
	"close":         "close closes shiftend endtime",
	"shift":         "shift window timewindow",
	"capacity":      "capacity vehiclecapacity",
	"skills":        "skills skill",
	"profile":       "profile",
	"max stops":     "maxstops maxtasks maxjobs",
	"max distance":  "maxdistance maxkm",
	"max hours":     "maxhours maxduty maxdutytime maxduration maxtime",
	"max driving":   "maxdriving maxdrivingtime maxtraveltime",
	"speed":         "speed",
	"speed factor":  "speedfactor",
	"fixed cost":    "fixedcost",
	"distance cost": "distancecost costkm kmcost costdistance",
	"hour cost":     "hourcost hourlycost hourlyrate costhours dutycost",
	"driving cost":  "drivingcost",
	"service cost":  "servicecost handlingcost",
}

var (
	fleetSheets   = phrase.SetOf("fleet", "vehicles")
	boundless     = phrase.SetOf("unlimited", "any", "no limit", "inf", "∞")
	otherDistance = regexp.MustCompile(`(?i)\b(m|mi|miles?|mph|metres?|meters?|100 ?km)\b`)
	perUnit       = regexp.MustCompile(`(?i)\bper\b`)
	lastUnit      = regexp.MustCompile(`(?:\bper |/ ?)([a-z]+)\W*$`)
)

// A Fleet is a table of vehicles, which means nothing until the stops are known.
type Fleet struct {
	grid
	of      map[string]int // the column of each of fleetNames that it has
	classes map[int]string // by line
}

func isFleetSheet(name string) bool { return fleetSheets[squashed(name)] }

// fleetKey is [cell.Heading] for a table in which a unit may be all that tells two columns apart, as in "max hours"
// and "max km".
func fleetKey(name string) string {
	name = perUnit.ReplaceAllString(name, " ")
	switch key, unit := cell.Heading(name); {
	case key != "max" && key != "cost":
		return key
	case unit > 0:
		return key + "hours"
	default:
		return squashed(name)
	}
}

// fleetColumns returns the column with the best claim to each name.
func fleetColumns(header []string) map[string]int {
	keys, of := make([]string, len(header)), map[string]int{}
	for column, name := range header {
		keys[column] = fleetKey(name)
	}
	for name, headings := range fleetNames {
		for _, heading := range slices.Backward(strings.Fields(headings)) {
			if column := slices.Index(keys, heading); column >= 0 {
				of[name] = column
			}
		}
	}
	return of
}

// fleetQuery finds a table with ids of vehicles. Unless they are under "id", it takes a second column to tell the
// header from a title.
var fleetQuery = table.Query{
	IsHeader: func(cells []string) bool {
		of := fleetColumns(cells)
		id, named := of["id"]
		load := func(name string) bool { return isLoad(limitKey(name)) }
		return named && (fleetKey(cells[id]) == "id" || len(of) > 1 && len(cells) > 1 || slices.ContainsFunc(cells, load))
	},
	Prefer: isFleetSheet,
}

const fleetWanted = "a table of vehicles needs a header with a column named id"

// ReadFleet reads a table of vehicles from a file of its own. What it returns means nothing if the source has failed.
func ReadFleet(src *source.Source) *Fleet {
	if src.StopOn(src.Limit(source.MaxListFile)) {
		return nil
	}
	return newFleet(src, src.FindTable(fleetQuery, fleetWanted))
}

func newFleet(src *source.Source, t *table.Table) *Fleet {
	if src.Ended {
		return nil
	}
	tooLong := func(line, rows int) bool { return problem.TooManyTypes(src, line, rows+1) }
	f := &Fleet{grid: newGrid(src, t, tooLong), of: fleetColumns(t.Header.Cells)}
	switch stops := findColumns(f.keys); {
	case len(f.rows) == 0:
		src.Stopf(f.header.Line, "there are no vehicles below the header")
	case stops.hasPosition():
		src.Stopf(f.header.Line, "this table has positions, as one of stops does; a vehicle names its depot under start")
	default:
		f.findShift()
		f.checkHeader()
		f.checkTotals(f.column("id"), "vehicle")
		f.checkRemark()
	}
	return f
}

func (f *Fleet) column(name string) int {
	if column, has := f.of[name]; has {
		return column
	}
	return absent
}

// findShift takes "start" and "end" for the shift, and not for depots, where they have nothing but clock times.
func (f *Fleet) findShift() {
	header := slices.Clone(f.header.Cells)
	for depot, time := range map[string]string{"start": "open", "end": "close"} {
		if column := f.column(depot); f.column(time) == absent && f.column("shift") == absent && f.clocked(column) {
			header[column] = time
		}
	}
	f.of = fleetColumns(header)
}

func (f *Fleet) checkHeader() {
	first := map[string]int{}
	for column, name := range f.header.Cells {
		key := fleetKey(name)
		if rival, seen := first[key]; seen && f.isField(rival) {
			f.failRivals(rival, column)
		} else if !seen {
			first[key] = column
		}
	}
	for _, name := range []string{"max distance", "distance cost", "speed"} {
		if column := f.column(name); otherDistance.MatchString(f.header.Cell(column)) {
			f.src.Warnf(f.header.Line, "%s is taken in the day's unit of distance, which is kilometres for latitude and "+
				"longitude", f.heading(column))
		}
	}
}

// checkRemark refuses a lone cell below full rows, which would otherwise pass for a vehicle with no limit and no cost.
func (f *Fleet) checkRemark() {
	const full = 3
	if last := f.rows[len(f.rows)-1]; max(len(last.Cells), last.Width) == 1 && len(f.rows[0].Cells) >= full {
		f.src.Failf(last.Line, "%s looks like a remark; remove it or, if it is a vehicle, fill in its row",
			phrase.Quote(last.Cells[0]))
	}
}

func (f *Fleet) isField(column int) bool {
	for _, c := range f.of {
		if c == column {
			return true
		}
	}
	return false
}

// AddTo gives the fleet to a problem that has its stops, and returns the faults of the table.
func (f *Fleet) AddTo(p *problem.Problem) error {
	f.addTo(p)
	p.Warnings = append(p.Warnings, f.src.AllWarnings()...)
	return f.src.Err()
}

func (f *Fleet) addTo(p *problem.Problem) {
	if in := p.Instance; len(in.Types) > 0 || in.Vehicles > 0 {
		p.Warn("the table of vehicles replaces what the file of stops says of them")
	}
	limits := f.findLimits(p)
	f.learnNotation(limits)
	var vehicles []problem.Vehicle
	for _, row := range f.rows {
		if f.fits(row, len(f.header.Cells)-1) {
			vehicles = append(vehicles, f.vehicle(row, limits))
		}
	}
	problem.SetFleet(f.src, p, vehicles)
	f.warnOfUnused(limits)
}

func (f *Fleet) learnNotation(limits []int) {
	columns := slices.Clone(limits)
	for _, figure := range problem.Figures {
		columns = append(columns, f.column(figure.Name))
	}
	for _, row := range f.rows {
		for _, column := range columns {
			f.Learn(withoutCurrency(row.Cell(column)))
		}
	}
}

func (f *Fleet) vehicle(row table.Row, limits []int) problem.Vehicle {
	text := func(name string) string { return row.Cell(f.column(name)) }
	v := problem.NewVehicle(row.Line)
	v.ID, v.From, v.To, v.Profile = text("id"), text("start"), text("end"), text("profile")
	v.Skills, v.Class, v.Capacities = skillsIn(text("skills")), f.classes[row.Line], f.capacities(row, limits)
	switch shifts := f.readSpells(row, spellColumns{f.column("open"), f.column("close"), f.column("shift")}); {
	case len(shifts) > 1:
		f.src.Failf(row.Line, "%s has several shifts; give each a row of its own", phrase.Quote(v.ID))
	case len(shifts) == 1:
		v.Spell = shifts[0]
	}
	for _, figure := range problem.Figures {
		switch content := strings.ToLower(text(figure.Name)); {
		case boundless[content] && figure.Name == "count":
			v.Count = vrp.Unlimited
		case content == "", strings.HasPrefix(figure.Name, "max") && (boundless[content] || content == "none"):
		default:
			f.readFigure(row, figure, &v)
		}
	}
	return v
}

func (f *Fleet) readFigure(row table.Row, figure problem.Figure, v *problem.Vehicle) {
	column, faults := f.column(figure.Name), len(f.src.Faults)
	var value float64
	unit := cmp.Or(f.units[column], problem.Hour)
	switch figure.Measure {
	case problem.Span:
		value, unit = f.minutes(row, column, problem.Hour)/problem.Hour, problem.Hour
		if f.units[column] == 0 && value > 24 {
			f.src.Warnf(row.Line, "%s under %s is taken as hours; if it is minutes, add (min) to the heading",
				phrase.Quote(row.Cell(column)), f.heading(column))
		}
	case problem.Price, problem.HourlyRate:
		value = f.money(row, column)
		if match := lastUnit.FindStringSubmatch(strings.ToLower(f.header.Cell(column))); match != nil {
			unit = cmp.Or(cell.Unit(match[1]), unit)
		}
	default:
		value = f.number(row, column)
	}
	if len(f.src.Faults) == faults {
		figure.Set(f.src, row.Line, v, f.heading(column)+" of "+phrase.Quote(v.ID), value, unit)
	}
}

func (f *Fleet) warnOfUnused(limits []int) {
	var unused []string
	for column, name := range f.header.Cells {
		idle := column == f.column("type") && column != f.column("id") && len(f.classes) == 0
		if (idle || !f.isField(column) && !slices.Contains(limits, column)) && f.filled(column) {
			unused = append(unused, name)
		}
	}
	if unused != nil {
		f.src.Warnf(f.header.Line, "these columns are not understood, or apply to nothing, and are not used: %s",
			phrase.QuoteAll(unused))
	}
}
