// Package cell reads numbers and times as people type them.
package cell

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// Why a text could not be read. Each completes a sentence that starts with the text.
var (
	ErrNotNumber = errors.New("is not a number")
	ErrAmbiguous = errors.New("may have a decimal mark or a thousands mark; " +
		"write it without the thousands mark, or with one more decimal")
)

// A Mark is a set of decimal marks. It says what "1.234" and "1,234" mean only if it holds exactly one.
type Mark uint8

// The decimal marks.
const (
	Point Mark = 1 << iota
	Comma
)

var (
	grouped  = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+)$`)
	typeset  = strings.NewReplacer("\u2212", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2019", "'")
	ungroups = strings.NewReplacer(",", "", ".", "", " ", "", "'", "")
)

// MarkOf returns the decimal mark that a number proves its writer to use, if any.
func MarkOf(s string) Mark {
	if !strings.ContainsAny(s, ".,") {
		return 0
	}
	_, withPoint := parse(s, '.')
	_, withComma := parse(s, ',')
	switch {
	case withPoint == withComma:
		return 0
	case withPoint:
		return Point
	}
	return Comma
}

// Number reads a finite number with either decimal mark, and any thousands marks. The writer's mark settles a number
// that can be read both ways.
func Number(s string, mark Mark) (float64, error) {
	if mark == Point || !strings.Contains(s, ".") {
		if x, ok := plain(s); ok {
			return x, nil
		}
	}
	point, withPoint := parse(s, '.')
	comma, withComma := parse(s, ',')
	switch {
	case withPoint && (!withComma || mark == Point || point == comma):
		return point, nil
	case withComma && (!withPoint || mark == Comma):
		return comma, nil
	case withPoint:
		return 0, ErrAmbiguous
	}
	return 0, ErrNotNumber
}

// parse reads a number on the assumption of one decimal mark.
func parse(s string, mark byte) (float64, bool) {
	whole, fraction, hasFraction := strings.Cut(typed(s), string(mark))
	if strings.ContainsAny(whole, "., '") {
		if !grouped.MatchString(whole) {
			return 0, false
		}
		whole = ungroups.Replace(whole)
	}
	if hasFraction {
		whole += "." + fraction
	}
	return plain(whole)
}

// typed turns a typesetter's minus, spaces and full-width digits into those of a keyboard.
func typed(s string) string { return width.Fold.String(typeset.Replace(s)) }

// plain is ParseFloat without its hexadecimals, underscores, infinities and NaN.
func plain(s string) (float64, bool) {
	for i := range len(s) {
		if c := s[i]; (c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil && !math.IsInf(x, 0)
}

// WithMinus returns "-1.5" for the "(1.5)" and the "1.5-" of ledgers.
func WithMinus(s string) string {
	switch last := len(s) - 1; {
	case last > 1 && s[0] == '(' && s[last] == ')':
		return "-" + s[1:last]
	case last > 0 && s[last] == '-':
		return "-" + s[:last]
	}
	return s
}
