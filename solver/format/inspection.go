package format

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/sheet"
	"github.com/caravan/caravan/solver/format/internal/source"
)

// An Inspection is what [Read] has seen of the tables of stops and of vehicles, for showing them to a person. Give one
// in [Options]. It is filled in even if the reading fails, as far as that has got.
type Inspection struct {
	// Stops and Fleet are nil where there is no table. If no row was known for a header, the likeliest is taken.
	Stops, Fleet *Table
	// LacksDepot says that the first row stands in for the depot, though it looks like a customer.
	LacksDepot bool
	// Faults are those of the [InputError], and Warnings those of the [Problem].
	Faults, Warnings []Remark
}

// A Table is the text of some cells, and what is made of it.
type Table struct {
	File  string
	Sheet string // in a workbook
	Line  int    // of the headings
	// Columns has one for each cell of the widest row.
	Columns []Column
	// Fields are those that a [Mapping] commonly gives to such columns.
	Fields []string
	// Rows are those below the headings that are not blank.
	Rows []Row

	seen *sheet.Seen
}

// A Row is a line of a [Table].
type Row struct {
	Line  int
	Cells []string // without the empty ones at the end
	// PassedOver says that it is no stop and no vehicle, as a row of totals is.
	PassedOver bool
	// Match is what the [Geocoder] has found, if the row has only an address.
	Match string
}

// A Remark is a fault or a warning, at its place.
type Remark struct {
	// Table is "stops" or "fleet". If it is empty, Cause names any file and line itself.
	Table   string
	Line    int   // 0 for the table as a whole
	Columns []int // from 0; none for the row as a whole
	Cause   string
}

// An inspector watches one reading. A nil one does nothing.
type inspector struct {
	sight  sheet.Sight
	ledger source.Ledger
}

func newInspector(wanted *Inspection) *inspector {
	if wanted == nil {
		return nil
	}
	return &inspector{ledger: source.Ledger{}}
}

func (in *inspector) watch(src *source.Source, tables *sheet.Options) {
	if in != nil {
		src.Keep(in.ledger)
		tables.Sight = &in.sight
	}
}

// glance looks at the stops of a day whose fleet cannot be read.
func (in *inspector) glance(src *source.Source, opts Options, tables sheet.Options) {
	if in == nil || !isTable(src.Head()) {
		return
	}
	if opts.Geocoder != nil {
		tables.Locate = func(*sheet.AddressList) {} // a header of addresses will do, but none is looked up
	}
	sheet.Glance(src, tables)
}

// report takes what [Read] returns.
func (in *inspector) report(name string, opts Options, p *Problem, err error) {
	if in == nil {
		return
	}
	found := Inspection{Stops: newTable(name, in.sight.Stops), Fleet: newTable(cmp.Or(opts.Fleet, name), in.sight.Fleet)}
	found.LacksDepot = found.Stops != nil && in.sight.Stops.LacksDepot()
	if input, is := errors.AsType[*InputError](err); is {
		for _, fault := range input.Faults {
			plain := source.Spot{File: input.File, Line: fault.Line, Cause: fault.Cause}
			found.Faults = append(found.Faults, in.place(&found, phrase.Locate(input.File, fault.Line, fault.Cause), plain))
		}
	}
	for i := 0; p != nil && i < len(p.Warnings); i++ {
		found.Warnings = append(found.Warnings, in.place(&found, p.Warnings[i], source.Spot{}))
	}
	*opts.Inspection = found
}

// place takes a whole message, and what is known of it if the ledger lacks it.
func (in *inspector) place(found *Inspection, message string, spot source.Spot) Remark {
	if entered, has := in.ledger[message]; has {
		spot = entered
	}
	name, t := "stops", found.Stops
	if spot.Sheet || t == nil || t.File != spot.File {
		name, t = "fleet", found.Fleet
	}
	if t == nil || spot.File == "" || t.File != spot.File {
		return Remark{Cause: message}
	}
	remark := Remark{Table: name, Line: spot.Line, Cause: spot.Cause}
	for i, c := range t.Columns {
		gives := func(field string) bool { return c.Field == field || strings.HasPrefix(c.Field, field+" ") }
		if slices.Contains(spot.Columns, i) || slices.ContainsFunc(spot.Fields, gives) {
			remark.Columns = append(remark.Columns, i)
		}
	}
	return remark
}

func newTable(file string, seen *sheet.Seen) *Table {
	if seen == nil {
		return nil
	}
	t := &Table{
		File: file, Sheet: seen.Sheet, Line: seen.Header.Line, Columns: newMapping(seen.Columns()).Columns,
		Fields: seen.Fields(), Rows: make([]Row, len(seen.Rows)), seen: seen,
	}
	passed, sought := seen.PassedOver(), seen.Sought()
	for i, row := range seen.Rows {
		t.Rows[i] = Row{Line: row.Line, Cells: row.Cells, PassedOver: passed[row.Line], Match: sought[row.Line].Match}
	}
	return t
}

// An Edit is new text for a cell of a [Table].
type Edit struct {
	Line   int // of a row; or 0 for a new one, below all others
	Column int // from 0
	Text   string
	// Position, if set, is "LAT,LON" for a row that has only an address, in place of Column and Text.
	Position string
}

// Edit takes the content of the table's file, and returns it with the edits made. Every other cell and sheet reads as
// before, and every row keeps its line. A row whose cells are all emptied is gone, and a new row removes any that are
// passed over at the foot. If that cannot be done, the error is an [*InputError].
func (t *Table) Edit(ctx context.Context, file []byte, edits []Edit) (_ []byte, err error) {
	if t.seen == nil {
		return nil, inputErrorf(t.File, "only the table of an inspection can be edited")
	}
	m := t.seen.Mend()
	for i := 0; i < len(edits) && err == nil; i++ {
		if e := edits[i]; e.Position != "" {
			err = m.Place(e.Line, e.Position)
		} else {
			err = m.Set(e.Line, e.Column, e.Text)
		}
	}
	if err == nil {
		file, err = m.Mend(ctx, file)
	}
	if err != nil && ctx.Err() == nil {
		return nil, inputErrorf(t.File, "%v", err)
	}
	return file, err
}
