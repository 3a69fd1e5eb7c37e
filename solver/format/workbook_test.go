package format_test

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// A printout is a workbook that Caravan wrote.
type printout struct {
	*excelize.File
	t *testing.T
}

func printed(t *testing.T, p *format.Problem, s vrp.Solution) printout {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(written(t, format.XLSX, p, s)))
	must(t, err)
	t.Cleanup(func() { must(t, book.Close()) })
	return printout{book, t}
}

func (b printout) rows(sheet string) [][]string {
	rows, err := b.GetRows(sheet)
	must(b.t, err)
	return rows
}

// shown returns the headings and the widths of the columns that are not hidden.
func (b printout) shown(sheet string) (headings []string, widths []float64) {
	for i, heading := range b.rows(sheet)[0] {
		name, err := excelize.ColumnNumberToName(i + 1)
		must(b.t, err)
		visible, err := b.GetColVisible(sheet, name)
		must(b.t, err)
		width, err := b.GetColWidth(sheet, name)
		if must(b.t, err); visible {
			headings, widths = append(headings, heading), append(widths, width)
		}
	}
	return headings, widths
}

func (b printout) margins() *excelize.HeaderFooterOptions {
	notes, err := b.GetHeaderFooter("Routes")
	must(b.t, err)
	return notes
}

// notedDay has three stops, each with the same note in so many columns.
func notedDay(t *testing.T, columns int, note string) *format.Problem {
	t.Helper()
	table := "id,lat,lon,demand,open,close"
	for i := range columns {
		table += fmt.Sprintf(",remark %c", 'a'+i)
	}
	for i, id := range []string{"Depot", "Mill", "Forge", "Kiln"} {
		table += fmt.Sprintf("\n%s,52.0%d,1.5,%d,8:00,17:00%s", id, i, i, strings.Repeat(`,"`+note+`"`, columns))
	}
	return read(t, table)
}

func TestEverySheetStatesItsTrueDimension(t *testing.T) {
	p := notedDay(t, 1, strings.Repeat("word ", 1000))
	p.Instance.Capacity = 2
	p, s, err := readPlan(t, "route,id\n1,Mill\n1,Forge\n", p).AsItIs()
	must(t, err)
	book := printed(t, p, s)
	equal(t, "sheets", book.GetSheetList(), []string{"Routes", "Summary", "Unserved", "Faults", "Long texts"})
	for _, sheet := range book.GetSheetList() {
		rows := book.rows(sheet)
		corner, err := excelize.CoordinatesToCellName(len(rows[0]), len(rows))
		must(t, err)
		dimension, err := book.GetSheetDimension(sheet)
		must(t, err)
		equal(t, sheet, dimension, "A1:"+corner)
	}
}

func TestRoutesHasTheWholeTableButShowsWhatADriverNeeds(t *testing.T) {
	for note, want := range map[string]string{
		"Ring":                      "route,order,id,arrival,departure,demand,open,close,lat,lon,remark a",
		strings.Repeat("Ring ", 30): "route,order,id,arrival,departure,demand,open,close,remark a",
	} {
		p, s := notedDay(t, 1, note), routes([]int{1, 2})
		book := printed(t, p, s)
		headings, _ := book.shown("Routes")
		equal(t, "shown", strings.Join(headings, ","), want)
		equal(t, "active sheet", book.GetSheetName(book.GetActiveSheetIndex()), "Routes")
		table, err := csv.NewReader(strings.NewReader(written(t, format.CSV, p, s))).ReadAll()
		must(t, err)
		rows := book.rows("Routes")
		for i, row := range rows {
			rows[i] = append(row, make([]string, len(table[0])-len(row))...)
		}
		equal(t, "table", rows, table)
		says(t, []string{book.margins().OddFooter}, fmt.Sprint(len(table[0])-len(headings), " more columns"))
	}
}

// acrossAtNinePoints returns the pieces of paper that a sheet takes side by side, in the widest font that it may get.
func (b printout) acrossAtNinePoints(sheet string) int {
	// Letter holds 10.4 inches between the margins, and a digit of DejaVu Sans is 0.636 of its size.
	const digits = 10.4 * 72 / (9 * 0.636)
	headings, widths := b.shown(sheet)
	across, used, titles := 1, 0.0, 0.0
	for i, width := range widths {
		if used += width; used > digits {
			across, used = across+1, titles+width
		}
		if used > digits {
			b.t.Errorf("%s: the column %q is wider than the paper", sheet, headings[i])
		}
		if i <= slices.Index(headings, "id") {
			titles += width
		}
	}
	return across
}

func TestNoSheetIsShrunkBelowNinePoints(t *testing.T) {
	for _, columns := range []int{0, 1, 3, 8, 26} {
		for _, words := range []int{1, 10, 100, 1000} {
			book := printed(t, notedDay(t, columns, strings.Repeat("word ", words)), routes([]int{1, 2}))
			for _, sheet := range book.GetSheetList() {
				layout, err := book.GetPageLayout(sheet)
				must(t, err)
				given, needed := *layout.FitToWidth, book.acrossAtNinePoints(sheet)
				if given < needed || columns <= 1 && given > 1 {
					t.Errorf("%d notes of %d words: %s needs %d pages across, and has %d", columns, words, sheet, needed, given)
				}
			}
		}
	}
}

func TestAWidePageGoesOnAcrossUnderItsTitles(t *testing.T) {
	book := printed(t, notedDay(t, 12, "Ring the bell twice"), routes([]int{1}, []int{2, 3}))
	layout, err := book.GetPageLayout("Routes")
	must(t, err)
	equal(t, "order", *layout.PageOrder, "overThenDown")
	equal(t, "titles", book.GetDefinedName()[0].RefersTo, "'Routes'!$A:$C,'Routes'!$1:$1")
	says(t, []string{book.margins().OddFooter}, "next pages")
}

func TestARowIsAsTallAsItsText(t *testing.T) {
	for note, digits := range map[string]float64{
		"a\nb\nc": 0, strings.Repeat("0", 400): 400, strings.Repeat("倉", 200): 400,
	} {
		book := printed(t, notedDay(t, 1, note), routes([]int{1, 2, 3}))
		height, err := book.GetRowHeight("Routes", 3)
		must(t, err)
		_, widths := book.shown("Routes")
		if lines := max(3, digits/widths[len(widths)-1]); height < 15*lines || height > 15*(lines+2) {
			t.Errorf("%.5q needs %.1f lines, and has %g points", note, lines, height)
		}
	}
}

func TestATextTooLongForARowIsWholeOnItsOwnSheet(t *testing.T) {
	for _, note := range []string{strings.Repeat("Café Süd ", 5000) + "end", strings.Repeat("a\n", 40) + "end"} {
		book, whole := printed(t, notedDay(t, 1, note), routes([]int{1, 2, 3})), ""
		for _, row := range book.rows("Long texts") {
			if row[0] == "Routes, route 1, order 2, id Forge: remark a" {
				whole += row[1]
			}
		}
		equal(t, "the pieces make the text", whole == note, true)
		says(t, []string{book.margins().OddFooter}, "Long texts")
	}
}

func TestTheDaysNameStaysTextAboveAPage(t *testing.T) {
	p := notedDay(t, 0, "")
	p.Name = "R&D\n" + strings.Repeat("&", 300)
	says(t, []string{printed(t, p, routes([]int{1})).margins().OddHeader}, "&LRoutes: R&&D &&&&", "&&…&RPage")
}
