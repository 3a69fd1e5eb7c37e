package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// A Mending gathers what a person changes in a table.
type Mending struct {
	table.Edits
	seen *Seen
}

// Mend starts with no change.
func (s *Seen) Mend() *Mending {
	return &Mending{table.Edits{Separator: s.grid.Separator, Sheet: s.Sheet, Rows: map[int][]table.Edit{}}, s}
}

// Set gives a cell new text. The line 0 is a new row.
func (m *Mending) Set(line, column int, text string) error {
	_, found := slices.BinarySearchFunc(m.seen.Rows, line, func(row table.Row, line int) int { return row.Line - line })
	switch {
	case line != 0 && !found:
		return fmt.Errorf("the table has no row on line %d", line)
	case column < 0 || column >= m.seen.width:
		return fmt.Errorf("the table has no column %d; they count from 0 to %d", column, m.seen.width-1)
	case strings.ContainsAny(text, "\r\n"):
		return fmt.Errorf("%s has a line break; write it on one line", phrase.Quote(text))
	}
	if line = cmp.Or(line, table.NewRow); line == table.NewRow && m.Rows[line] == nil {
		m.addRow()
	}
	m.Rows[line] = append(m.Rows[line], table.Edit{Column: column, Text: text})
	return nil
}

// addRow removes the totals and remarks at the foot, which above another row could pass for stops.
func (m *Mending) addRow() {
	passed := m.seen.PassedOver()
	for _, row := range slices.Backward(m.seen.Rows) {
		if !passed[row.Line] {
			break
		}
		for column := range row.Cells {
			m.Rows[row.Line] = append(m.Rows[row.Line], table.Edit{Column: column})
		}
	}
	m.Rows[table.NewRow] = []table.Edit{{Column: max(1, m.seen.Header.Width) - 1}} // as wide as the others
}

// Place gives a position to a row that has only an address. It is written as the table writes numbers, in new columns
// if need be.
func (m *Mending) Place(line int, position string) error {
	site, sought := m.seen.Sought()[line]
	at, err := cell.ParsePosition(position, 0)
	if !sought {
		return fmt.Errorf("no row on line %d has only an address", line)
	} else if err != nil || math.Abs(at.First) > 90 || math.Abs(at.Second) > 180 {
		return fmt.Errorf("%s is no position; give the latitude and the longitude, as 52.227, -0.927", phrase.Quote(position))
	}
	list := *m.seen.addresses
	site.Placed, site.Lat, site.Lon, site.Match = true, at.First, at.Second, GivenByHand
	list.Sites = []Site{site}
	for line, edits := range list.Edits().Rows {
		m.Rows[line] = append(m.Rows[line], edits...)
	}
	return nil
}
