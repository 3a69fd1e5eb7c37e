package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/vrp"
)

var workOf = regexp.MustCompile(`^(service|setup)(?:time)?(.+)$`)

// workColumns are where a table keeps the times of one vehicle or type, as "setup Lorry" and "service Lorry".
type workColumns struct{ setup, service *column }

// findWork finds the columns whose headings name a vehicle or a type of the fleet.
func (t *stopTable) findWork() {
	if t.fleet == nil {
		return
	}
	t.work = map[string]workColumns{}
	for _, c := range t.columns {
		// The first spelling keeps a name in brackets, and the second drops a unit.
		for _, key := range []string{squashed(c.text), c.key} {
			if match := workOf.FindStringSubmatch(key); match != nil && c.use == "" && t.fleet.hasClass(match[2]) {
				t.addWork(c, match[1], match[2])
			}
		}
	}
	t.classes = t.fleet.classify(t.work)
}

func (t *stopTable) addWork(c *column, kind, class string) {
	own := t.work[class]
	place := &own.service
	if kind == string(setupField) {
		place = &own.setup
	}
	if *place != nil {
		t.failRivals(*place, c)
	}
	c.unsure = false
	*place = t.takeSpan(c, kind+" "+class)
	t.work[class] = own
}

// readWork reads a row's times for each class. An empty cell leaves the time of the type, or else the stop's own.
func (t *stopTable) readWork(row table.Row, e *problem.Entry) {
	own := vrp.Handling{Setup: e.Setup, Service: e.Service}
	for class, sources := range t.classes {
		times := own
		for _, c := range sources {
			if c.setup.in(row) != "" {
				times.Setup = t.minutes(row, c.setup)
			}
			if c.service.in(row) != "" {
				times.Service = t.minutes(row, c.service)
			}
		}
		if times != own && e.ByClass == nil {
			e.ByClass = map[string]vrp.Handling{}
		}
		if times != own {
			e.ByClass[class] = times
		}
	}
}

// names returns a row's type and its id, as a heading would spell them.
func (f *Fleet) names(row table.Row) []string {
	return []string{squashed(f.of[typeField].in(row)), squashed(f.of[idField].in(row))}
}

func (f *Fleet) hasClass(name string) bool {
	return f != nil && slices.ContainsFunc(f.rows, func(row table.Row) bool { return slices.Contains(f.names(row), name) })
}

// classify gives a class to each vehicle that has times of its own, and returns the columns of each class, the
// strongest last.
func (f *Fleet) classify(work map[string]workColumns) map[string][]workColumns {
	classes := map[string][]workColumns{}
	f.classes = map[int]string{}
	for _, row := range f.rows {
		var sources []workColumns
		for _, name := range f.names(row) {
			if c, has := work[name]; has {
				sources, f.classes[row.Line] = append(sources, c), strings.TrimSpace(f.classes[row.Line]+" "+name)
			}
		}
		if sources != nil {
			classes[f.classes[row.Line]] = sources
		}
	}
	return classes
}
