package routesheet

import (
	"cmp"
	"errors"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A workbook is an XLSX file being written. After its first error it writes nothing more.
type workbook struct {
	file *excelize.File
	p    *problem.Problem
	err  error

	heading, text, clock int // styles
}

// A page is a part of a sheet that starts on new paper.
type page []sheetRow

// WriteXLSX writes the sheets Routes, with a printed page for each driver, Summary and Unserved; and Faults, for a
// plan that has some.
func WriteXLSX(w io.Writer, p *problem.Problem, s vrp.Solution) error {
	b := &workbook{file: excelize.NewFile(), p: p}
	b.addStyles()
	b.check(b.file.SetSheetName(b.file.GetSheetName(0), "Routes"))
	b.check(b.file.SetDocProps(&excelize.DocProperties{Creator: "Caravan"}))
	b.check(b.file.SetDefinedName(&excelize.DefinedName{
		Name: "_xlnm.Print_Titles", RefersTo: "Routes!$1:$1", Scope: "Routes",
	}))
	l, routes, unserved := newLayout(p), p.Routes(s), p.Unserved(s)
	var pages []page
	for _, route := range routes {
		pages = append(pages, l.routeRows(&route))
	}
	var left, reasons page
	for _, u := range unserved {
		left, reasons = append(left, l.unservedRow(u)), append(reasons, sheetRow{u.ID, u.Reason})
	}
	b.addSheet("Routes", l.header(len(unserved) > 0), append(pages, left)...)
	b.addSheet("Summary", l.summaryHeader(), l.summary(routes, s))
	b.addSheet("Unserved", sheetRow{"id", "reason"}, reasons)
	if faults := p.Checked.Faults; len(faults) > 0 {
		rows := make(page, len(faults))
		for i, fault := range faults {
			rows[i] = sheetRow{fault}
		}
		b.addSheet("Faults", sheetRow{"fault"}, rows)
	}
	if b.err == nil {
		b.err = b.file.Write(w)
	}
	return errors.Join(b.err, b.file.Close())
}

func (b *workbook) check(err error) bool {
	b.err = cmp.Or(b.err, err)
	return b.err == nil
}

func (b *workbook) addStyles() {
	const asText = 49 // the number format "@", under which even an edited cell is no formula
	style := func(s excelize.Style) int {
		id, err := b.file.NewStyle(&s)
		b.check(err)
		return id
	}
	face := "hh:mm"
	if b.p.Clock.Seconds {
		face += ":ss"
	}
	if b.p.Clock.TwelveHour {
		face = face[1:] + " AM/PM"
	}
	b.clock = style(excelize.Style{CustomNumFmt: &face})
	b.text = style(excelize.Style{NumFmt: asText, Alignment: &excelize.Alignment{Horizontal: "left", Indent: 1}})
	b.heading = style(excelize.Style{
		NumFmt: asText, Font: &excelize.Font{Bold: true},
		Alignment: &excelize.Alignment{Horizontal: "center", Vertical: "center", WrapText: true},
		Fill:      excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E7ECF2"}},
	})
}

func (b *workbook) addSheet(name string, header sheetRow, pages ...page) {
	const twoLines = 32         // points
	const mostPageBreaks = 1023 // Excel opens no sheet with more
	_, err := b.file.NewSheet(name)
	b.check(err)
	b.check(b.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.file.SetPageLayout(name, &excelize.PageLayoutOptions{
		Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0),
	}))
	const margin = 0.3 // inches
	b.check(b.file.SetPageMargins(name, &excelize.PageLayoutMarginsOptions{
		Left: new(margin), Right: new(margin), Top: new(2 * margin), Bottom: new(2 * margin),
	}))
	stream, err := b.file.NewStreamWriter(name)
	if !b.check(err) {
		return
	}
	for column, width := range b.columnWidths(header, pages) {
		b.check(stream.SetColWidth(column+1, column+1, width))
	}
	b.check(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	b.check(stream.SetRow("A1", b.cells(header, b.heading), excelize.RowOpts{Height: twoLines}))
	line := 1
	for i, rows := range pages {
		for j, row := range rows {
			line++
			corner, _ := excelize.CoordinatesToCellName(1, line) // SetRow refuses what this would
			if j == 0 && i > 0 && i <= mostPageBreaks {
				b.check(stream.InsertPageBreak(corner))
			}
			b.check(stream.SetRow(corner, b.cells(row, b.text)))
		}
	}
	b.check(stream.Flush())
}

func (b *workbook) cells(row sheetRow, textStyle int) []any {
	cells := make([]any, len(row))
	for i, value := range row {
		switch value := value.(type) {
		case string:
			if value != "" {
				cells[i] = excelize.Cell{StyleID: textStyle, Value: value}
			}
		case moment:
			cells[i] = b.timeCell(float64(value))
		default:
			cells[i] = value
		}
	}
	return cells
}

// timeCell returns a true time, which is a fraction of a day, if the user has a clock and the day is not in doubt.
func (b *workbook) timeCell(t float64) any {
	if !b.p.Clock.Used {
		return phrase.Round(t, 2)
	}
	if face := b.p.FormatTime(t); strings.HasSuffix(face, "d") {
		return excelize.Cell{StyleID: b.text, Value: face}
	}
	if !b.p.Clock.Seconds {
		t = math.Round(t)
	}
	return excelize.Cell{StyleID: b.clock, Value: math.Mod(t, problem.MinutesPerDay) / problem.MinutesPerDay}
}

// columnWidths leaves no more room than is needed, since a wide sheet is printed small. A heading may take two lines.
func (b *workbook) columnWidths(header sheetRow, pages []page) []float64 {
	const widest, margin, boldness = 80, 2, 1.2
	widths := make([]float64, len(header))
	for column, name := range header {
		heading, _ := name.(string)
		longest := utf8.RuneCountInString(heading) / 2
		for word := range strings.FieldsSeq(heading) {
			longest = max(longest, utf8.RuneCountInString(word))
		}
		widths[column] = min(boldness*float64(longest), widest) + 1
	}
	for _, rows := range pages {
		for _, row := range rows {
			for column, value := range row {
				width := min(utf8.RuneCountInString(cellText(b.p, value, false)), widest) + margin
				if _, isText := value.(string); isText {
					width++ // it is indented
				}
				widths[column] = max(widths[column], float64(width))
			}
		}
	}
	return widths
}
