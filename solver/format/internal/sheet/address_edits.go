package sheet

import (
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/sheet/routesheet"
	"github.com/caravan/caravan/solver/format/internal/table"
)

// matchHeading is over what was found for each address. That column is not the user's, and no route sheet has it.
const matchHeading = "address match"

// GivenByHand is the match of a position that a person has given.
const GivenByHand = "Given by hand"

// Edits put the sites' positions and matches into the table, in new columns where it has none.
func (l *AddressList) Edits() table.Edits {
	t := l.table
	e := table.Edits{Separator: t.Separator, Sheet: l.found.Name, Rows: map[int][]table.Edit{}}
	width := max(t.header.Width, len(t.columns))
	orNew := func(c *column, heading string) int {
		if c != nil {
			return c.index
		}
		e.Rows[t.header.Line] = append(e.Rows[t.header.Line], table.Edit{Column: width, Text: heading})
		width++
		return width - 1
	}
	var lat, lon int
	if t.place.both == nil {
		lat, lon = orNew(t.place.y, string(latField)), orNew(t.place.x, string(lonField))
	}
	match, mark := orNew(l.matches, matchHeading), l.decimalMark()
	for _, s := range l.Sites {
		if !s.Sought() {
			continue
		}
		if t.Separator != 0 {
			s.Match = routesheet.Defuse(s.Match)
		}
		edits := []table.Edit{{Column: match, Text: s.Match}}
		switch y, x := degrees(s.Lat), degrees(s.Lon); {
		case !s.Placed:
		case t.place.both == nil:
			edits = append(edits, table.Edit{Column: lat, Text: strings.Replace(y, ".", mark, 1), Number: true},
				table.Edit{Column: lon, Text: strings.Replace(x, ".", mark, 1), Number: true})
		case t.place.xFirst:
			edits = append(edits, table.Edit{Column: t.place.both.index, Text: x + ", " + y})
		default:
			edits = append(edits, table.Edit{Column: t.place.both.index, Text: y + ", " + x})
		}
		e.Rows[s.Line] = edits
	}
	if !slices.ContainsFunc(l.Sites, Site.Sought) {
		clear(e.Rows)
	}
	return e
}

// decimalMark is that of the table's own numbers, or else the one that goes with its separator.
func (l *AddressList) decimalMark() string {
	t := l.table
	t.learnNotation(t.where(func(c *column) bool { return c.field != "" && c.field != idField && c != t.place.both }))
	if t.Separator != 0 && (t.Seen == cell.Comma || t.Seen == 0 && t.Separator == ';') {
		return ","
	}
	return "."
}

// matches returns the column of what was found for each address, or nil.
func (g *grid) matches() *column {
	if i := slices.Index(g.header.Cells, matchHeading); i >= 0 {
		return g.columns[i]
	}
	return nil
}

// repeatsHeader also knows the header as it was before it was given columns for positions.
func (g *grid) repeatsHeader(row table.Row) bool {
	header, n := g.header.Cells, len(row.Cells)
	return slices.Equal(row.Cells, header) ||
		n < len(header) && header[len(header)-1] == matchHeading && slices.Equal(row.Cells, header[:n])
}
