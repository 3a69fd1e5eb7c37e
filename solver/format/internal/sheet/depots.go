package sheet

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
	"github.com/caravan/caravan/solver/vrp"
)

// The types and the ids that make a depot of a row, whatever else it has. Other words do so only if it has no work.
var (
	depotTypes = phrase.SetOf("depot", "dépôt", "warehouse", "hub", "base")
	depotIDs   = phrase.SetOf("depot", "dépôt")
	depotName  = has("depot|origin", "main")
	depotPart  = has("depot", "main origin other north south east west name id number code stop")
)

// A depotTest tells depots by a cell.
type depotTest struct {
	why     string
	columns []*column
	is      func(c *column, content string) bool
}

// findDepots returns the rows that are marked as depots, by the surest mark that any has.
func (t *stopTable) findDepots() (rows []int, why string) {
	for _, test := range []depotTest{{"by its type", t.types, marksDepot}, {"by its id", []*column{t.id}, isDepotID}} {
		for i, row := range t.rows {
			if test.marks(row) {
				rows = append(rows, i)
			}
		}
		if rows != nil {
			return rows, test.why
		}
	}
	if t.plain {
		return nil, ""
	}
	return t.guessDepots()
}

// guessDepots returns the rows that have no work, and that another word marks as depots.
func (t *stopTable) guessDepots() (rows []int, why string) {
	ids := slices.Concat([]*column{t.id}, t.claimants(idField))
	for _, c := range t.claimants(noteField) {
		if c.typed.Has("id", "name", "code", "number", "customer", "stop", "order") {
			ids = append(ids, c)
		}
	}
	var notes []*column
	if t.loads != nil || t.service != nil {
		notes = t.where(func(c *column) bool { return c.use == "" && c.count(cell.Text) > 0 })
	}
	likely := t.likelyDepots(slices.Concat(t.types, ids, notes))
	for _, test := range []depotTest{
		{"by its type", t.types, matching(depotName, true)},
		{"by its name", ids, matching(depotName, true)},
		{"by its type", t.types, matching(depotPart, false)},
		{"by its name", ids, matching(depotPart, false)},
		{"by a note", notes, matching(has("depot", "main"), true)},
	} {
		rows = slices.DeleteFunc(slices.Clone(likely), func(i int) bool { return !test.marks(t.rows[i]) })
		if len(rows) > 1 && t.fleet == nil {
			t.src.Warnf(t.rows[rows[1]].Line, "%s may be a depot too, but is planned as a stop; to choose, give --depot ID",
				phrase.Quote(t.nameOf(t.rows[rows[1]])))
			rows = rows[:1]
		}
		if len(rows) > 0 {
			return rows, test.why
		}
	}
	return nil, ""
}

// likelyDepots returns the rows without work that may have a word for a depot in some columns.
func (t *stopTable) likelyDepots(columns []*column) (rows []int) {
	sieve := words.NewSieve("depot", "origin")
	test := depotTest{columns: columns, is: func(_ *column, s string) bool { return sieve.Passes(unnumbered(s)) }}
	for i, row := range t.rows {
		if !t.hasWork(row) && test.marks(row) {
			rows = append(rows, i)
		}
	}
	return rows
}

func (d depotTest) marks(row table.Row) bool {
	return slices.ContainsFunc(d.columns, func(c *column) bool { return c.in(row) != "" && d.is(c, c.in(row)) })
}

func unnumbered(name string) string { return strings.TrimFunc(name, unicode.IsDigit) }

func isDepotID(_ *column, id string) bool { return len(id) < 8 && depotIDs[strings.ToLower(id)] }

func marksDepot(c *column, content string) bool {
	if c.heading.Has("depot") && (content == "1" || words.Lookup(content).Is("yes")) {
		return true
	}
	return depotTypes[strings.ToLower(content)]
}

// matching returns a test of a cell's words, which remembers those that it has seen.
func matching(p words.Pattern, wholly bool) func(*column, string) bool {
	seen := map[string]bool{}
	return func(_ *column, content string) bool {
		content = unnumbered(content)
		is, known := seen[content]
		if !known {
			fits, whole := p.Match(words.Parse(content))
			is = fits && (whole || !wholly)
			seen[content] = is
		}
		return is
	}
}

// hasWork reports whether a row has a load or, on a day without loads, a time of service.
func (t *stopTable) hasWork(row table.Row) bool {
	some := func(c *column) bool { return hasAmount(row, c) }
	return slices.ContainsFunc(t.loads, func(l loadColumns) bool { return some(l.delivery) || some(l.pickup) }) ||
		len(t.loads) == 0 && some(t.service)
}

