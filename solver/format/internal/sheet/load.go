// Package sheet reads tables of stops and of vehicles, and reads back route sheets, as CSV, TSV or XLSX.
package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/text"
	"github.com/caravan/caravan/solver/vrp"
)

// Options tell the reader of stops what the table itself cannot.
type Options struct {
	// ByID says that other tables give the travel, so that an id will do in place of a position.
	ByID bool
	// LikePlan says that the file looks like a plan in another format, which is then the fault if it has no table.
	LikePlan bool
	// Fleet, if set, says which columns are loads, and overrules a sheet of vehicles. The caller adds it to the problem.
	Fleet *Fleet
}

// ReadStops reads a table of stops, with the sheet of vehicles that its workbook may have. What it returns means
// nothing if the source has failed.
func ReadStops(src *source.Source, opts Options) *problem.Problem {
	found, g := findStops(src, opts)
	if src.Ended {
		return nil
	}
	rich := src.Fork("")
	p := readDay(rich, found, g, opts.Fleet)
	if rich.Failed() && opts.Fleet == nil && !asksForMore(&g) {
		// A textbook day is not refused for a column or a sheet that may be no more than the user's notes.
		plain := src.Fork("")
		if p := readRows(plain, found, g, nil, true); !plain.Failed() && len(rich.Faults) > 0 {
			src.Warnf(rich.Faults[0].Line, "%s. So the day is planned without any sheet of vehicles, and with any columns "+
				"of setup, pickups and numbered windows as notes", rich.Faults[0].Cause)
			src.Join(plain)
			return p
		}
	}
	src.Join(rich)
	return p
}

func findStops(src *source.Source, opts Options) (*table.Table, grid) {
	if src.StopOn(src.Limit(source.MaxListFile)) {
		return nil, grid{}
	}
	wanted := "no format fits: a table of stops needs a header with columns named x and y, or lat and lon"
	if opts.LikePlan {
		wanted = "this is a plan, not a list of stops"
	}
	found := src.FindTable(table.Query{
		IsHeader: func(cells []string) bool {
			c := findColumns(keysOf(cells))
			return c.hasPosition() || opts.ByID && c.has(idField) && (len(cells) > 1 || strings.EqualFold(cells[0], "id"))
		},
		Prefer:  func(sheet string) bool { return !isFleetSheet(sheet) },
		MaxRows: vrp.MaxStops + vrp.MaxDepots,
		TooLong: text.Faultf(0, source.TooManyStops, vrp.MaxStops),
	}, wanted)
	if src.Ended {
		return nil, grid{}
	}
	g := newGrid(src, found, func(line, rows int) bool { return src.TooManyStops(line, rows+1-vrp.MaxDepots) })
	if len(g.rows) == 0 {
		src.Stopf(g.header.Line, "there are no rows below the header; a table needs at least the depot")
	} else if len(g.rows) > vrp.MaxStops+1 { // refuse it before the time and memory are spent on making stops
		depots, _ := (&stopTable{grid: g, columns: findColumns(g.keys)}).findDepots()
		src.TooManyStops(g.rows[len(g.rows)-1].Line, len(g.rows)-len(depots))
	}
	return found, g
}

// readDay reads all that a table can say.
func readDay(src *source.Source, found *table.Table, g grid, given *Fleet) *problem.Problem {
	i := slices.IndexFunc(found.Others, isFleetSheet)
	if i < 0 {
		return readRows(src, found, g, given, false)
	}
	name := found.Others[i]
	if given != nil {
		src.Warnf(0, "--fleet replaces the sheet %s", phrase.Quote(name))
		return readRows(src, found, g, given, false)
	}
	sheet := src.Fork(name)
	defer src.Join(sheet)
	other, err := found.On(name, fleetQuery)
	fleet := newFleet(sheet, sheet.Found(other, err, fleetWanted))
	if sheet.Failed() {
		return nil
	}
	p := readRows(src, found, g, fleet, false)
	if !src.Failed() {
		p.Notef("the fleet is from the sheet %s", phrase.Quote(name))
		fleet.addTo(p)
	}
	return p
}

// ruleHeadings are those that cannot be taken for notes.
var ruleHeadings = regexp.MustCompile(`^((required)?skills?|priority|prize|` +
	`(open|close|window|timewindow|twstart|twend|tw|demand)[2-9])$`)

// asksForMore reports whether a table of stops surely asks for more than the textbook problem.
func asksForMore(g *grid) bool {
	for column, key := range g.keys {
		if (ruleHeadings.MatchString(key) || barePickup.MatchString(key)) && g.filled(column) {
			return true
		}
	}
	t := stopTable{grid: *g, columns: findColumns(g.keys)}
	depots, _ := t.findDepots()
	return len(depots) > 1 || len(t.loadRivals) > 0 || t.marked(typeField, phrase.SetOf("pickup", "collection")) != nil
}
