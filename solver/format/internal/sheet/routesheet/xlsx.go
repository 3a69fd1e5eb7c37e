package routesheet

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A workbook is an XLSX file being written. After its first error it writes nothing more.
type workbook struct {
	file *excelize.File
	p    *problem.Problem
	err  error
	styles
	longTexts page // the rows of the sheet longTextsName
}

// A worksheet is a table of a workbook.
type worksheet struct {
	name   string
	header sheetRow
	pages  []page
	titles int      // how many columns, from the left, tell the rows apart; every piece of paper has them
	folded sheetRow // the headings of the columns that are hidden, and so not printed
	spare  sheetRow // and of those that are hidden unless there is room to spare
}

// A page is a part of a sheet that starts on new paper.
type page []sheetRow

// WriteXLSX writes the sheets Routes, with a printed page for each driver, Summary and Unserved; and Late, Faults and
// Long texts, for a plan that has some.
func WriteXLSX(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	b := &workbook{file: excelize.NewFile(), p: p}
	b.addStyles()
	b.check(b.file.SetSheetName(b.file.GetSheetName(0), "Routes"))
	b.check(b.file.SetDocProps(&excelize.DocProperties{Creator: "Caravan"}))
	l, routes, unserved := newLayout(p), p.Routes(s), p.Unserved(s)
	b.add(l.routesSheet(routes, unserved))
	b.add(worksheet{name: "Summary", header: l.summaryHeader(), pages: []page{l.summary(routes, s)}, titles: 1})
	var reasons, faults page
	for _, u := range unserved {
		reasons = append(reasons, sheetRow{u.ID, u.Reason})
	}
	b.add(worksheet{name: "Unserved", header: sheetRow{"id", "reason"}, pages: []page{reasons}, titles: 1})
	if late, hasRows := l.lateSheet(routes); hasRows {
		b.add(late)
	}
	for _, fault := range p.Checked.Faults {
		faults = append(faults, sheetRow{fault})
	}
	if len(faults) > 0 {
		b.add(worksheet{name: "Faults", header: sheetRow{"fault"}, pages: []page{faults}})
	}
	if len(b.longTexts) > 0 {
		b.add(worksheet{name: longTextsName, header: sheetRow{"from", "text"}, pages: []page{b.longTexts}, titles: 1})
	}
	if b.err == nil {
		b.err = b.file.Write(w)
	}
	return errors.Join(b.err, b.file.Close())
}

// routesSheet is both the table that programs read and the drivers' pages, so that what is printed follows an edit.
// What a driver does not need is folded away.
func (l *layout) routesSheet(routes []problem.Route, unserved []problem.Unserved) worksheet {
	s := worksheet{name: "Routes", header: l.header(len(unserved) > 0)}
	s.titles = slices.Index(s.header, "id") + 1
	s.folded, s.spare = l.notForDrivers(), positionHeaders[l.Instance.Geometry]
	for _, route := range routes {
		s.pages = append(s.pages, l.routeRows(&route))
	}
	var left page
	for _, u := range unserved {
		left = append(left, l.unservedRow(u))
	}
	if len(left) > 0 {
		s.pages, s.folded = append(s.pages, left), append(s.folded, "reason")
	}
	return s
}

// notForDrivers returns the headings of the planner's figures, and of loads and windows that no stop has.
func (l *layout) notForDrivers() sheetRow {
	none := func(has func(vrp.Stop) bool) bool { return !slices.ContainsFunc(l.Instance.Stops, has) }
	timed := !none(hasHours) ||
		slices.ContainsFunc(l.Instance.Types, func(v vrp.VehicleType) bool { return v.Breaks != nil })
	headings := slices.Concat(sheetRow{"wait", "start", "service"}, l.progressHeader(), when(l.hasSetup, "setup"),
		when(!timed, "open", "close"))
	for _, w := range l.wishes {
		headings = append(headings, when(!w.forDriver, w.name)...)
	}
	for kind := range l.Instance.LoadKinds() {
		if slices.ContainsFunc(l.Instance.Shipments, func(s vrp.Shipment) bool { return s.Amount(kind) > 0 }) {
			continue
		}
		if none(func(s vrp.Stop) bool { return s.Delivery(kind) > 0 }) {
			headings = append(headings, DeliveryHeading(l.Problem)(kind))
		}
		if l.pickups && none(func(s vrp.Stop) bool { return s.Pickup(kind) > 0 }) {
			headings = append(headings, PickupHeading(l.Problem)(kind))
		}
	}
	return headings
}

func (b *workbook) check(err error) bool {
	b.err = cmp.Or(b.err, err)
	return b.err == nil
}

func (b *workbook) add(s worksheet) {
	_, err := b.file.NewSheet(s.name)
	b.check(err)
	columns, across := s.arrange(b.p)
	b.setPaper(&s, across)
	b.check(b.file.SetSheetDimension(s.name, s.dimension())) // a stream writes it first of all
	stream, err := b.file.NewStreamWriter(s.name)
	if !b.check(err) {
		return
	}
	for i, c := range columns {
		b.check(stream.SetColWidth(i+1, i+1, c.width))
		if c.hidden {
			b.check(stream.SetColOutlineLevel(i+1, 1))
			b.check(stream.SetColVisible(i+1, i+1, false))
		}
	}
	b.check(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	before := len(b.longTexts)
	b.addRows(stream, &s, columns)
	b.setMarginNotes(&s, s.footnotes(columns, across, len(b.longTexts) > before))
	b.check(stream.Flush())
}

func (b *workbook) addRows(stream *excelize.StreamWriter, s *worksheet, columns []column) {
	top := excelize.RowOpts{Height: b.height(s, s.header, columns, boldness)}
	b.check(stream.SetRow("A1", b.headingCells(s.header), top))
	line, cells := 1, make([]any, len(columns))
	for i, rows := range s.pages {
		for j, row := range rows {
			line++
			corner := cellName(1, line)
			if j == 0 && i > 0 && i <= mostPageBreaks {
				b.check(stream.InsertPageBreak(corner))
			}
			opts := excelize.RowOpts{Height: b.height(s, row, columns, 1)}
			b.check(stream.SetRow(corner, b.cells(cells[:0], row, columns), opts))
		}
	}
}

// dimension returns the range of a sheet's cells, which is all that a reader that streams will look at.
func (s *worksheet) dimension() string {
	lines := 1
	for _, rows := range s.pages {
		lines += len(rows)
	}
	return "A1:" + cellName(len(s.header), lines)
}

func cellName(column, line int) string { return fmt.Sprint(columnName(column), line) }

// columnName counts from 1. Past a sheet's last column it returns "", which whatever takes the name refuses.
func columnName(column int) string {
	name, _ := excelize.ColumnNumberToName(column)
	return name
}
