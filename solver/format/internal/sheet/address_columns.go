package sheet

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/caravan/caravan/solver/format/internal/table"
	"github.com/caravan/caravan/solver/format/internal/words"
)

// The parts of an address, as --column spells them.
const (
	streetPart   field = "street"
	addressPart  field = "address"
	housePart    field = "house number"
	suffixPart   field = "suffix"
	postcodePart field = "postcode"
	cityPart     field = "city"
	statePart    field = "state"
	countryPart  field = "country"
	bareNumber   field = "number"
)

var addressParts = []field{
	streetPart, addressPart, suffixPart, housePart, postcodePart, cityPart, statePart, countryPart, bareNumber,
}

//go:embed addresses.txt
var addressFile string

var addressWords = sync.OnceValue(func() map[string]field {
	senses := map[string]field{}
	for line := range strings.Lines(addressFile) {
		if sense, entries, found := strings.Cut(line, ":"); found && line[0] != '#' {
			for entry := range strings.FieldsSeq(entries) {
				senses[words.Squash(entry)] = field(sense)
			}
		}
	}
	return senses
})

// addressSenses returns the senses of the listed words that make up a heading, or nil.
func addressSenses(heading string) []field {
	const longest = 60
	if len(heading) > longest {
		return nil
	}
	text := words.Squash(heading)
	from := make([][]field, len(text)+1) // the senses of the text from each letter on
	from[len(text)] = []field{}
	for start := len(text) - 1; start >= 0; start-- {
		for end := len(text); end > start && from[start] == nil; end-- {
			if sense, listed := addressWords()[text[start:end]]; listed && from[end] != nil {
				from[start] = append([]field{sense}, from[end]...)
			}
		}
	}
	return from[0]
}

// partNamed returns the part of an address that a heading names, or "".
func partNamed(heading string) field {
	senses := addressSenses(heading)
	i := slices.IndexFunc(addressParts, func(part field) bool { return slices.Contains(senses, part) })
	switch {
	case i < 0, addressParts[i] == bareNumber && len(senses) > 1: // "Customer no"
		return ""
	case len(senses) == 2 && senses[0] == streetPart && senses[1] == bareNumber && isEnglish(heading):
		return housePart
	}
	return addressParts[i]
}

// isEnglish tells "Street number", which is a number, from "Straße, Nr.", which is both.
func isEnglish(heading string) bool { return strings.HasPrefix(words.Squash(heading), "street") }

// isStreet reports whether a heading is over streets, or over whole addresses.
func isStreet(heading string) bool {
	part := partNamed(heading)
	return part == streetPart || part == addressPart
}

// addressColumns are where a table keeps each part of an address.
type addressColumns map[field][]*column

// findAddresses returns nil unless the table has streets, or the user has chosen towns or postcodes to stand for them.
func (g *grid) findAddresses() addressColumns {
	a := addressColumns{}
	for _, c := range g.columns {
		if part := partNamed(c.text); part != "" && c.stated {
			a[part] = append(a[part], c)
		}
	}
	for part, columns := range a {
		columns = preferring(columns, func(c *column) bool { return c.chosen })
		a[part] = preferring(columns, isForDelivery)
	}
	if lines := slices.Concat(a[streetPart], a[addressPart]); lines != nil {
		lines = preferring(preferring(lines, func(c *column) bool { return c.chosen }), isForDelivery)
		a[streetPart] = preferring(lines, func(c *column) bool { return partNamed(c.text) == streetPart })
	}
	if a[housePart] == nil {
		a[housePart] = slices.DeleteFunc(a[bareNumber], func(c *column) bool { return !g.numbersHouses(c, a[streetPart]) })
	}
	delete(a, addressPart)
	delete(a, bareNumber)
	chosen := slices.ContainsFunc(slices.Concat(a[postcodePart], a[cityPart]), func(c *column) bool { return c.chosen })
	if a[streetPart] == nil && !chosen {
		return nil
	}
	return a
}

func isForDelivery(c *column) bool { return slices.Contains(addressSenses(c.text), "delivery") }

// preferring returns the columns of which something holds, or else all.
func preferring(columns []*column, holds func(*column) bool) []*column {
	if !slices.ContainsFunc(columns, holds) {
		return columns
	}
	return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return !holds(c) })
}

// numbersHouses reports whether a column of numbers stands beside streets that have none, and does not count the rows.
func (g *grid) numbersHouses(c *column, streets []*column) bool {
	if len(streets) != 1 || c.chosen {
		return false
	}
	street, numbered, rising := streets[0], 0, true
	for i, row := range g.rows {
		if strings.ContainsAny(street.in(row), "0123456789") {
			numbered++
		}
		if i > 0 {
			above, errAbove := strconv.Atoi(c.in(g.rows[i-1]))
			own, err := strconv.Atoi(c.in(row))
			rising = rising && (errAbove != nil || err != nil || own > above)
		}
	}
	return 2*numbered < len(g.rows) && (c.index == street.index+1 || c.index == street.index-1 && !rising)
}

// rivals returns two columns that give the same part of an address, and are not its numbered lines; or nil.
func (a addressColumns) rivals() []*column {
	for _, part := range []field{streetPart, housePart, postcodePart, countryPart} {
		if c := a[part]; len(c) > 1 && !c[1].chosen && c[0].heading.Number == c[1].heading.Number {
			return c[:2]
		}
	}
	return nil
}

func (a addressColumns) all() (columns []*column) {
	for _, part := range addressParts {
		columns = append(columns, a[part]...)
	}
	return columns
}

// text returns a row's address on one line, or "" if it has only a state or a country.
func (a addressColumns) text(row table.Row) string {
	cells := func(separator string, parts ...field) string {
		var filled []string
		for _, part := range parts {
			for _, c := range a[part] {
				if content := c.in(row); !isDash(content) {
					filled = append(filled, strings.ReplaceAll(content, "\n", ", "))
				}
			}
		}
		return strings.Join(filled, separator)
	}
	street, house := cells(", ", streetPart), cells(" ", housePart, suffixPart)
	if len(a[housePart]) > 0 && len(a[streetPart]) > 0 && a[housePart][0].index < a[streetPart][0].index {
		street, house = house, street
	}
	text := strings.TrimSpace(street + " " + house)
	_, beyond, _ := strings.Cut(text, ",")
	for _, more := range []string{cells(" ", postcodePart), cells(", ", cityPart)} {
		if !strings.Contains(words.Squash(beyond), words.Squash(more)) { // the address may be whole already
			text += ", " + more
		}
	}
	if region := cells(", ", statePart, countryPart); text != "" && !strings.HasSuffix(text, region) {
		text += ", " + region
	}
	return strings.Trim(strings.Join(strings.Fields(text), " "), ", ")
}
