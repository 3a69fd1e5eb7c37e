package cell

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/caravan/caravan/solver/format/internal/words"
)

var (
	bracketed = regexp.MustCompile(`\s*[(\[]([^)\]]*)[)\]]`)
	unitWords = []string{"in", "kg", "lb", "lbs", "deg", "degrees", "km"}
)

// Heading returns a column's name in small letters and digits alone, and the minutes in the unit of time that it names,
// or 0: "Service Time (h)" is "servicetime" and 60.
func Heading(name string) (key string, unit float64) {
	name = strings.ToLower(name)
	if match := bracketed.FindStringSubmatch(name); match != nil {
		name, unit = bracketed.ReplaceAllString(name, ""), words.Parse(match[1]).Unit(words.Span).Size
	}
	parts := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	for len(parts) > 1 {
		last := parts[len(parts)-1]
		if Unit(last) > 0 {
			unit = Unit(last)
		} else if !slices.Contains(unitWords, last) {
			break
		}
		parts = parts[:len(parts)-1]
	}
	return strings.Join(parts, ""), unit
}
