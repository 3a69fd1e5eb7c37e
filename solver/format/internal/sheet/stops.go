package sheet

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/words"
	"github.com/caravan/caravan/solver/vrp"
)

// tableOfVehicles tells the user where the fleet goes.
const tableOfVehicles = "a table of their own, given with --fleet or as a sheet named Fleet"

// A stopTable reads stops from the rows of a CSV, TSV or XLSX file.
type stopTable struct {
	*problem.StopList
	grid
	reading
	opts  Options
	fleet *Fleet // or nil

	id, service, setup, skills, priority, prize, capacity, vehicles *column

	lacksDepot bool // a customer may be standing in for it

	ranked  bool // the priorities are words
	place   placeColumns
	depotAt *problem.Entry // the position that --depot gives, or nil
	types   []*column
	roles   map[string]words.Heading // the cells of types, as far as they have been read
	loads   []loadColumns
	spells  [][]spellColumns // for each window, the columns that may give it
	rules   map[field]*column
	work    map[string]workColumns
	classes map[string][]workColumns
}

func newStopTable(src *source.Source, g *grid, opts Options, fleet *Fleet, r reading) *stopTable {
	t := &stopTable{
		StopList: problem.NewStopList(src), grid: g.fork(src), reading: r, opts: opts, fleet: fleet,
		roles: map[string]words.Heading{},
	}
	t.lenient = r.skipsCells
	for _, c := range t.columns {
		c.claim = r.claimOf(c)
	}
	opts.Sight.attempt(t)
	return t
}

func (t *stopTable) read() *problem.Problem {
	if t.readHeader(); t.src.Ended {
		return nil
	}
	rows, depots := t.arrange()
	// A day past the limit is refused before the time and memory are spent on making stops.
	if t.src.TooManyStops(t.rows[len(t.rows)-1].Line, len(rows)-depots) {
		return nil
	}
	t.readNotation()
	t.suspectNotes()
	extras, last := t.extras(), 0
	for _, c := range t.columns {
		if c.use != "" {
			last = c.index
		}
	}
	entries := make([]problem.Entry, len(rows))
	for i := 0; i < len(rows) && !t.src.Ended; i++ {
		entries[i] = t.entry(i, rows[i], last, extras)
		entries[i].Depot = i == 0 || i > len(rows)-depots
	}
	if t.depotAt != nil {
		entries[0].X, entries[0].Y = t.depotAt.X, t.depotAt.Y
	}
	t.readSettings()
	t.suspectMorning(entries)
	ties := t.readTies(rows, entries)
	t.AddEntries(entries)
	t.AddTies(ties)
	t.tellOfColumns(extras)
	return t.Problem
}

func (t *stopTable) readHeader() {
	t.findRules()
	t.findWork()
	if t.findPlace(); t.place.columns() == nil && (!t.opts.ByID || t.first(idField) == nil) {
		t.failPlace()
		return
	}
	if !t.plain {
		t.passOverStrays()
	}
	if len(t.rows) == 0 {
		t.src.Stopf(t.header.Line, "no row below the header is a stop; a table needs at least the depot")
		return
	}
	t.findID()
	t.findTypes()
	t.findSpells()
	t.service, t.setup = t.takeSpan(t.best(serviceField), "service"), t.takeSpan(t.best(setupField), "setup")
	t.findPriority()
	t.prize = t.take(prizeField)
	t.capacity, t.vehicles = t.take(capacityField), t.take(vehiclesField)
	if skills := t.best(skillsField); skills != nil && t.fleet == nil && skills.filled() {
		t.doubtAt(t.header.Line, "no vehicle is said to have any skill, so "+skills.String()+" is only a note; "+
			"vehicles go in "+tableOfVehicles, skills)
	} else if t.fleet != nil {
		t.skills = t.give(skills, string(skillsField))
	}
	t.findLoads()
	t.findShipments()
	t.refuseColumns()
}

// takeSpan makes a column, if there is one, give a length of time.
func (t *stopTable) takeSpan(c *column, use string) *column {
	if c != nil {
		c.unit = cmp.Or(c.namedUnit(words.Span), minute)
		t.findUnits(c, words.Span)
	}
	return t.give(c, use)
}

// readNotation learns how the table writes numbers and times, and warns of those that it may mean otherwise.
func (t *stopTable) readNotation() {
	timed, onEarth := t.timeColumns(), t.place.geometry == vrp.Sphere
	t.TimesUnder = namesOf(timed)
	t.clocks = t.readClockStyle(timed, onEarth)
	located := t.matches() != nil
	t.learnNotation(t.where(func(c *column) bool {
		if located && (c == t.place.x || c == t.place.y) {
			return false // they are not as the user writes numbers
		}
		isClock := t.clocks != asWritten && slices.Contains(timed, c)
		return c.use != "" && !isClock && c != t.id && c != t.skills && c != t.place.both && c.field != typeField &&
			!isWorded(c)
	}))
	t.Problem.Semicolons = t.Separator == ';'
	t.Problem.DecimalComma = t.Seen == cell.Comma || t.Seen == 0 && t.Problem.Semicolons
	for _, c := range t.columns {
		if c.measures != nil {
			t.suspectThousands(c)
		}
	}
	if onEarth || slices.ContainsFunc(timed, (*column).clocked) {
		t.suspectSpans(t.service)
		t.suspectSpans(t.setup)
	}
}

// extras returns the columns that are carried to the route sheets. Empty nameless ones are left out, and so are bare
// types beside shipments, of which the sheets say more.
func (t *stopTable) extras() (extras []*column) {
	for _, c := range t.columns {
		typed := c.field == typeField && (t.rules[shipmentField] == nil || !c.only(cell.Role))
		isNote := c.use == "" && c.name != matchHeading
		if (isNote || typed || c.field == unitField) && (c.stated || t.header.Cell(c.index) != "") {
			extras, t.Problem.Columns = append(extras, c), append(t.Problem.Columns, c.name)
		}
	}
	return extras
}

func (t *stopTable) tellOfColumns(extras []*column) {
	if t.opts.located {
		t.tellOfAddresses()
	}
	t.tell(t.Problem, stopWords)
	t.opts.Choices.account(stopWords, t.columns)
	var notes []string
	for _, c := range extras {
		if c.use == "" && (c.filled() || c.field == "") {
			notes = append(notes, c.name)
		}
	}
	if notes != nil {
		t.Problem.Notef("carried to the route sheets, but not used in planning: %s", phrase.QuoteAll(notes))
	}
}
