package cell

import (
	"errors"
	"regexp"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/words"
)

// Why a text is no position. Each completes a sentence that starts with the text.
var (
	ErrNotAngle    = errors.New(`is not a number of degrees, such as 52.0907 or 52°05'26.5"N`)
	ErrNotPosition = errors.New(`is not a position, such as "52.0907, 5.1214"`)
	ErrEastOrWest  = errors.New("may be east or west; write E or W")
)

// An Axis is what a compass letter says that an angle is.
type Axis uint8

// The axes. The zero Axis is not known.
const (
	Latitude Axis = iota + 1
	Longitude
)

const decimal = `(\d+(?:[.,]\d+)?)`

var (
	// angle matches a compass letter, a sign, degrees, minutes, seconds and a compass letter.
	angle = regexp.MustCompile(`^(\pL*)\.? ?([-+]?)` + decimal +
		`(?:(?: ?[°:] ?| )` + decimal + `(?:(?: ?[':] ?| )` + decimal + ` ?"?| ?')?| ?°)? ?(\pL*)\.?$`)
	angleSigns = strings.NewReplacer("''", `"`, "″", `"`, "”", `"`, "′", "'", "´", "'", "º", "°", "˚", "°")
	wktPoint   = regexp.MustCompile(`(?i)^(?:SRID=\d+;)?POINT ?Z? ?\( ?([^ ,]+),? +([^ )]+)(?: [^ )]+)? ?\)$`)
	mapLink    = regexp.MustCompile(`(?i)^(?:geo:|https?://.*?(?:@|[?&](?:q|query|ll|destination)=))` +
		`(-?[\d.]+)(?:,|%2C)\+?(-?[\d.]+)`)
	// mapPin is the place itself in a link whose @ gives only the middle of the map.
	mapPin = regexp.MustCompile(`^https?://.*!3d(-?[\d.]+)!4d(-?[\d.]+)`)
)

// Angle reads degrees, which may have minutes, seconds and a compass letter. The languages say what "O" stands for.
func Angle(s string, in words.Languages) (float64, Axis, error) {
	// Degrees have no thousands, so either mark is the decimal one.
	if degrees, ok := plain(strings.Replace(s, ",", ".", 1)); ok {
		return degrees, 0, nil
	}
	match := angle.FindStringSubmatch(angleSigns.Replace(typed(s)))
	if match == nil {
		return 0, 0, ErrNotAngle
	}
	letter, negative, minutes, seconds := match[1]+match[6], match[2] == "-", digits(match[4]), digits(match[5])
	early := match[4] != "" && strings.ContainsAny(match[3], ".,") || match[5] != "" && strings.ContainsAny(match[4], ".,")
	if early || minutes >= 60 || seconds > 60 || match[1] != "" && match[6] != "" {
		return 0, 0, ErrNotAngle
	}
	sign, axis, err := compass(letter, in)
	if negative && sign > 0 && axis != 0 {
		return 0, 0, ErrNotAngle
	} else if negative {
		sign = -1
	}
	return sign * (digits(match[3]) + minutes/60 + seconds/3600), axis, err
}

func compass(letter string, in words.Languages) (sign float64, axis Axis, err error) {
	word := words.Lookup(letter)
	east, west := word.Is("east"), word.Is("west")
	if east && west {
		east, west = word.IsIn(in, "east"), word.IsIn(in, "west")
		if east == west {
			return 0, 0, ErrEastOrWest
		}
	}
	switch {
	case letter == "":
		return 1, 0, nil
	case word.Is("north"):
		return 1, Latitude, nil
	case word.Is("south"):
		return -1, Latitude, nil
	case east:
		return 1, Longitude, nil
	case west:
		return -1, Longitude, nil
	}
	return 0, 0, ErrNotAngle
}

// A Position is two coordinates. If Ordered, the text itself says that the first is the latitude, or y.
type Position struct {
	First, Second float64
	Ordered       bool
}

// ParsePosition reads two angles, a WKT point, or a link to a web map.
func ParsePosition(s string, in words.Languages) (Position, error) {
	for _, form := range []*regexp.Regexp{wktPoint, mapPin, mapLink} {
		if s == "" || s[0] < 'A' { // the usual cell starts with a digit
			break
		}
		if match := form.FindStringSubmatch(s); match != nil {
			p, err := pair(match[1], match[2], in)
			if p.Ordered = true; form == wktPoint {
				p.First, p.Second = p.Second, p.First
			}
			return p, err
		}
	}
	return cutPosition(strings.TrimSpace(strings.Trim(s, "()[]")), in)
}

// cutPosition tries each place at which the two angles may meet, the plainest signs first.
func cutPosition(s string, in words.Languages) (Position, error) {
	const longest = 80
	fault := ErrNotPosition
	for _, sign := range []string{", ", ";", "/", "|", ",", " "} {
		var found []Position
		for i := 0; i < len(s) && len(s) <= longest; i++ {
			if !strings.HasPrefix(s[i:], sign) {
				continue
			}
			if p, err := pair(strings.TrimSpace(s[:i]), strings.TrimSpace(s[i+len(sign):]), in); err == nil {
				found = append(found, p)
			} else if errors.Is(err, ErrEastOrWest) {
				fault = err
			}
		}
		if len(found) > 0 && found[0] == found[len(found)-1] {
			return found[0], nil
		}
	}
	return Position{}, fault
}

func pair(a, b string, in words.Languages) (Position, error) {
	first, firstAxis, err := Angle(a, in)
	if err != nil {
		return Position{}, err
	}
	second, secondAxis, err := Angle(b, in)
	switch {
	case err != nil:
		return Position{}, err
	case (firstAxis == 0) != (secondAxis == 0), firstAxis != 0 && firstAxis == secondAxis:
		return Position{}, ErrNotPosition
	case firstAxis == Longitude:
		first, second = second, first
	}
	return Position{first, second, firstAxis != 0}, nil
}
