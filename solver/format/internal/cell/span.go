package cell

import (
	"errors"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caravan/caravan/solver/format/internal/words"
)

// ErrNotDuration completes a sentence that starts with the text.
var ErrNotDuration = errors.New("is not a length of time; write minutes, or hours and minutes as 0:15")

var (
	stopwatch = regexp.MustCompile(`^(\d{1,4})(?::| ?[hu] ?)([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?(\pL+)\.?)?$`)
	spanPart  = regexp.MustCompile(`^([\d.,]+) ?(\pL+|['′])\.?,? ?`)
)

// Minutes reads a length of time: a number of units of so many minutes each, "0:15", "1h30", "0:15:30", "15 min" or
// "1 hr 15 min".
func Minutes(s string, mark Mark, unit float64) (float64, error) {
	if x, err := Number(s, mark); !errors.Is(err, ErrNotNumber) {
		return x * unit, err
	}
	if match := stopwatch.FindStringSubmatch(s); match != nil && (match[4] == "" || Unit(match[4]) > 0) {
		minutes := 60*digits(match[1]) + digits(match[2]) + digits(match[3])/60
		if Unit(match[4]) == 1 && match[3] == "" && strings.Contains(s, ":") && minutes >= 60 { // "5:30 min"
			return minutes / 60, nil
		}
		return minutes, nil
	}
	return sumOfParts(s, mark)
}

func sumOfParts(s string, mark Mark) (minutes float64, err error) {
	for more := true; more && err == nil; more = s != "" {
		match := spanPart.FindStringSubmatch(s)
		if match == nil || Unit(match[2]) == 0 {
			return 0, ErrNotDuration
		}
		var x float64
		x, err = Number(match[1], mark)
		minutes, s = minutes+x*Unit(match[2]), s[len(match[0]):]
	}
	return minutes, err
}

// Unit returns the minutes in a unit of time, or 0 if the word is none.
func Unit(word string) float64 {
	if word == "'" || word == "′" {
		return 1
	}
	return words.Lookup(word).Unit(words.Span).Size
}

// CutUnit parts "12,5 kg" into its number and its unit. A text that has no letter after a number is returned whole.
func CutUnit(s string) (number, unit string) {
	for i := range len(s) {
		if c := s[i]; c < 'A' {
			continue
		}
		if r, _ := utf8.DecodeRuneInString(s[i:]); unicode.IsLetter(r) {
			if _, exponent := plain(s); i == 0 || exponent {
				break
			}
			return strings.TrimSpace(s[:i]), s[i:]
		}
	}
	return s, ""
}
