package sheet

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

// tableOfVehicles tells the user where the fleet goes.
const tableOfVehicles = "a table of their own, given with --fleet or as a sheet named Fleet"

var (
	depotWords = phrase.SetOf("depot", "dépôt", "warehouse", "hub", "base")
	totalWords = phrase.SetOf("total", "totals", "sum", "grand total", "summe", "gesamt")
	yesWords   = phrase.SetOf("1", "x", "y", "yes", "true")
)

// A stopTable reads stops from the rows of a CSV, TSV or XLSX file.
type stopTable struct {
	*problem.StopList
	grid
	columns
	fleet *Fleet // or nil
	plain bool   // only the columns of the textbook problem count

	taken   map[int]bool // the columns that count, besides those of the fields
	loads   []loadColumns
	spells  []spellColumns
	work    map[string]workColumns
	classes map[string][]workColumns
}

func readRows(src *source.Source, found *table.Table, g grid, fleet *Fleet, plain bool) *problem.Problem {
	t := &stopTable{StopList: problem.NewStopList(src), grid: g, fleet: fleet, plain: plain, taken: map[int]bool{}}
	t.src = src
	if found.Sheet != "" {
		t.Problem.Notef("the stops are from the sheet %s", phrase.Quote(found.Sheet))
	}
	t.readHeader()
	t.learnNotation()
	t.checkTotals(t.of[idField], "stop")
	rows, depots := t.arrange()
	extras, names := t.extras()
	t.Problem.Columns = names
	t.noteExtras(extras)
	entries, last := make([]problem.Entry, 0, len(rows)), slices.Max(t.used())
	for i, row := range rows {
		e := t.entry(i, row, last)
		e.Depot = i == 0 || i > len(rows)-depots
		for _, column := range extras {
			if column >= len(row.Cells) {
				break
			}
			e.Extra = append(e.Extra, row.Cells[column])
		}
		entries = append(entries, e)
	}
	t.readSettings()
	t.AddEntries(entries)
	return t.Problem
}

func (t *stopTable) readHeader() {
	t.findWork()
	keys := slices.Clone(t.keys)
	for column, key := range keys {
		if t.taken[column] || isFurtherField(key) && (t.plain || !t.filled(column)) {
			keys[column] = ""
		}
	}
	t.columns = findColumns(keys)
	for _, pair := range t.rivals {
		t.failRivals(pair[0], pair[1])
	}
	if t.has(skillsField) && t.fleet == nil {
		t.src.Warnf(t.header.Line, "no vehicle is said to have any skill, so %s is only a note; vehicles go in %s",
			t.heading(t.of[skillsField]), tableOfVehicles)
		t.of[skillsField] = absent
	}
	t.findSpells()
	t.findLoads()
	t.refuseColumns()
	if t.has(latField) {
		t.Problem.Instance.Geometry = vrp.Sphere
	} else if !t.hasPosition() {
		t.Problem.Instance.Geometry = vrp.NoCoordinates
	}
}

func (t *stopTable) noteExtras(extras []int) {
	var names []string
	pickups := t.marked(typeField, pickupWords)
	if t.plain {
		pickups = nil
	} else if pickups != nil {
		t.Problem.Notef("the column %s makes a pickup of %s", t.heading(t.of[typeField]), phrase.Count(len(pickups), "stop"))
	}
	for i, column := range extras {
		used := column == t.of[typeField] && (pickups != nil || t.typedDepots() != nil)
		if empty := column < len(t.keys) && isFurtherField(t.keys[column]) && !t.filled(column); !used && !empty {
			names = append(names, t.Problem.Columns[i])
		}
	}
	if names != nil {
		t.Problem.Notef("carried to the route sheets, but not used in planning: %s", phrase.QuoteAll(names))
	}
}

func (t *stopTable) refuseColumns() {
	for column, key := range t.keys {
		for _, r := range columnRules {
			if r.heading.MatchString(key) && t.filled(column) {
				t.src.Failf(t.header.Line, "the column %s %s", t.heading(column), r.fault)
			}
		}
	}
}

func (t *stopTable) uses(column int) bool { return t.taken[column] || slices.Contains(t.of[:], column) }

// used returns the columns that count, with [absent] among them.
func (t *stopTable) used() []int {
	return slices.AppendSeq(slices.Clone(t.of[:]), maps.Keys(t.taken))
}

func (t *stopTable) learnNotation() {
	numbers := slices.DeleteFunc(t.used(), func(column int) bool {
		return column == absent || column == t.of[idField] || column == t.of[typeField] || column == t.of[skillsField]
	})
	for _, row := range t.rows {
		for _, column := range numbers {
			t.Learn(withoutCurrency(row.Cell(column)))
		}
	}
	t.Problem.Semicolons = t.Separator == ';'
	t.Problem.DecimalComma = t.Seen == cell.Comma || t.Seen == 0 && t.Problem.Semicolons
}

// arrange returns the rows as the model wants them: a depot, the customers, and the other depots.
func (t *stopTable) arrange() (rows []table.Row, depots int) {
	marked, why := t.findDepots()
	var ids []string
	var others []table.Row
	for i, row := range t.rows {
		if _, isDepot := slices.BinarySearch(marked, i); isDepot {
			ids, others = append(ids, cmp.Or(row.Cell(t.of[idField]), "0")), append(others, row)
		} else {
			rows = append(rows, row)
		}
	}
	if len(ids) == 1 {
		t.Problem.Notef("the depot is %s on line %d, %s", phrase.Quote(ids[0]), others[0].Line, why)
	} else {
		t.Problem.Notef("the depots are %s", phrase.QuoteAll(ids))
	}
	return slices.Concat(others[:1], rows, others[1:]), len(others)
}

// findDepots returns the rows that are marked as depots by their type, or else by their id, or else the first.
func (t *stopTable) findDepots() (rows []int, why string) {
	if rows = t.typedDepots(); rows != nil {
		return rows, "by its type"
	}
	if rows = t.marked(idField, phrase.SetOf("depot", "dépôt")); rows != nil {
		return rows, "by its id"
	}
	return []int{0}, `as the first row, since none has the type or id "depot"`
}

func (t *stopTable) typedDepots() []int {
	if t.has(typeField) && strings.HasSuffix(t.keys[t.of[typeField]], "depot") {
		return t.marked(typeField, yesWords)
	}
	return t.marked(typeField, depotWords)
}

func (t *stopTable) marked(f field, words map[string]bool) (rows []int) {
	for i, row := range t.rows {
		if words[strings.ToLower(row.Cell(t.of[f]))] {
			rows = append(rows, i)
		}
	}
	return rows
}
