package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/text"
	"github.com/caravan/caravan/solver/vrp"
)

var (
	depotWords = setOf("depot", "dépôt", "warehouse", "hub", "base")
	totalWords = setOf("total", "totals", "sum", "grand total", "summe", "gesamt")
	yesWords   = setOf("1", "x", "y", "yes", "true")
)

// A stopTable reads stops from a CSV, TSV or XLSX file.
type stopTable struct {
	*stopList
	columns
	notation
	header table.Row
	rows   []table.Row
	units  [fieldCount]float64 // the minutes in the unit of time that each field's heading names, or 1
}

func readStopTable(src *source, opts Options) *Problem {
	t := &stopTable{stopList: newStopList(src)}
	if !t.load(opts.Durations != "" || opts.Distances != "") {
		return nil
	}
	t.checkHeader()
	t.learnNotation()
	t.checkTotals()
	toFront(t.rows, t.findDepot())
	extras, names := t.extras(t.header, t.rows)
	if t.p.Columns = names; len(names) > 0 {
		t.p.note("carried to the route sheets, but not used in planning: %s", quoteAll(names))
	}
	entries := make([]entry, 0, len(t.rows))
	for i, row := range t.rows {
		e := t.entry(i, row)
		for _, column := range extras {
			if column >= len(row.Cells) {
				break
			}
			e.extra = append(e.extra, row.Cells[column])
		}
		entries = append(entries, e)
	}
	t.readFleet()
	t.addEntries(entries)
	return t.p
}

// load finds the table and holds its rows. Where tables give the travel, an id will do in place of a position.
func (t *stopTable) load(byID bool) bool {
	if t.src.stopOn(t.src.Limit(maxListFile)) {
		return false
	}
	wanted := "no format fits: a table of stops needs a header with columns named x and y, or lat and lon"
	if solSign.Match(t.src.Head()) {
		wanted = "this is a plan, not a list of stops"
	}
	found := t.src.findTable(table.Query{
		IsHeader: func(cells []string) bool {
			c := findColumns(cells)
			return c.hasPosition() || byID && c.has(idField) && (len(cells) > 1 || strings.EqualFold(cells[0], "id"))
		},
		MaxRows: vrp.MaxStops + 1,
		TooLong: text.Faultf(0, tooManyStops, vrp.MaxStops),
	}, wanted)
	if t.src.ended {
		return false
	}
	t.header, t.separator, t.columns = found.Header, found.Separator, findColumns(found.Header.Cells)
	if t.rows = t.src.allRows(found, t.src.tooManyStops); len(t.rows) == 0 {
		t.src.stop(t.header.Line, "there are no rows below the header; a table needs at least the depot")
	}
	if found.Sheet != "" {
		t.p.note("the stops are from the sheet %s", quote(found.Sheet))
	}
	if t.has(latField) {
		t.p.Instance.Geometry = vrp.Sphere
	} else if !t.hasPosition() {
		t.p.Instance.Geometry = vrp.NoCoordinates
	}
	return !t.src.ended
}

func (t *stopTable) checkHeader() {
	for _, pair := range t.rivals {
		t.src.fail(t.header.Line, "the columns %s and %s mean the same thing; rename the one that is not to be used",
			quote(t.header.Cell(pair[0])), quote(t.header.Cell(pair[1])))
	}
	for column, name := range t.header.Cells {
		key, _ := heading(name)
		used := func(row table.Row) bool { return row.Cell(column) != "" && row.Cell(column) != "0" }
		for _, r := range columnRules {
			if r.heading.MatchString(key) && slices.ContainsFunc(t.rows, used) {
				t.src.refuse(t.header.Line, "the column "+quote(name), r.rule)
			}
		}
	}
	for f, column := range t.of {
		_, unit := heading(t.header.Cell(column))
		t.units[f] = cmp.Or(unit, 1)
	}
}

func (t *stopTable) learnNotation() {
	for _, row := range t.rows {
		for _, column := range t.of[xField:] {
			t.learn(row.Cell(column))
		}
	}
	t.p.semicolons = t.separator == ';'
	t.p.decimalComma = t.seen == cell.Comma || t.seen == 0 && t.p.semicolons
}

// checkTotals refuses a last row of sums, which would otherwise pass for a stop.
func (t *stopTable) checkTotals() {
	last := t.rows[len(t.rows)-1]
	if name := cmp.Or(last.Cell(t.of[idField]), last.Cells[0]); totalWords[strings.ToLower(strings.TrimRight(name, ":"))] {
		t.src.fail(last.Line, "%s looks like a row of totals; remove it, or give the stop another name", quote(name))
	}
}

// findDepot returns the row that is marked as the depot by its type, or else by its id, or else the first.
func (t *stopTable) findDepot() int {
	key, _ := heading(t.header.Cell(t.of[typeField]))
	byType := t.marked(typeField, depotWords)
	if strings.HasSuffix(key, "depot") {
		byType = t.marked(typeField, yesWords)
	}
	for _, row := range t.marked(typeField, setOf("pickup", "collection")) {
		t.src.refuse(t.rows[row].Line, "this row", "a pickup")
	}
	marked, why := byType, "by its type"
	if len(marked) == 0 {
		marked, why = t.marked(idField, setOf("depot", "dépôt")), "by its id"
	}
	if len(marked) == 0 {
		marked, why = []int{0}, "as the first row, since none has the type or id \"depot\""
	}
	for _, other := range marked[1:] {
		t.src.refuse(t.rows[other].Line, "this row", "a second depot")
	}
	row := t.rows[marked[0]]
	t.p.note("the depot is %s on line %d, %s", quote(cmp.Or(row.Cell(t.of[idField]), "0")), row.Line, why)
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
