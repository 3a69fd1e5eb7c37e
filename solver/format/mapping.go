package format

import (
	"errors"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/format/internal/sheet"
)

// A Mapping says which column of a table gives which field. That of a [Problem] may be edited, and given back in
// [Options].
type Mapping struct {
	Columns []Column
}

// A Column is a heading, and what is made of the cells below it.
type Column struct {
	// Table is "stops" or "fleet". In an option it may be empty, for whichever has the heading and can have the field.
	Table string
	// Heading is as the table has it. One that is empty or repeated ends in its place, as in "(column 3)".
	Heading string
	// Field is a heading that Caravan knows, such as "lat", "weight" or "open 2"; or "note".
	Field string
	// Unit is that of the column's bare numbers, such as "kg" or "min", or empty.
	Unit string
	// Doubt is the first warning about the column, or empty. It means nothing in an option.
	Doubt string
}

// Add adds a column that is written as FIELD=HEADING. The field may start with "stops." or "fleet.".
func (m *Mapping) Add(choice string) error {
	field, heading, _ := strings.Cut(choice, "=")
	c := Column{Field: strings.TrimSpace(field), Heading: strings.TrimSpace(heading)}
	if table, own, found := strings.Cut(c.Field, "."); found && (table == "stops" || table == "fleet") {
		c.Table, c.Field = table, own
	}
	if c.Field == "" || c.Heading == "" {
		return errors.New(`it must be FIELD=HEADING, such as "open=Delivery from"`)
	}
	m.Columns = append(m.Columns, c)
	return nil
}

func (m *Mapping) choices() *sheet.Choices {
	var columns []problem.Column
	for i := 0; m != nil && i < len(m.Columns); i++ {
		columns = append(columns, problem.Column(m.Columns[i]))
	}
	return sheet.NewChoices(columns)
}

func newMapping(columns []problem.Column) (m Mapping) {
	for _, c := range columns {
		m.Columns = append(m.Columns, Column(c))
	}
	return m
}
