package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// A column is a heading, what the cells below it look like, and what is made of it. A nil column is one that the table
// does not have: its cells are empty.
type column struct {
	index int
	name  string // as typed, but never empty and never that of another column
	label
	look
	claim
	chosen   bool            // the label is the user's, from --column
	typed    words.Heading   // what the label was before that
	use      string          // the field that it gives, as --column spells it, or "" for a note
	unit     words.Unit      // of its bare numbers
	measures []words.Measure // of the units that may stand in its cells
	mixed    bool            // its cells have several units, and its heading none
	units    *column         // that has the unit of each of its numbers, or nil
	doubt    string          // the first warning about it
}

// A label is the text by which a column is known.
type label struct {
	text    string
	key     string // as [cell.Heading] spells it
	heading words.Heading
}

func newLabel(text string) label {
	key, _ := cell.Heading(text)
	return label{text, key, words.Parse(text)}
}

func (c *column) in(row table.Row) string {
	if c == nil {
		return ""
	}
	return row.Cell(c.index)
}

// String quotes the column's name.
func (c *column) String() string { return phrase.Quote(c.name) }

// flag returns the flag that would make the column give a field.
func (c *column) flag(f field) string { return "--column " + phrase.Quote(string(f)+"="+c.name) }

func namesOf(columns []*column) string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.name
	}
	return phrase.QuoteHeadings(names)
}

// newColumns returns a column for each heading, and for each cell beyond the last. A row of units adds to the headings.
func newColumns(header, units table.Row, rows []table.Row) []*column {
	width := len(header.Cells)
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	columns, headings, taken := make([]*column, width), make([]words.Heading, width), map[string]bool{}
	for i := range columns {
		name, text := header.Cell(i), header.Cell(i)
		for name == "" || taken[name] {
			name = strings.TrimSpace(fmt.Sprintf("%s (column %d)", name, i+1))
		}
		if unit := units.Cell(i); unit != "" {
			text += " (" + strings.Trim(unit, "()[]") + ")"
		}
		columns[i], taken[name] = &column{index: i, name: name, label: newLabel(text)}, true
		headings[i] = columns[i].heading
	}
	survey(columns, rows, words.LanguagesOf(headings))
	return columns
}

// A look is what a column's cells show. The zero look is that of an empty column, which may be anything.
type look struct {
	stated bool        // it has anything in it, even a limit of 0
	sample []string    // the first cells that are neither blank nor 0
	kinds  []cell.Kind // of each of those
	tongue words.Languages
}

func survey(columns []*column, rows []table.Row, tongue words.Languages) {
	const mostInColumn, mostInTable = 100, 20_000
	size := max(1, min(mostInColumn, mostInTable/max(1, len(columns))))
	for _, row := range rows {
		for i, content := range row.Cells {
			if c := columns[i]; content != "" && len(c.sample) < size {
				c.note(content, tongue)
			}
		}
	}
}

func (l *look) note(content string, tongue words.Languages) {
	l.stated, l.tongue = true, tongue
	if strings.Trim(content, "0.,:") != "" && !cell.Blank(content) {
		l.sample, l.kinds = append(l.sample, content), append(l.kinds, cell.KindOf(content, tongue))
	}
}

// filled reports whether the column asks for anything.
func (l *look) filled() bool { return len(l.sample) > 0 }

func (l *look) count(kinds cell.Kind) (n int) {
	for _, kind := range l.kinds {
		if kind&kinds != 0 {
			n++
		}
	}
	return n
}

// mostly reports whether more than half of the cells are of some kinds, so that a slip does not hide what they are.
func (l *look) mostly(kinds cell.Kind) bool { return 2*l.count(kinds) > len(l.kinds) }

// only reports whether no cell is of any other kind.
func (l *look) only(kinds cell.Kind) bool { return l.count(kinds) == len(l.kinds) }

// constant reports whether the column has one value throughout.
func (l *look) constant() bool {
	return !slices.ContainsFunc(l.sample, func(content string) bool { return content != l.sample[0] })
}

// wholes returns the cells in order of size, if they are different whole numbers and enough to show a pattern.
func (l *look) wholes(least int) (numbers []int) {
	for _, content := range l.sample {
		if n, err := strconv.Atoi(content); err == nil {
			numbers = append(numbers, n)
		}
	}
	slices.Sort(numbers)
	if numbers = slices.Compact(numbers); len(numbers) < max(least, len(l.sample)) {
		return nil
	}
	return numbers
}

// coded reports whether the cells are long numbers that lie close together or are not round, as those of orders are.
func (l *look) coded() bool {
	const long = 10_000
	numbers := l.wholes(3)
	return numbers != nil && numbers[0] >= long && numbers[len(numbers)-1] < 10*numbers[0] &&
		slices.ContainsFunc(numbers, func(n int) bool { return n%10 != 0 })
}

// serial reports whether the cells are coded, or count up by one.
func (l *look) serial() bool {
	numbers := l.wholes(4)
	return l.coded() || numbers != nil && numbers[len(numbers)-1]-numbers[0] == len(numbers)-1
}

// unitsIn returns the units that stand after the numbers, the commonest first.
func (l *look) unitsIn(measures ...words.Measure) []words.Unit {
	var names []string
	for _, content := range l.sample {
		if _, word := cell.CutUnit(content); word != "" {
			names = append(names, word)
		}
	}
	return commonest(names, measures)
}

// mostlySay reports whether more than half of the cells are a word with any of some senses.
func (l *look) mostlySay(senses ...string) bool {
	if !l.mostly(cell.Text) && l.count(cell.Numeric) > 0 {
		return false
	}
	others := slices.DeleteFunc(slices.Clone(l.sample), func(s string) bool { return words.Last(s).Is(senses...) })
	return 2*len(others) < len(l.sample)
}
