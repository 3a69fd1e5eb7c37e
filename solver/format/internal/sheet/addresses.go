package sheet

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/source"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
	"github.com/caravan/caravan/solver/vrp"
)

// An AddressList is what a table of stops says of where they are.
type AddressList struct {
	// Sites has the rows with a position or an address, and last any address that is given for the depot.
	Sites []Site
	// Areas says that the addresses are only towns or postcodes.
	Areas bool

	found     *table.Table
	table     *stopTable
	addresses addressColumns
	matches   *column
	last      int // of the columns that seem to count
}

// A Site is where one stop is.
type Site struct {
	Line          int // 0 for the depot's option
	Name, Address string
	// Given says that the table has the position, or something in its place.
	Given bool
	// Placed says that Lat and Lon are set.
	Placed   bool
	Lat, Lon float64
	// Match says what was found for the address.
	Match string
}

// Sought reports whether the site is a row that has only an address.
func (s Site) Sought() bool { return !s.Given && s.Line > 0 }

// ReadAddresses reads no more of a table of stops than where they are. It returns nil if the source has failed.
func ReadAddresses(src *source.Source, opts Options) *AddressList {
	opts.Locate = func(*AddressList) {}
	found, g := findStops(src, opts)
	if src.Ended {
		return nil
	}
	opts.Choices.apply(stopWords, g.columns)
	return listAddresses(src, found, &g, opts)
}

// listAddresses finds no site on a plane, nor where other tables give the travel and this one has no positions.
func listAddresses(src *source.Source, found *table.Table, g *grid, opts Options) *AddressList {
	t := newStopTable(src.Fork(""), g, opts, nil, reading{}) // its doubts are raised again when the stops are read
	t.findPlace()
	t.findID()
	l := &AddressList{found: found, table: t, addresses: t.findAddresses(), matches: t.matches()}
	filled := slices.ContainsFunc(t.place.columns(), func(c *column) bool { return c.stated })
	if filled && t.place.geometry != vrp.Sphere || !filled && (opts.ByID || l.addresses == nil) {
		return l
	} else if t.place.geometry != vrp.Sphere {
		t.place = placeColumns{geometry: vrp.Sphere}
	}
	l.Areas, l.last, t.src = l.addresses != nil && l.addresses[streetPart] == nil, l.lastColumn(), src
	for _, row := range t.rows {
		if site := l.site(row); site.Given || site.Address != "" {
			l.Sites = append(l.Sites, site)
		}
	}
	if rivals := l.addresses.rivals(); rivals != nil && l.Open() > 0 {
		t.failRivals(rivals[0], rivals[1])
	}
	if _, err := cell.ParsePosition(opts.Depot, 0); err != nil && opts.Depot != "" && t.rowNamed(opts.Depot) < 0 {
		l.Sites = append(l.Sites, Site{Address: opts.Depot})
	}
	if src.Failed() {
		return nil
	}
	return l
}

func (l *AddressList) site(row table.Row) Site {
	t := l.table
	s := Site{Line: row.Line, Name: t.nameOf(row), Address: l.addresses.text(row)}
	s.Given = slices.ContainsFunc(t.place.columns(), func(c *column) bool { return c.in(row) != "" })
	switch {
	case s.Given:
		s.Lon, s.Lat, s.Placed = t.peekPosition(row)
		s.Match = l.matches.in(row)
	case s.Address == "" || words.Lookup(s.Address).Is("total") || !t.fits(row, l.last):
		s.Address = ""
	}
	return s
}

func (l *AddressList) lastColumn() (last int) {
	for _, c := range append(l.addresses.all(), l.table.where(func(c *column) bool { return c.field != "" })...) {
		if c.stated && !slices.Contains(l.table.place.columns(), c) {
			last = max(last, c.index)
		}
	}
	return last
}

// peekPosition reports no fault.
func (t *stopTable) peekPosition(row table.Row) (lon, lat float64, sound bool) {
	src := t.src
	t.src = src.Fork("")
	defer func() { t.src = src }()
	lon, lat = t.position(row)
	return lon, lat, !t.src.Failed() && math.Abs(lat) <= 90 && math.Abs(lon) <= 180
}

// Open counts the sites whose positions the table does not have.
func (l *AddressList) Open() (n int) {
	for _, s := range l.Sites {
		if !s.Given {
			n++
		}
	}
	return n
}

// locate gives the rows that have an address, and a depot that is one, their positions.
func locate(src *source.Source, found *table.Table, g *grid, opts *Options) {
	l := listAddresses(src, found, g, *opts)
	if l == nil || l.Open() == 0 {
		return
	}
	opts.Sight.seeAddresses(l)
	if opts.Locate(l); src.Failed() {
		return
	}
	if depot := l.Sites[len(l.Sites)-1]; depot.Line == 0 {
		opts.Depot = degrees(depot.Lat) + "," + degrees(depot.Lon)
	}
	edits, own := l.Edits(), len(g.columns)
	g.edit(edits)
	opts.Choices.apply(stopWords, g.columns[own:])
	opts.located = len(edits.Rows) > 0
}

// degrees are written to about a tenth of a metre.
func degrees(x float64) string { return phrase.Decimal(x, 6) }

// edit changes the cells, and adds columns for those that are new.
func (g *grid) edit(e table.Edits) {
	g.header, g.rows = e.Apply(g.header), slices.Clone(g.rows)
	for i, row := range g.rows {
		g.rows[i] = e.Apply(row)
	}
	fresh := newColumns(g.header, table.Row{}, g.rows)
	for i, c := range g.columns {
		c.look = fresh[i].look
	}
	g.columns = append(g.columns, fresh[len(g.columns):]...)
}

// tellOfAddresses names the parts of the address among the columns that were read.
func (t *stopTable) tellOfAddresses() {
	for part, columns := range t.findAddresses() {
		for _, c := range columns {
			c.use = cmp.Or(c.use, string(part))
		}
	}
}

// rateAddresses rates a header that has streets above any other that has no position.
func (o Options) rateAddresses(cells []string, placed bool) (rating int) {
	const byStreet, byPosition = 30, 60
	streets := false
	for _, text := range cells {
		if chosen := o.Choices.find(stopWords, text); chosen != nil {
			text = chosen.Field
		}
		if partNamed(text) != "" {
			rating, streets = rating+1, streets || isStreet(text)
		}
	}
	switch {
	case placed:
		return rating + byPosition
	case streets:
		return rating + byStreet
	}
	return 0
}

// addressRemedy says how a row, or a table, could get positions by its addresses.
func (t *stopTable) addressRemedy() string {
	a := t.findAddresses()
	switch {
	case a == nil && t.opts.Locate != nil:
		return "; --geocode finds no column of addresses, so name any with --column address=HEADING"
	case a == nil:
		return ""
	case t.opts.Locate != nil:
		return ", or an address"
	}
	return "; to look up the addresses under " + namesOf(a.all()) + ", give --geocode URL"
}

// hasAddressText reports whether a cell shows its row to be a stop, and no row of units.
func hasAddressText(heading, content string) bool {
	return heading == matchHeading || isStreet(heading) && strings.ContainsAny(content, "0123456789")
}
