package routesheet

import (
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

// mostPageBreaks is Excel's limit: it opens no sheet with more.
const mostPageBreaks = 1023

// setPaper names no size of paper, so that the printer's own is used. A page that is wider than the paper goes on
// across before the next one starts, which keeps each driver's together.
func (b *workbook) setPaper(s *worksheet, across int) {
	const side, edge, top, bottom = 0.3, 0.3, 0.65, 0.8 // inches
	b.check(b.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.file.SetPageLayout(s.name, &excelize.PageLayoutOptions{
		Orientation: new("landscape"), FitToWidth: &across, FitToHeight: new(0), PageOrder: new("overThenDown"),
	}))
	b.check(b.file.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{
		Left: new(side), Right: new(side), Top: new(top), Bottom: new(bottom), Header: new(edge), Footer: new(edge),
	}))
	titles := fmt.Sprintf("'%s'!$1:$1", s.name)
	if across > 1 {
		titles = fmt.Sprintf("'%s'!$A:$%s,%s", s.name, columnName(s.titles), titles)
	}
	b.check(b.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: titles, Scope: s.name}))
}

// setMarginNotes writes above and below each printed page. There & starts a code, and 255 characters is the limit.
func (b *workbook) setMarginNotes(s *worksheet, footnotes string) {
	title := s.name
	if name := shortened(b.p.Name, 60); name != "" {
		title += ": " + name
	}
	notes := excelize.HeaderFooterOptions{OddHeader: "&L" + strings.ReplaceAll(title, "&", "&&") + "&RPage &P of &N"}
	if footnotes != "" {
		notes.OddFooter = "&L" + footnotes
	}
	b.check(b.file.SetHeaderFooter(s.name, &notes))
}

// footnotes say what a piece of paper does not show. They hold no text of the user's.
func (s *worksheet) footnotes(columns []column, across int, hasLongTexts bool) string {
	var notes []string
	if hidden := len(columns) - len(shown(columns)); hidden > 0 {
		notes = append(notes, fmt.Sprintf("The workbook has %d more columns, hidden.", hidden))
	}
	if across > 1 {
		notes = append(notes, "A row may go on over the next pages.")
	}
	if hasLongTexts {
		notes = append(notes, fmt.Sprintf("The sheet %q has in full what is too long for its row.", longTextsName))
	}
	if len(s.pages) > mostPageBreaks+1 {
		notes = append(notes, fmt.Sprintf("After the first %d, routes share pages.", mostPageBreaks))
	}
	return strings.Join(notes, " ")
}
