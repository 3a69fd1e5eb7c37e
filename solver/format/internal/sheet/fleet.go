package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
	"github.com/caravan/caravan/solver/vrp"
)

var boundless = phrase.SetOf("unlimited", "any", "no limit", "inf", "∞")

// A Fleet is a table of vehicles, which means nothing until the stops are known.
type Fleet struct {
	grid
	opts    Options
	of      map[field]*column
	breaks  []breakColumns
	classes map[int]string // by line
	inKM    bool           // the day's distances are surely kilometres
}

func isFleetSheet(name string) bool {
	fits, whole := has("vehicle", "").Match(words.Parse(name))
	return fits && whole
}

// fleetQuery finds a table with ids of vehicles. Unless they are under "id", it takes a second column to tell the
// header from a title.
func (o Options) fleetQuery() table.Query {
	return table.Query{
		IsHeader: func(cells []string) bool {
			return slices.ContainsFunc(cells, func(name string) bool { return strings.EqualFold(name, "id") })
		},
		Rate: func(cells []string) int {
			if fields, rating := fleetWords.rate(cells, o.Choices); rating > 1 && (fields[idField] || fields[typeField]) {
				return rating
			}
			return 0
		},
		Guess:  o.Sight.guess(),
		Prefer: isFleetSheet,
	}
}

const fleetWanted = "a table of vehicles needs a header with a column named id, or --column fleet.id=HEADING"

// ReadFleet reads a table of vehicles from a file of its own. What it returns means nothing if the source has failed.
func ReadFleet(src *source.Source, opts Options) *Fleet {
	if src.StopOn(src.Limit(source.MaxListFile)) {
		return nil
	}
	t, err := table.Find(src.Reader, opts.fleetQuery())
	return newFleet(src, t, err, opts)
}

// newFleet takes what the search for its table has given.
func newFleet(src *source.Source, t *table.Table, err error, opts Options) *Fleet {
	if src.Found(t, err, fleetWanted); src.Ended {
		opts.Sight.seeGuess(fleetWords, src, err)
		return nil
	}
	tooLong := func(line, rows int) bool { return problem.TooManyTypes(src, line, rows+1) }
	f := &Fleet{grid: newGrid(src, t, tooLong), opts: opts, of: map[field]*column{}}
	opts.Sight.see(fleetWords, t, &f.grid)
	switch {
	case len(f.rows) == 0:
		src.Stopf(f.header.Line, "there are no vehicles below the header")
	case Options{}.listsStops(f.header.Cells):
		src.Stopf(f.header.Line, "this table has positions, as one of stops does; a vehicle names its depot under start")
	default:
		opts.Choices.apply(fleetWords, f.columns)
		f.readHeader()
		f.passOverStrays()
	}
	return f
}

func (f *Fleet) readHeader() {
	for _, c := range f.columns {
		c.claim = fleetWords.claimOf(c)
	}
	f.findRules()
	fields := []field{idField, startField, endField, openField, closeField, shiftField, skillsField, profileField}
	for _, figure := range problem.Figures {
		fields = append(fields, field(figure.Name))
	}
	for _, name := range fields {
		if found := f.claimants(name); len(found) > 1 && !found[0].listed && found[0].text == found[1].text {
			f.failRivals(found[0], found[1])
		}
		f.of[name] = f.take(name)
	}
	if f.of[typeField] = f.best(typeField); f.of[idField] == nil {
		f.of[idField] = f.give(f.of[typeField], string(idField))
	}
	for _, c := range f.shift().columns() {
		c.unit = c.timeUnit()
	}
}

func (f *Fleet) shift() spellColumns {
	return spellColumns{f.of[openField], f.of[closeField], f.of[shiftField]}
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
	f.inKM = p.Instance.Geometry == vrp.Sphere && !f.opts.ByID
	limits := f.findLimits(p)
	f.readNotation(p, limits)
	var vehicles []problem.Vehicle
	var stops problem.IDIndex
	if f.of[reloadField] != nil {
		stops = p.IDIndex()
	}
	for _, row := range f.rows {
		if f.fits(row, len(f.header.Cells)-1) {
			v := f.vehicle(row, limits)
			f.readRules(row, &v, stops)
			vehicles = append(vehicles, v)
		}
	}
	problem.SetFleet(f.src, p, vehicles)
	f.warnOfUnused()
	f.tell(p, fleetWords)
	f.opts.Choices.account(fleetWords, f.columns)
}

