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
type workColumns struct{ setup, service int }

// findWork finds the columns whose headings name a vehicle or a type of the fleet.
func (t *stopTable) findWork() {
	t.work = map[string]workColumns{}
	for column, name := range t.header.Cells {
		// The first spelling keeps a name in brackets, and the second drops a unit.
		for _, key := range []string{squashed(name), t.keys[column]} {
			match := workOf.FindStringSubmatch(key)
			if match == nil || t.taken[column] || !t.fleet.hasClass(match[2]) {
				continue
			}
			c, known := t.work[match[2]]
			if !known {
				c = workColumns{absent, absent}
			}
			place := &c.service
			if match[1] == "setup" {
				place = &c.setup
			}
			if *place != absent {
				t.failRivals(*place, column)
			}
			*place = column
			t.work[match[2]], t.taken[column] = c, true
		}
	}
	if t.fleet != nil {
		t.classes = t.fleet.classify(t.work)
	}
}

// readWork reads a row's times for each class. An empty cell leaves the time of the type, or else the stop's own.
func (t *stopTable) readWork(row table.Row, e *problem.Entry) {
	own := vrp.Handling{Setup: e.Setup, Service: e.Service}
	for class, sources := range t.classes {
		times := own
		for _, c := range sources {
			if row.Cell(c.setup) != "" {
				times.Setup = t.minutes(row, c.setup, 1)
			}
			if row.Cell(c.service) != "" {
				times.Service = t.minutes(row, c.service, 1)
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
	return []string{squashed(row.Cell(f.column("type"))), squashed(row.Cell(f.column("id")))}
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
