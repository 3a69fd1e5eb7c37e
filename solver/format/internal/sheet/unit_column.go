package sheet

import (
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

func isOfUnits(c *column) bool { return c.mostlySay("unit", "pieces") }

// findUnits finds the column that gives each number of another its unit: the next one, or one that is named after it.
func (g *grid) findUnits(c *column, measures ...words.Measure) {
	if c.namedUnit(measures...).Name != "" || !c.mostly(cell.Numeric) {
		return
	}
	for _, other := range g.columns {
		namesake := slices.ContainsFunc(c.heading.Words, func(w words.Word) bool {
			return slices.ContainsFunc(other.heading.Words, func(v words.Word) bool { return v.Text == w.Text })
		})
		known := func(content string) bool { return words.Last(content).Unit(measures...).Name != "" }
		free := other.use == "" && other.field != noteField && other.field != typeField
		near := other.index == c.index+1 || namesake || other.field == unitField
		if free && near && isOfUnits(other) && slices.ContainsFunc(other.sample, known) {
			c.units, other.claim = other, claim{field: unitField}
			g.give(other, string(unitField))
			return
		}
	}
}

// fromUnitColumn turns a number, in the unit that its row names, into that of its column, or else warns once.
func (g *grid) fromUnitColumn(row table.Row, c *column, x float64) float64 {
	name := c.units.in(row)
	if x == 0 || name == "" && !c.mixed {
		return x
	}
	unit := words.Last(name).Unit(c.unit.Measure)
	if converted, ok := unit.Convert(x, c.unit); ok {
		return converted
	} else if c.units.doubt == "" {
		g.doubtAt(row.Line, fmt.Sprintf("%s under %s is no unit that can be turned into %s, so such numbers under %s are "+
			"taken as they are", phrase.Quote(name), c.units, c.unit.Name, c), c.units, c)
	}
	return x
}
