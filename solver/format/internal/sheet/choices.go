package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// Choices are the fields that the user has given to columns, in the table of stops or in that of vehicles.
type Choices struct {
	list     []*choice
	headings []string // of all the tables that have been read
}

type choice struct {
	problem.Column
	found, used bool
}

// NewChoices returns nil if there are none.
func NewChoices(columns []problem.Column) *Choices {
	if len(columns) == 0 {
		return nil
	}
	choices := &Choices{}
	for _, c := range columns {
		choices.list = append(choices.list, &choice{Column: c})
	}
	return choices
}

// find returns the last choice for a heading, as it is typed or else much the same.
func (cs *Choices) find(v *vocabulary, heading string) (found *choice) {
	for i := 0; cs != nil && i < len(cs.list); i++ {
		c := cs.list[i]
		alike := squashed(heading) != "" && squashed(c.Heading) == squashed(heading) &&
			!slices.Contains(cs.headings, c.Heading)
		if (c.Heading == heading || alike) && c.suits(v) {
			found = c
		}
	}
	return found
}

// suits reports whether a choice may be meant for a table. A field that neither table knows may name a load in both.
func (c *choice) suits(v *vocabulary) bool {
	l := newLabel(c.Field)
	if c.Table != "" {
		return c.Table == v.table
	}
	if stopWords.isRule(l) || fleetWords.isRule(l) {
		return v.isRule(l)
	}
	return v.fieldOf(l) != "" || stopWords.fieldOf(l) == "" && fleetWords.fieldOf(l) == ""
}

// apply gives each chosen column its field for a label. It keeps its own unit, unless the choice names one.
func (cs *Choices) apply(v *vocabulary, columns []*column) {
	if cs == nil {
		return
	}
	for _, c := range columns {
		cs.headings = append(cs.headings, c.name)
	}
	for _, c := range columns {
		chosen := cs.find(v, c.name)
		if chosen == nil {
			continue
		}
		text := chosen.Field
		if chosen.Unit != "" {
			text += " (" + chosen.Unit + ")"
		}
		c.typed, c.label, c.chosen, chosen.found = c.heading, newLabel(text), true, true
	}
}

// account records which choices a table has followed.
func (cs *Choices) account(v *vocabulary, columns []*column) {
	for _, c := range columns {
		if chosen := cs.find(v, c.name); chosen != nil && (c.use != "" || c.field != "") {
			chosen.used = true
		}
	}
}

// Unmet says what is wrong with each choice that no table has followed.
func (cs *Choices) Unmet() (faults []string) {
	for i := 0; cs != nil && i < len(cs.list); i++ {
		c := cs.list[i]
		flag := "--column " + phrase.Quote(strings.TrimPrefix(c.Table+"."+c.Field, ".")+"="+c.Heading)
		switch {
		case c.used:
		case cs.headings == nil:
			faults = append(faults, flag+" is for a table, and there is none")
		case c.found:
			faults = append(faults, flag+" names no field; a stop has id, type, lat, lon, x, y, position, demand, weight, "+
				"volume, pickup, open, close, window, service, setup, skills, priority and prize, those of the further "+
				"rules and of an address, or a note")
		case slices.ContainsFunc(cs.list[i+1:], func(later *choice) bool { return later.Heading == c.Heading }):
			faults = append(faults, flag+" is not the only one for its heading; leave one out")
		case slices.Contains(cs.headings, c.Heading):
			faults = append(faults, flag+" names a field that the table with this heading cannot have")
		case slices.Contains(cs.headings, c.Field):
			faults = append(faults, flag+" is the wrong way round; it must be FIELD=HEADING")
		default:
			faults = append(faults, fmt.Sprintf("%s names no column; there are %s", flag, phrase.QuoteHeadings(cs.headings)))
		}
	}
	return faults
}

// namedUnit returns the unit of some measures that a column's label names, or else its own heading.
func (c *column) namedUnit(measures ...words.Measure) words.Unit {
	if unit := c.heading.Unit(measures...); unit.Name != "" {
		return unit
	}
	return c.typed.Unit(measures...)
}

// tell gives a problem the mapping of a table's columns, and a note of it.
func (g *grid) tell(p *problem.Problem, v *vocabulary) {
	var read []string
	for _, c := range g.columns {
		use, unit := c.use, c.unit.Name
		switch {
		case use != "":
			read = append(read, c.reading())
		case !c.stated && c.text == "":
			continue
		default:
			use, unit = string(noteField), ""
		}
		p.Mapping = append(p.Mapping, problem.Column{Table: v.table, Heading: c.name, Field: use, Unit: unit, Doubt: c.doubt})
	}
	g.told = true
	p.Notef("columns of the %s: %s", v.table, strings.Join(read, ", "))
}

func (c *column) reading() string {
	reading := c.use
	if c.unit.Name != "" && c.unit.Name != c.use {
		reading += " (" + c.unit.Name + ")"
	}
	if !strings.EqualFold(c.name, c.use) {
		reading += " from " + c.String()
	}
	return reading
}
