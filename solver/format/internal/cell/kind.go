package cell

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/caravan/caravan/solver/format/internal/words"
)

// A Kind is a set of things that a cell may be.
type Kind uint32

// The kinds.
const (
	Numeric    Kind = 1 << iota // 12.5
	Clock                       // 8:30
	Ranges                      // 8:00-12:00
	BareRanges                  // 8-12
	Date                        // 17/05/2031
	Stamp                       // 17/05/2031 08:30, which is a time that cannot be read
	Span                        // 15 min, 0:15
	Amount                      // 12 kg
	Counted                     // 12 rolls, of a unit that is not known
	Money                       // €12
	Pair                        // 10, 20
	Place                       // 52.0907, 5.1214
	Degrees                     // 52.0907, 52°05'N
	Flag                        // yes
	Role                        // depot, pickup
	Text                        // anything without a digit
)

var (
	date = regexp.MustCompile(`^(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d\d){1,2})` +
		`([T ,]+\d\d?[:h.]\d\d.*)?$`)
	fineDigits = regexp.MustCompile(`[.,]\d{3}|°`)
)

// KindOf returns all that a cell may be.
func KindOf(s string, in words.Languages) (kind Kind) {
	const longest = 400 // a link to a map
	if _, err := Number(s, 0); !errors.Is(err, ErrNotNumber) {
		return kindOfNumber(s)
	} else if len(s) > longest {
		return Text
	} else if !strings.ContainsFunc(s, unicode.IsDigit) {
		return kindOfWord(s)
	}
	if kind = kindOfTime(s); kind&^(Span|BareRanges) != 0 {
		return kind
	}
	return kind | kindOfAmount(s) | kindOfPlace(s, in)
}

func kindOfNumber(s string) Kind {
	if degrees, _, err := Angle(s, 0); err == nil && math.Abs(degrees) <= 180 && fineDigits.MatchString(s) {
		return Numeric | Degrees
	} else if s == "1" {
		return Numeric | Flag
	}
	return Numeric
}

func kindOfWord(s string) Kind {
	kind := Text
	switch word := words.Last(s); {
	case word.Is("yes", "no"):
		kind |= Flag
	case word.Is("noon"):
		return Clock
	}
	if fits, whole := roles.Match(words.Parse(s)); fits && whole {
		kind |= Role
	}
	return kind
}

var roles = words.NewPattern("depot|origin|delivery|pickup|loading|unloading|unclear|customer|stop", "main order")

func kindOfTime(s string) (kind Kind) {
	const longestStay = 4 * 60
	if t, err := ParseTime(s, Point); err == nil && t.Clock {
		kind = Clock
	} else if match := date.FindStringSubmatch(s); match != nil && match[1] == "" {
		return Date
	} else if kind = kindOfRanges(s); kind == 0 && match != nil {
		return Stamp
	}
	if minutes, err := Minutes(s, Point, 1); err == nil && (kind == 0 || minutes < longestStay) {
		kind |= Span
	}
	return kind
}

func kindOfRanges(s string) Kind {
	windows, err := Windows(s)
	if err != nil || len(windows) == 0 {
		return 0
	}
	kind := Ranges
	for _, w := range windows {
		opens, early := kindOfEnd(w.Opens)
		closes, late := kindOfEnd(w.Closes)
		switch {
		case opens == 0 || closes == 0:
			return 0
		case (opens|closes)&Clock != 0:
		case early >= late || w.Opens == "":
			return 0
		case !isRoundClock(w.Opens) || !isRoundClock(w.Closes):
			kind = BareRanges
		}
	}
	return kind
}

func kindOfEnd(s string) (Kind, float64) {
	if s == "" {
		return Text, 0
	}
	if x, err := Number(s, MarkOf(s)|Point); err == nil {
		return Numeric, x
	} else if t, err := ParseTime(s, Point); err == nil && t.Clock {
		return Clock, t.Value
	}
	return 0, 0
}

// isRoundClock tells the ends of "0800-1230" from those of a postcode or a telephone number.
func isRoundClock(s string) bool {
	t, ok := Colonless(s)
	return ok && int(t.Value)%15 == 0
}

func kindOfAmount(s string) Kind {
	if bare := WithoutCurrency(s); bare != s {
		if _, err := Number(bare, Point); err == nil {
			return Money
		}
	}
	number, unit := CutUnit(s)
	if _, err := Number(number, Point); err != nil {
		return 0
	} else if word := words.Last(unit); word.Unit(words.Loads...).Name != "" {
		return Amount
	} else if !word.Known() && !strings.ContainsFunc(unit, unicode.IsDigit) && !strings.Contains(unit, " ") {
		return Counted
	}
	return 0
}

func kindOfPlace(s string, in words.Languages) Kind {
	if _, axis, err := Angle(s, in); (err == nil || errors.Is(err, ErrEastOrWest)) && fineDigits.MatchString(s) ||
		err == nil && axis != 0 && strings.ContainsAny(s, " :") {
		return Degrees
	}
	switch p, err := ParsePosition(s, in); {
	case errors.Is(err, ErrEastOrWest):
		return Pair | Place
	case err != nil:
		return 0
	case p.Ordered || len(fineDigits.FindAllString(s, 2)) == 2 && max(math.Abs(p.First), math.Abs(p.Second)) <= 180:
		return Pair | Place
	}
	return Pair
}

// WithoutCurrency returns "12" for "€ 12" or "12 EUR".
func WithoutCurrency(s string) string {
	if s == "" || isDigit(s[0]) && isDigit(s[len(s)-1]) {
		return s
	}
	s = strings.TrimFunc(strings.TrimPrefix(s, "R$"), func(r rune) bool {
		return unicode.Is(unicode.Sc, r) || unicode.IsSpace(r)
	})
	if parts := strings.Fields(s); len(parts) > 1 {
		isCurrency := func(part string) bool { return !isDigit(part[0]) && words.Lookup(part).Is("money") }
		return strings.Join(slices.DeleteFunc(parts, isCurrency), " ")
	}
	return s
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// Blank reports whether a cell is empty, or says that there is nothing or no limit, as "-" and "any time" do.
func Blank(s string) bool {
	if s == "" || isDigit(s[0]) && !strings.HasPrefix(s, "24/") {
		return s == ""
	}
	return strings.Trim(s, "-–—/∞") == "" || words.Lookup(s).Is("always")
}