func hasAmount(row table.Row, c *column) bool {
	number, _ := cell.CutUnit(c.in(row))
	return strings.ContainsAny(number, "123456789")
}

func (t *stopTable) nameOf(row table.Row) string { return cmp.Or(t.id.in(row), firstCell(row)) }

// arrange returns the rows as the model wants them: a depot, the customers, and the other depots. The first is an
// empty row if the depot is only a position.
func (t *stopTable) arrange() (rows []table.Row, depots int) {
	marked, why := t.chooseDepots()
	if marked == nil {
		t.Problem.Notef("the depot is at %s, by --depot", t.opts.Depot)
		return slices.Concat([]table.Row{{}}, t.rows), 1
	}
	var ids []string
	var others []table.Row
	rows = make([]table.Row, 1, len(t.rows))
	for i, row := range t.rows {
		if _, isDepot := slices.BinarySearch(marked, i); isDepot {
			ids, others = append(ids, cmp.Or(t.id.in(row), "0")), append(others, row)
		} else {
			rows = append(rows, row)
		}
	}
	if rows[0] = others[0]; len(ids) == 1 {
		t.Problem.Notef("the depot is %s on line %d, %s", phrase.Quote(ids[0]), others[0].Line, why)
	} else {
		t.Problem.Notef("the depots are %s", phrase.QuoteAll(ids))
	}
	return append(rows, others[1:]...), len(others)
}

// chooseDepots follows --depot, or else the marks, or else takes the first row.
func (t *stopTable) chooseDepots() (rows []int, why string) {
	given := t.opts.Depot
	named := t.rowNamed(given)
	rows, why = t.findDepots()
	switch {
	case named >= 0:
		if len(rows) > 0 && !slices.Equal(rows, []int{named}) {
			t.src.Warnf(t.rows[rows[0]].Line, "--depot names the only depot, so any other row that is marked as one is a stop")
		}
		return []int{named}, "by --depot"
	case given != "":
		if t.placeDepot(given); rows != nil {
			t.src.Warnf(t.rows[rows[0]].Line, "--depot moves the depot %s", phrase.Quote(t.nameOf(t.rows[rows[0]])))
		}
		return rows, why
	case rows != nil:
		return rows, why
	case t.likeCustomer(t.rows[0]):
		t.lacksDepot = true
		t.src.Warnf(t.rows[0].Line, "no row is marked as the depot, so the first is taken, but %s looks like a customer; "+
			"give the depot's position with --depot %s, or its row the type or id \"depot\"",
			phrase.Quote(t.nameOf(t.rows[0])), t.depotForm())
	}
	return []int{0}, `as the first row, since none has the type or id "depot"`
}

// rowNamed returns the row that has an id, as it is typed or else in another case; or -1.
func (t *stopTable) rowNamed(id string) int {
	if id == "" {
		return -1
	} else if i := slices.IndexFunc(t.rows, func(row table.Row) bool { return t.id.in(row) == id }); i >= 0 {
		return i
	}
	return slices.IndexFunc(t.rows, func(row table.Row) bool { return strings.EqualFold(t.id.in(row), id) })
}

func (t *stopTable) depotForm() string {
	switch t.place.geometry {
	case vrp.Sphere:
		return "LAT,LON"
	case vrp.Plane:
		return "X,Y"
	}
	return "ID"
}

// likeCustomer reports whether a row has work, or has a name on a day where no row has work.
func (t *stopTable) likeCustomer(row table.Row) bool {
	if slices.ContainsFunc(t.rows, t.hasWork) {
		return t.hasWork(row)
	}
	isText := func(c *column) bool { return c.in(row) != "" && c.use == "" && !c.mostly(cell.Numeric) }
	id := strings.Trim(strings.ToLower(t.id.in(row)), "0")
	return len(t.rows) > 1 && (id != "" && id != "d" || t.id == nil && slices.ContainsFunc(t.columns, isText))
}

// placeDepot reads the position that --depot gives.
func (t *stopTable) placeDepot(given string) {
	at, err := cell.ParsePosition(given, 0)
	switch {
	case err != nil || t.place.geometry == vrp.NoCoordinates:
		form := t.depotForm()
		if t.place.geometry == vrp.Sphere {
			form += ", or as an address with --geocode URL"
		}
		t.src.Stopf(0, "--depot %s is neither the id of a row nor a position among the stops; give it as %s",
			phrase.Quote(given), form)
	case t.place.geometry == vrp.Plane && !at.Ordered:
		t.depotAt = &problem.Entry{X: at.First, Y: at.Second}
	default:
		t.depotAt = &problem.Entry{X: at.Second, Y: at.First}
	}
}
