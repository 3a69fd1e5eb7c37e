package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// anyPieces is the unit that says no more than that things are counted.
const anyPieces = "units"

// unitNamed returns the unit of some measures that a word names. Where things are counted, any word may name them.
func unitNamed(word string, measures []words.Measure) words.Unit {
	known := words.Last(word)
	letters := !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) && r != '.' })
	if !known.Known() && letters && len(known.Text) > 1 && slices.Contains(measures, words.Pieces) {
		return words.Unit{Name: strings.TrimSuffix(known.Text, "s"), Measure: words.Pieces, Size: 1}
	}
	return known.Unit(measures...)
}

// commonest returns the units that some words name, the commonest first.
func commonest(names []string, measures []words.Measure) (units []words.Unit) {
	counts := map[words.Unit]int{}
	for _, name := range names {
		unit := unitNamed(name, measures)
		if counts[unit]++; counts[unit] == 1 && unit.Name != "" {
			units = append(units, unit)
		}
	}
	slices.SortStableFunc(units, func(a, b words.Unit) int { return cmp.Compare(counts[b], counts[a]) })
	return units
}

// convert returns an amount in another unit, and whether the two compare. No unit compares with any.
func convert(amount float64, from, to words.Unit) (float64, bool) {
	counted := from.Measure == to.Measure && (from.Name == anyPieces || to.Name == anyPieces)
	if from.Name == "" || to.Name == "" || counted {
		return amount, true
	}
	return from.Convert(amount, to)
}

// settleUnit gives a column the unit that its heading names, or else the one that its cells have. Of several it takes
// the standard one, or else the commonest.
func (g *grid) settleUnit(c *column, measures ...words.Measure) {
	if c == nil {
		return
	}
	c.unit, c.measures = c.namedUnit(measures...), measures
	units := c.unitsIn(measures...)
	if g.findUnits(c, measures...); c.units != nil {
		units = commonest(c.units.sample, measures)
	}
	if c.unit.Name != "" && c.unit.Name != anyPieces || len(units) == 0 {
		return
	}
	c.unit, c.mixed = units[0], len(units) > 1
	if i := slices.IndexFunc(units, func(u words.Unit) bool { return u.Size == 1 && u.Measure == c.unit.Measure }); i > 0 {
		c.unit = units[i]
	}
}

// amount reads a number that may have a unit after it, and returns it in the column's unit.
func (g *grid) amount(row table.Row, c *column) float64 {
	number, word := cell.CutUnit(c.in(row))
	x := g.parse(row, c, number)
	switch {
	case word != "":
		return g.fromUnitWord(row, c, x, word)
	case x != 0 && c.units != nil:
		return g.fromUnitColumn(row, c, x)
	case x != 0 && c.mixed:
		g.check(row, c, fmt.Errorf("has no unit, and the others differ; add one, such as %s", c.unit.Name))
		return 0
	}
	return x
}

// fromUnitWord turns a number, in the unit that a word after it names, into that of its column.
func (g *grid) fromUnitWord(row table.Row, c *column, x float64, word string) float64 {
	unit := unitNamed(word, c.measures)
	if c.unit.Name == "" && unit.Name == "" {
		g.check(row, c, cell.ErrNotNumber)
		return 0
	}
	c.unit = cmp.Or(c.unit, unit)
	converted, ok := convert(x, unit, c.unit)
	if x != 0 && (!ok || unit.Name == "") {
		g.check(row, c, fmt.Errorf("cannot be turned into %s, as the rest are; write all in one unit", c.unit.Name))
		return 0
	}
	return converted
}

// thousands matches a number whose one mark may part thousands.
var thousands = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)

// suspectThousands warns of "1.250" that is read as a decimal, where the other numbers of its column are whole.
func (g *grid) suspectThousands(c *column) {
	var first table.Row
	wholes := false
	for _, row := range g.rows {
		number, word := cell.CutUnit(c.in(row))
		switch {
		case !strings.ContainsAny(number, ".,"):
			wholes = wholes || len(number) > 1 || g.Separator != 0 && number > "0"
		case !thousands.MatchString(number):
			return
		case first.Line == 0 && (word == "" || !c.mixed):
			first = row
		}
	}
	number, _ := cell.CutUnit(c.in(first))
	x, err := cell.Number(number, g.MarkFor(number))
	if alone := g.Separator == ';' && strings.Contains(number, "."); err == nil && x < 1000 && (wholes || alone) {
		g.doubtAt(first.Line, fmt.Sprintf("%s under %s is read as %s, though no other number there shows a decimal mark; "+
			"if it is %.0f, write such numbers without the mark", phrase.Quote(number), c, phrase.Amount(x), 1000*x), c)
	}
}

// suspectSpans warns of times of work without a unit that are too long, or too short, to be minutes.
func (g *grid) suspectSpans(c *column) {
	const long, short = 120, 1.5
	if c == nil || !c.filled() || c.namedUnit(words.Span).Name != "" || c.units != nil || c.inMinutesAndSeconds() {
		return
	}
	var minutes []float64
	for _, content := range c.sample {
		if _, word := cell.CutUnit(content); word == "" {
			x, _ := cell.Minutes(content, cell.MarkOf(content), 1) // a fault is reported with its row
			minutes = append(minutes, x)
		}
	}
	slices.Sort(minutes)
	units := slices.DeleteFunc(c.unitsIn(words.Span), func(u words.Unit) bool { return u == minute })
	switch {
	case len(minutes) == 0:
	case minutes[len(minutes)/2] >= long && c.mostly(cell.Numeric):
		g.doubtf(c, "is read as minutes, which makes long stops; if it is seconds, give %s", c.flag(field(c.use+" (s)")))
	case minutes[len(minutes)/2] >= long:
		g.doubtf(c, "is read as hours and minutes; if it has seconds, give %s, or if it is a time of day, %s",
			c.flag(field(c.use+" (mm:ss)")), c.flag(closeField))
	case minutes[len(minutes)-1] <= short && minutes[0] < 1 && c.mostly(cell.Numeric):
		g.doubtf(c, "is read as minutes, which makes short stops; if it is hours, give %s", c.flag(field(c.use+" (h)")))
	case len(units) > 0 && c.count(cell.Numeric) > 0:
		g.doubtf(c, "has some times in %s, and some without a unit, which are read as minutes", units[0].Name)
	}
}
