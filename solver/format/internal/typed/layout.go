package typed

import (
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
)

func (g *typist) chooseLayout() {
	g.decimalComma = g.Language != "en" && !g.oneIn(3)
	separators := ",,,,;\t"
	if g.decimalComma {
		separators = ";;;;;;\t\t,|"
	}
	g.separator = rune(separators[g.rng.IntN(len(separators))])
	g.unitsRow = g.fancy(16)
}

// write lays the columns out as a file.
func (g *typist) write() string {
	g.orderColumns()
	rows := append(g.titles(), g.row(func(c *Column) string { return c.Heading }))
	if g.unitsRow {
		g.doubt("a row of units")
		form := g.pick("{}", "{}", "({})", "[{}]")
		rows = append(rows, g.row(func(c *Column) string {
			if c.unit == "" {
				return ""
			}
			return fill(form, "{}", c.unit)
		}))
	}
	for line, i := range g.orderStops() {
		rows = append(rows, g.row(func(c *Column) string {
			if c.key == "serial" {
				return strconv.Itoa(line + 1)
			}
			return c.cells[i]
		}))
	}
	rows = append(rows, g.totals()...)

	var b strings.Builder
	if g.oneIn(5) {
		b.WriteString("\uFEFF")
	}
	w := csv.NewWriter(&b)
	w.Comma, w.UseCRLF = g.separator, g.oneIn(2)
	if err := w.WriteAll(rows); err != nil {
		panic(err)
	}
	return b.String()
}

func (g *typist) row(cell func(*Column) string) []string {
	row := make([]string, len(g.Columns))
	for i, c := range g.Columns {
		row[i] = cell(c)
	}
	return row
}

// orderColumns shuffles the columns, or as most people do, keeps those of one field together.
func (g *typist) orderColumns() {
	if g.oneIn(4) {
		g.rng.Shuffle(len(g.Columns), func(i, j int) { g.Columns[i], g.Columns[j] = g.Columns[j], g.Columns[i] })
		return
	}
	rank := map[*Column]int{}
	for i, c := range g.Columns {
		switch {
		case c.key == "serial":
			rank[c] = -2
		case c.Field == ID:
			rank[c] = -1
		case c.Field != Note && c.Field == g.Columns[i-1].Field:
			rank[c] = rank[g.Columns[i-1]]
		default:
			rank[c] = g.rng.IntN(1000)
		}
	}
	slices.SortStableFunc(g.Columns, func(a, b *Column) int { return rank[a] - rank[b] })
}

func (g *typist) orderStops() []int {
	order := g.rng.Perm(len(g.stops))
	if g.depotFirst || g.oneIn(2) {
		order[slices.Index(order, 0)], order[0] = order[0], 0
	}
	return order
}

func (g *typist) titles() (rows [][]string) {
	if !g.oneIn(7) {
		return nil
	}
	width := 1
	if g.oneIn(2) {
		width = len(g.Columns)
	}
	for range 1 + g.rng.IntN(2) {
		row := make([]string, width)
		row[0] = g.word("title")
		rows = append(rows, row)
	}
	if g.oneIn(2) {
		rows = append(rows, make([]string, width))
	}
	return rows
}

// totals returns a row of sums, mostly with a word in its first free cell or under the ids.
func (g *typist) totals() [][]string {
	if !g.fancy(12) {
		return nil
	}
	g.doubt("a row of totals")
	row := g.row(func(c *Column) string { return c.total })
	at := slices.IndexFunc(g.Columns, func(c *Column) bool { return c.Field == ID })
	if g.oneIn(2) {
		at = slices.Index(row, "")
	}
	if !g.oneIn(6) {
		row[at] = g.word("total") + g.pick("", "", ":")
	}
	if g.oneIn(3) {
		return [][]string{make([]string, len(row)), row}
	}
	return [][]string{row}
}
