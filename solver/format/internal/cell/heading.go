package cell

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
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
		name, unit = bracketed.ReplaceAllString(name, ""), Unit(strings.Trim(match[1], " ."))
	}
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	for len(words) > 1 {
		last := words[len(words)-1]
		if Unit(last) > 0 {
			unit = Unit(last)
		} else if !slices.Contains(unitWords, last) {
			break
		}
		words = words[:len(words)-1]
	}
	return strings.Join(words, ""), unit
}