func (f *Fleet) readNotation(p *problem.Problem, limits []limit) {
	timed, numbers := f.ruleColumns()
	f.clocks = f.readClockStyle(append(f.shift().columns(), timed...), p.Instance.Geometry == vrp.Sphere || p.Clock.Used)
	for _, l := range limits {
		numbers = append(numbers, l.column)
	}
	for _, figure := range problem.Figures {
		numbers = append(numbers, f.of[field(figure.Name)])
		f.settleFigure(figure, f.of[field(figure.Name)])
	}
	f.learnNotation(numbers)
	for _, c := range f.columns {
		if c.measures != nil {
			f.suspectThousands(c)
		}
	}
}

// settleFigure gives the column of a figure its unit.
func (f *Fleet) settleFigure(figure problem.Figure, c *column) {
	switch {
	case c == nil:
		return
	case figure.Measure == problem.Span || figure.Measure == problem.HourlyRate:
		c.unit = cmp.Or(c.namedUnit(words.Span), hour)
		return
	case figure.Name == "speed":
		f.settleUnit(c, words.Pace)
	case strings.Contains(figure.Name, "distance"):
		f.settleUnit(c, words.Length)
	}
	if c.unit.Size != 0 && c.unit.Size != 1 && !f.inKM {
		f.doubtAt(f.header.Line, c.String()+" is taken in the day's unit of distance, which is kilometres for latitude and "+
			"longitude", c)
	}
}

func (f *Fleet) vehicle(row table.Row, limits []limit) problem.Vehicle {
	text := func(name field) string { return f.of[name].in(row) }
	v := problem.NewVehicle(row.Line)
	v.ID, v.From, v.To, v.Profile = text(idField), text(startField), text(endField), text(profileField)
	v.Skills, v.Class, v.Capacities = skillsIn(text(skillsField)), f.classes[row.Line], f.capacities(row, limits)
	switch shifts := f.readSpells(row, f.shift()); {
	case len(shifts) > 1:
		f.src.Failf(row.Line, "%s has several shifts; give each a row of its own", phrase.Quote(v.ID))
	case len(shifts) == 1:
		v.Spell = shifts[0]
	}
	for _, figure := range problem.Figures {
		switch content := strings.ToLower(text(field(figure.Name))); {
		case boundless[content] && figure.Name == "count":
			v.Count = vrp.Unlimited
		case content == "", strings.HasPrefix(figure.Name, "max") && (boundless[content] || cell.Blank(content)):
		default:
			f.readFigure(row, figure, &v)
		}
	}
	return v
}

func (f *Fleet) readFigure(row table.Row, figure problem.Figure, v *problem.Vehicle) {
	c, faults := f.of[field(figure.Name)], len(f.src.Faults)
	var value float64
	unit, kilometres := float64(problem.Hour), 1.0
	if f.inKM && c.unit.Measure != words.Span {
		kilometres = cmp.Or(c.unit.Size, 1)
	}
	switch figure.Measure {
	case problem.Span:
		value = f.minutes(row, c) / problem.Hour
		if c.namedUnit(words.Span).Name == "" && value > 24 || value > 24 && c.key == "maxhours" {
			f.src.Warnf(row.Line, "%s under %s is taken as hours; if it is minutes, add (min) to the heading",
				phrase.Quote(c.in(row)), c)
		}
	case problem.Price:
		value = f.money(row, c) / kilometres
	case problem.HourlyRate:
		value, unit = f.money(row, c), c.unit.Size
	default:
		value = f.amount(row, c) * kilometres
	}
	if len(f.src.Faults) == faults {
		figure.Set(f.src, row.Line, v, c.String()+" of "+phrase.Quote(v.ID), value, unit)
	}
}

func (f *Fleet) warnOfUnused() {
	if c := f.of[typeField]; len(f.classes) > 0 && c != nil && c.use == "" {
		f.give(c, string(typeField))
	}
	unused := f.where(func(c *column) bool { return c.use == "" && c.filled() && c.field != noteField })
	if len(unused) > 0 {
		f.doubtAt(f.header.Line, "these columns are not understood, or apply to nothing, and are not used: "+namesOf(unused)+
			"; to use one, give --column FIELD=HEADING", unused...)
	}
}
