// Package sheet reads tables of stops, and writes and reads back route sheets, as CSV, TSV or XLSX.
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
	"github.com/caravan/caravan/solver/format/internal/text"
	"github.com/caravan/caravan/solver/vrp"
)

var (
	depotWords = phrase.SetOf("depot", "dépôt", "warehouse", "hub", "base")
	totalWords = phrase.SetOf("total", "totals", "sum", "grand total", "summe", "gesamt")
	yesWords   = phrase.SetOf("1", "x", "y", "yes", "true")
)

// A stopTable reads stops from a CSV, TSV or XLSX file.
type stopTable struct {
	*problem.StopList
	columns
	source.Notation
	header table.Row
	rows   []table.Row
	units  [fieldCount]float64 // the minutes in the unit of time that each field's heading names, or 1
}

// Options tell the reader of stops what the table itself cannot.
type Options struct {
	// ByID says that other tables give the travel, so that an id will do in place of a position.
	ByID bool
	// LikePlan says that the file looks like a plan in another format, which is then the fault if it has no table.
	LikePlan bool
}

// ReadStops reads a table of stops. What it returns means nothing if the source has failed.
func ReadStops(src *source.Source, opts Options) *problem.Problem {
	t := &stopTable{StopList: problem.NewStopList(src)}
	if !t.load(opts) {
		return nil
	}
	t.checkHeader()
	t.learnNotation()
	t.checkTotals()
	problem.ToFront(t.rows, t.findDepot())
	extras, names := t.extras(t.header, t.rows)
	if t.Problem.Columns = names; len(names) > 0 {
		t.Problem.Notef("carried to the route sheets, but not used in planning: %s", phrase.QuoteAll(names))
	}
	entries := make([]problem.Entry, 0, len(t.rows))
	for i, row := range t.rows {
		e := t.entry(i, row)
		for _, column := range extras {
			if column >= len(row.Cells) {
				break
			}
			e.Extra = append(e.Extra, row.Cells[column])
		}
		entries = append(entries, e)
	}
	t.readFleet()
	t.AddEntries(entries)
	return t.Problem
}

// load finds the table and holds its rows.
func (t *stopTable) load(opts Options) bool {
	if t.Src.StopOn(t.Src.Limit(source.MaxListFile)) {
		return false
	}
	wanted := "no format fits: a table of stops needs a header with columns named x and y, or lat and lon"
	if opts.LikePlan {
		wanted = "this is a plan, not a list of stops"
	}
	found := t.Src.FindTable(table.Query{
		IsHeader: func(cells []string) bool {
			c := findColumns(cells)
			return c.hasPosition() || opts.ByID && c.has(idField) && (len(cells) > 1 || strings.EqualFold(cells[0], "id"))
		},
		MaxRows: vrp.MaxStops + 1,
		TooLong: text.Faultf(0, source.TooManyStops, vrp.MaxStops),
	}, wanted)
	if t.Src.Ended {
		return false
	}
	t.header, t.Separator, t.columns = found.Header, found.Separator, findColumns(found.Header.Cells)
	if t.rows = t.Src.AllRows(found, t.Src.TooManyStops); len(t.rows) == 0 {
		t.Src.Stopf(t.header.Line, "there are no rows below the header; a table needs at least the depot")
	}
	if found.Sheet != "" {
		t.Problem.Notef("the stops are from the sheet %s", phrase.Quote(found.Sheet))
	}
	if t.has(latField) {
		t.Problem.Instance.Geometry = vrp.Sphere
	} else if !t.hasPosition() {
		t.Problem.Instance.Geometry = vrp.NoCoordinates
	}
	return !t.Src.Ended
}

func (t *stopTable) checkHeader() {
	for _, pair := range t.rivals {
		t.Src.Failf(t.header.Line, "the columns %s and %s mean the same thing; rename the one that is not to be used",
			phrase.Quote(t.header.Cell(pair[0])), phrase.Quote(t.header.Cell(pair[1])))
	}
	for column, name := range t.header.Cells {
		key, _ := cell.Heading(name)
		used := func(row table.Row) bool { return row.Cell(column) != "" && row.Cell(column) != "0" }
		for _, r := range columnRules {
			if r.heading.MatchString(key) && slices.ContainsFunc(t.rows, used) {
				t.Src.Refuse(t.header.Line, "the column "+phrase.Quote(name), r.rule)
			}
		}
	}
	for f, column := range t.of {
		_, unit := cell.Heading(t.header.Cell(column))
		t.units[f] = cmp.Or(unit, 1)
	}
}

func (t *stopTable) learnNotation() {
	for _, row := range t.rows {
		for _, column := range t.of[xField:] {
			t.Learn(row.Cell(column))
		}
	}
	t.Problem.Semicolons = t.Separator == ';'
	t.Problem.DecimalComma = t.Seen == cell.Comma || t.Seen == 0 && t.Problem.Semicolons
}

// checkTotals refuses a last row of sums, which would otherwise pass for a stop.
func (t *stopTable) checkTotals() {
	last := t.rows[len(t.rows)-1]
	if name := cmp.Or(last.Cell(t.of[idField]), last.Cells[0]); totalWords[strings.ToLower(strings.TrimRight(name, ":"))] {
		t.Src.Failf(last.Line, "%s looks like a row of totals; remove it, or give the stop another name", phrase.Quote(name))
	}
}

// findDepot returns the row that is marked as the depot by its type, or else by its id, or else the first.
func (t *stopTable) findDepot() int {
	key, _ := cell.Heading(t.header.Cell(t.of[typeField]))
	byType := t.marked(typeField, depotWords)
	if strings.HasSuffix(key, "depot") {
		byType = t.marked(typeField, yesWords)
	}
	for _, row := range t.marked(typeField, phrase.SetOf("pickup", "collection")) {
		t.Src.Refuse(t.rows[row].Line, "this row", "a pickup")
	}
	marked, why := byType, "by its type"
	if len(marked) == 0 {
		marked, why = t.marked(idField, phrase.SetOf("depot", "dépôt")), "by its id"
	}
	if len(marked) == 0 {
		marked, why = []int{0}, "as the first row, since none has the type or id \"depot\""
	}
	for _, other := range marked[1:] {
		t.Src.Refuse(t.rows[other].Line, "this row", "a second depot")
	}
	row := t.rows[marked[0]]
	t.Problem.Notef("the depot is %s on line %d, %s", phrase.Quote(cmp.Or(row.Cell(t.of[idField]), "0")), row.Line, why)
	return marked[0]
}

func (t *stopTable) marked(f field, words map[string]bool) (rows []int) {
	for i, row := range t.rows {
		if words[strings.ToLower(row.Cell(t.of[f]))] {
			rows = append(rows, i)
		}
	}
	return rows
}
