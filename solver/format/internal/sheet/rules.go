package sheet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
	"github.com/caravan/caravan/solver/vrp"
)

// The fields of the further rules in a table of stops. Their headings are in rules.txt.
const (
	shipmentField    field = "shipment"
	maxRideField     field = "max ride"
	releaseField     field = "release"
	lateCostField    field = "late cost"
	maxLateField     field = "max late"
	firstOrLastField field = "first or last"
	sameVehicleField field = "same vehicle"
	oneOfField       field = "one of"
	goodsField       field = "goods"
	notWithField     field = "not with"
	backhaulsField   field = "backhauls"
	lockedToField    field = "locked to"
	lockField        field = "lock"
	sequenceField    field = "sequence"
	handoverField    field = "handover cost"
)

// A stopRule is a field that a column gives if its heading says so and it suits.
type stopRule struct {
	field  field
	suits  func(*stopTable, *column) bool
	effect string // for a note, if the column asks for anything by itself
}

// stopRules are in the order in which they take columns. That of shipments is taken once the loads are known.
var stopRules = []stopRule{
	{maxRideField, holding(spans), ""},
	{releaseField, holding(times), "says when goods are ready at the depot"},
	{lateCostField, holding(cell.Numeric | cell.Money), "lets stops be served late, at a price"},
	{maxLateField, holding(spans), ""},
	{firstOrLastField, func(_ *stopTable, c *column) bool { return mostlyMean(c, vrp.First, vrp.Last) },
		"makes stops the first or the last of their routes"},
	{sameVehicleField, hasKeys, "keeps stops on one vehicle"},
	{oneOfField, hasKeys, "makes groups, of which one stop each is served"},
	{notWithField, (*stopTable).hasGoods, "keeps goods apart"},
	{goodsField, beside(notWithField), ""},
	{backhaulsField, func(_ *stopTable, c *column) bool { return mostlyMean(c, backhaulRules...) }, ""},
	{lockedToField, (*stopTable).namesVehicles, "locks stops to vehicles"},
	{lockField, func(t *stopTable, c *column) bool { return t.fleet != nil && mostlyMean(c, holds...) }, ""},
	{sequenceField, beside(lockField), ""},
	{handoverField, beside(lockedToField), ""},
}

var backhaulRules = []vrp.Backhauls{vrp.MixedIn, vrp.AfterDeliveries, vrp.NeverAlone}

func holding(kinds cell.Kind) func(*stopTable, *column) bool {
	return func(_ *stopTable, c *column) bool { return !c.filled() || c.mostly(kinds) }
}

func beside(f field) func(*stopTable, *column) bool {
	return func(t *stopTable, _ *column) bool { return t.rules[f] != nil }
}

// findRules takes the columns of the further rules, before any other field may.
func (t *stopTable) findRules() {
	t.rules = map[field]*column{}
	if t.skipsRules || t.plain {
		return
	}
	for _, r := range stopRules {
		c := t.takeRule(stopPhrases(), r.field, func(c *column) bool { return c.chosen || r.suits(t, c) })
		if t.rules[r.field] = c; c != nil && c.filled() && r.effect != "" && c.doubt == "" {
			t.Problem.Notef("the column %s %s; to keep it as a note, give %s", c, r.effect, c.flag(noteField))
		}
	}
	t.rules[shipmentField] = t.takeRule(stopPhrases(), shipmentField, func(c *column) bool { return c.chosen })
	t.takeSpan(t.rules[maxRideField], string(maxRideField))
	t.takeSpan(t.rules[maxLateField], string(maxLateField))
	if c := t.rules[releaseField]; c != nil {
		c.unit = c.timeUnit()
	}
	if c := t.rules[lateCostField]; c != nil {
		c.unit = cmp.Or(c.namedUnit(words.Span), minute)
	}
}

// isWorded reports whether a column has names, in which a point or a comma shows no notation of numbers.
func isWorded(c *column) bool {
	worded := []field{shipmentField, sameVehicleField, oneOfField, goodsField, notWithField, lockedToField}
	return slices.Contains(worded, c.field)
}

// terms reads the further rules that a stop asks for on its own.
func (t *stopTable) terms(row table.Row) (terms problem.Terms) {
	release, price := t.rules[releaseField], t.rules[lateCostField]
	terms.Release, terms.MaxLate = t.time(row, release, release.in(row)), t.limit(row, t.rules[maxLateField])
	if price != nil {
		terms.LatePrice = t.money(row, price) / price.unit.Size
	}
	if c := t.rules[maxLateField]; terms.MaxLate == 0 && startsWithDigit(c.in(row)) {
		terms.LatePrice = 0 // it may not be late at all
	}
	terms.Position, _ = choose(&t.grid, row, t.rules[firstOrLastField], vrp.First, vrp.Last)
	terms.Goods = keyOf(t.rules[goodsField].in(row))
	return terms
}

// limit reads a length of time, which is 0 if the cell sets no limit.
func (g *grid) limit(row table.Row, c *column) float64 {
	if cell.Blank(c.in(row)) {
		return 0
	}
	return g.minutes(row, c)
}

// choose reads a cell that names one of some choices, if it is not blank.
func choose[T interface{ String() string }](g *grid, row table.Row, c *column, choices ...T) (choice T, found bool) {
	content := c.in(row)
	if cell.Blank(content) || words.Lookup(content).Is("no") {
		return choice, false
	}
	if choice, found = meaning(content, choices...); !found {
		var names []string
		for _, choice := range choices {
			names = append(names, choice.String())
		}
		g.check(row, c, fmt.Errorf("is none of %s", phrase.QuoteAll(names)))
	}
	return choice, found
}

// readBackhauls takes the day's one rule for backhauls from whichever rows state it.
func (t *stopTable) readBackhauls() {
	c, first := t.rules[backhaulsField], 0
	for i := 0; c != nil && i < len(t.rows); i++ {
		switch rule, found := choose(&t.grid, t.rows[i], c, backhaulRules...); {
		case !found:
		case first == 0:
			t.Problem.Instance.Backhauls, first = rule, t.rows[i].Line
		case rule != t.Problem.Instance.Backhauls:
			t.src.Failf(t.rows[i].Line, "%s under %s is not what line %d has; one rule holds for the whole day",
				phrase.Quote(c.in(t.rows[i])), c, first)
			return
		}
	}
}

// likeRule returns the further rule that a note's heading seems to ask for, or "".
func likeRule(c *column) field {
	for _, f := range []field{
		maxRideField, releaseField, lateCostField, maxLateField, sameVehicleField, oneOfField, notWithField, lockedToField,
		handoverField,
	} {
		if s, says := stopPhrases().says(c.label, f); says && !s.unsure || !says && stopPhrases().mentions(c.heading, f) {
			return f
		}
	}
	return ""
}
