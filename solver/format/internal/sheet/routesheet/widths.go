package routesheet

import (
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/problem"
)

// Widths are in digits of the workbook's font, which is Calibri at 11 points.
const (
	// paperWidth is what Letter, which is narrower than A4 when both lie on their side, holds between the margins. In
	// Calibri that needs next to no shrinking. Where that font is missing, the much wider DejaVu Sans may stand in for
	// it, and is shrunk to just over 9 points.
	paperWidth = 128
	padding    = 1.5
	boldness   = 1.15 // how much wider the letters of a heading are
	// widestTitle leaves room beside the columns that every piece of paper repeats.
	widestTitle = 26
)

// A column is the measure of a sheet's column.
type column struct {
	heading string
	figure  float64 // the widest number or time, which cannot wrap
	longest float64 // the widest text
	total   float64 // of all the texts
	texts   int

	width, full float64 // the width that it has, and that beyond which it gains nothing
	hidden      bool
}

// arrange gives the columns their widths, and returns how many pieces of paper they take side by side.
func (s *worksheet) arrange(p *problem.Problem) (columns []column, across int) {
	columns = s.measure(p)
	folded, spare := s.columnsOf(s.folded), s.columnsOf(s.spare)
	for _, i := range folded {
		columns[i].hidden = true
	}
	if fullWidth(shown(columns)) > paperWidth && len(spare) > 0 && hasText(columns[slices.Max(spare)+1:]) {
		for _, i := range spare {
			columns[i].hidden = true
		}
	}
	for i := range columns {
		if c := &columns[i]; c.hidden {
			c.width = min(c.full, paperWidth)
		}
	}
	return columns, spread(shown(columns), s.titles)
}

// columnsOf returns the first column with each heading, which is ours even if one of the user's has the same.
func (s *worksheet) columnsOf(headings sheetRow) (columns []int) {
	for _, heading := range headings {
		columns = append(columns, slices.Index(s.header, heading))
	}
	return columns
}

func (s *worksheet) measure(p *problem.Problem) []column {
	columns := make([]column, len(s.header))
	for _, rows := range s.pages {
		for _, row := range rows {
			for i, value := range row {
				columns[i].take(p, value)
			}
		}
	}
	for i := range columns {
		c := &columns[i]
		c.heading, _ = s.header[i].(string)
		if c.setWidths(); i < s.titles {
			c.width, c.full = min(c.width, widestTitle), min(c.full, widestTitle)
		}
	}
	return columns
}

func (c *column) take(p *problem.Problem, value any) {
	const widestFigure = 16 // a spreadsheet rounds a longer number to fit
	if text, isText := value.(string); !isText {
		c.figure = max(c.figure, min(float64(len(cellText(p, value, false))), widestFigure))
	} else if text != "" {
		width := textWidth(text)
		c.longest, c.total, c.texts = max(c.longest, width), c.total+width, c.texts+1
	}
}

// setWidths starts a column at the least width at which it reads well.
func (c *column) setWidths() {
	const (
		word              = 13 // the width of a long word, or of a telephone number
		usualLines, wide  = 3, 28
		worstLines, wider = 16, 44
	)
	heading := textWidth(c.heading) / usualLines
	for part := range strings.FieldsSeq(c.heading) {
		heading = max(heading, textWidth(part))
	}
	least := max(c.figure, min(boldness*heading, wide))
	text := max(word, min(c.total/float64(max(c.texts, 1))/usualLines, wide), min(c.longest/worstLines, wider))
	c.width = math.Ceil(max(least, min(text, c.longest)) + padding)
	c.full = max(c.width, math.Ceil(c.longest+padding))
}

// spread fills one piece of paper after another with columns, and returns how many it took.
func spread(columns []*column, titles int) (across int) {
	room := float64(paperWidth)
	for first := 0; first < len(columns); across++ {
		end, left := first, room
		for end < len(columns) && (end == first || columns[end].width <= left) {
			end, left = end+1, left-columns[end].width
		}
		widen(columns[first:end], left)
		if first == 0 {
			for _, c := range columns[:min(titles, end)] {
				room -= c.width
			}
		}
		first = end
	}
	return across
}

// widen shares out the room that is left, a digit at a time, to the column that then has the most text for its width.
func widen(columns []*column, room float64) {
	crowding := func(c *column) float64 { return (c.longest + c.total/float64(c.texts)) / (c.width * c.width) }
	for ; room >= 1; room-- {
		var neediest *column
		for _, c := range columns {
			if c.width < c.full && (neediest == nil || crowding(c) > crowding(neediest)) {
				neediest = c
			}
		}
		if neediest == nil {
			return
		}
		neediest.width++
	}
}

func shown(columns []column) (visible []*column) {
	for i := range columns {
		if !columns[i].hidden {
			visible = append(visible, &columns[i])
		}
	}
	return visible
}

func fullWidth(columns []*column) (width float64) {
	for _, c := range columns {
		width += c.full
	}
	return width
}

func hasText(columns []column) bool {
	return slices.ContainsFunc(shown(columns), func(c *column) bool { return c.texts > 0 })
}
