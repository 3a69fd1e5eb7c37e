// Package sheet reads tables of stops and of vehicles, and reads back route sheets, as CSV, TSV or XLSX.
//
// Each column claims a field by its heading and its cells (claim.go, signs.go). A file for each part of a stop then
// takes the columns that it needs, and what is left are notes, of which those that look like more are warned of.
package sheet

import (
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

// Options tell the readers of stops and of vehicles what the table itself cannot.
type Options struct {
	// ByID says that other tables give the travel, so that an id will do in place of a position.
	ByID bool
	// LikePlan says that the file looks like a plan in another format, which is then the fault if it has no table.
	LikePlan bool
	// Capacity says that one capacity is given for all vehicles.
	Capacity bool
	// Depot, if set, is the position or the id of the depot.
	Depot string
	// Choices, if set, give some columns their fields.
	Choices *Choices
	// Fleet, if set, says which columns are loads, and overrules a sheet of vehicles. The caller adds it to the problem.
	Fleet *Fleet
	// Locate, if set, is called if some stops have an address and no position. It places those sites, or fails the source.
	Locate func(*AddressList)
	// Sight, if set, keeps the tables.
	Sight *Sight

	located bool // some rows have got their positions that way
}

const stopsWanted = "no format fits: a table of stops needs a header with columns named x and y, or lat and lon"

const orAddresses = ", or addresses and --geocode URL"

// ReadStops reads a table of stops, with the sheet of vehicles that its workbook may have. What it returns means
// nothing if the source has failed.
func ReadStops(src *source.Source, opts Options) *problem.Problem {
	found, g := findStops(src, opts)
	if src.Ended {
		return nil
	}
	opts.Choices.apply(stopWords, g.columns)
	if opts.Locate != nil {
		if locate(src, found, &g, &opts); src.Failed() {
			return nil
		}
	}
	own := src.Fork("")
	p := readDay(own, found, &g, opts)
	if len(own.Faults) > 0 && opts.Fleet == nil && opts.Choices == nil && opts.Depot == "" {
		p, own = readLeniently(src, own, &g, opts, found.Others)
		opts.Sight.settle(own)
	}
	if src.Join(own); p != nil && found.Sheet != "" {
		p.Notes = slices.Insert(p.Notes, 0, "the stops are from the sheet "+phrase.Quote(found.Sheet))
	}
	return p
}

func findStops(src *source.Source, opts Options) (*table.Table, grid) {
	if src.StopOn(src.Limit(source.MaxListFile)) {
		return nil, grid{}
	}
	q, wanted := table.Query{
		IsHeader: opts.listsStops,
		Rate:     opts.rateStops,
		Guess:    opts.Sight.guess(),
		Prefer:   func(sheet string) bool { return !isFleetSheet(sheet) },
		MaxRows:  vrp.MaxStops + vrp.MaxDepots,
		TooLong:  text.Limitf(0, source.TooManyStops, vrp.MaxStops),
	}, stopsWanted+orAddresses
	if opts.LikePlan {
		q.Rate, q.Guess, wanted = nil, nil, "this is a plan, not a list of stops"
	}
	found, err := table.Find(src.Reader, q)
	if src.Found(found, err, wanted); src.Ended {
		opts.Sight.seeGuess(stopWords, src, err)
		return nil, grid{}
	}
	g := newGrid(src, found, func(line, rows int) bool { return src.TooManyStops(line, rows+1-vrp.MaxDepots) })
	if opts.Sight.see(stopWords, found, &g); len(g.rows) == 0 {
		src.Stopf(g.header.Line, "there are no rows below the header; a table needs at least the depot")
	}
	return found, g
}

// listsStops reports whether a row's listed headings are enough for a table of stops.
func (o Options) listsStops(cells []string) bool {
	fields := map[field]bool{}
	for _, name := range cells {
		key, _ := cell.Heading(name)
		fields[stopWords.listed[key].field] = true
	}
	return placed(fields) || o.ByID && fields[idField] && (len(cells) > 1 || strings.EqualFold(cells[0], "id"))
}

func placed(fields map[field]bool) bool {
	return fields[xField] && fields[yField] || fields[latField] && fields[lonField] || fields[positionField]
}

// rateStops rates a row that names a position or a street, or else two other fields: the cells may yet show a position.
func (o Options) rateStops(cells []string) int {
	fields, rating := stopWords.rate(cells, o.Choices)
	if o.Locate != nil {
		rating += o.rateAddresses(cells, placed(fields))
	}
	switch {
	case placed(fields):
		return rating + 1
	case rating >= 2:
		return rating
	case slices.ContainsFunc(cells, isStreet):
		return 1
	}
	return 0
}

// readDay reads all that a table can say.
func readDay(src *source.Source, found *table.Table, g *grid, opts Options) *problem.Problem {
	i := slices.IndexFunc(found.Others, isFleetSheet)
	if i >= 0 && opts.Fleet != nil {
		src.Warnf(0, "--fleet replaces the sheet %s", phrase.Quote(found.Others[i]))
	}
	if i < 0 || opts.Fleet != nil {
		return newStopTable(src, g, opts, opts.Fleet, reading{}).read()
	}
	name := found.Others[i]
	sheet := src.Fork(name)
	defer src.Join(sheet)
	other, err := found.On(name, opts.fleetQuery())
	fleet := newFleet(sheet, other, err, opts)
	if sheet.Failed() {
		return nil
	}
	p := newStopTable(src, g, opts, fleet, reading{}).read()
	if !src.Failed() {
		p.Notef("the fleet is from the sheet %s", phrase.Quote(name))
		fleet.addTo(p)
	}
	return p
}
