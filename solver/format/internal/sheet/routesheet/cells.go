package routesheet

import (
	"math"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
)

// styles are the looks of a workbook's cells.
type styles struct {
	heading, number, clock int
	laterDay               int // a time as text, which names its day
	text, longText         int // wrapped
	hiddenText             int // not wrapped, so that it makes no row taller
}

func (b *workbook) addStyles() {
	const asText = 49 // the number format "@", under which even an edited cell is no formula
	style := func(s excelize.Style, align string, wrap bool) int {
		s.Alignment = &excelize.Alignment{Horizontal: align, Vertical: "top", WrapText: wrap}
		for _, side := range []string{"left", "right", "top", "bottom"} {
			s.Border = append(s.Border, excelize.Border{Type: side, Style: 1, Color: "B8C0CA"})
		}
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
	b.styles = styles{
		heading: style(excelize.Style{
			NumFmt: asText, Font: &excelize.Font{Bold: true, Family: "Calibri", Size: 11},
			Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E7ECF2"}},
		}, "center", true),
		number:     style(excelize.Style{}, "center", false),
		clock:      style(excelize.Style{CustomNumFmt: &face}, "center", false),
		laterDay:   style(excelize.Style{NumFmt: asText}, "center", false),
		text:       style(excelize.Style{NumFmt: asText}, "left", true),
		longText:   style(excelize.Style{}, "left", true),
		hiddenText: style(excelize.Style{NumFmt: asText}, "left", false),
	}
}

func (b *workbook) headingCells(header sheetRow) (cells []any) {
	for _, name := range header {
		cells = append(cells, excelize.Cell{StyleID: b.heading, Value: name})
	}
	return cells
}

// cells appends a row's cells. An empty one is written if it is printed, for its lines and for what is typed into it.
func (b *workbook) cells(cells []any, row sheetRow, columns []column) []any {
	for i, value := range row {
		if value == "" {
			value = nil
		}
		if value == nil && columns[i].hidden {
			cells = append(cells, nil)
		} else {
			cells = append(cells, b.cell(value, &columns[i]))
		}
	}
	return cells
}

func (b *workbook) cell(value any, c *column) excelize.Cell {
	const longestAsText = 255 // some versions of Excel show more than this as #### under the format "@"
	style := b.number
	switch value := value.(type) {
	case moment:
		return b.timeCell(float64(value))
	case string:
		switch style = b.text; {
		case c.hidden:
			style = b.hiddenText
		case len(value) > longestAsText:
			style = b.longText
		}
	case nil:
		if c.figure == 0 {
			style = b.text
		}
	}
	return excelize.Cell{StyleID: style, Value: value}
}

// timeCell returns a true time, which is a fraction of a day, if the user has a clock and the day is not in doubt.
func (b *workbook) timeCell(t float64) excelize.Cell {
	if !b.p.Clock.Used {
		return excelize.Cell{StyleID: b.number, Value: phrase.Round(t, 2)}
	}
	if face := b.p.FormatTime(t); strings.HasSuffix(face, "d") {
		return excelize.Cell{StyleID: b.laterDay, Value: face}
	}
	if !b.p.Clock.Seconds {
		t = math.Round(t)
	}
	return excelize.Cell{StyleID: b.clock, Value: math.Mod(t, problem.MinutesPerDay) / problem.MinutesPerDay}
}
