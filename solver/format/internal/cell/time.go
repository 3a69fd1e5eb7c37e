package cell

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/caravan/caravan/solver/format/internal/words"
)

// Why a text is no time. Each completes a sentence that starts with the text.
var (
	ErrNotTime   = errors.New("is not a time; write a number, 8:30, 2 PM or 2031-05-17 08:30")
	ErrBareClock = errors.New("may be a number or a clock time; write it as 8:30, or without the leading zero")
)

// A Time is a bare number, or a reading of a clock.
type Time struct {
	Value      float64 // the number, or minutes since midnight
	Clock      bool
	TwelveHour bool
	Day        int // a count of days from long ago, or 0 if no date was given
}

var (
	clockFace = regexp.MustCompile(`^(?:(\d{4}-\d\d-\d\d)[t ] *)?` + // the date
		`(\d\d?)(?: ?([:hu.]) ?([0-5]\d)?(?::([0-5]\d(?:[.,]\d+)?))?)?` + // hour, separator, minute, second
		` ?(?:([ap])\.? ?m?\.?|([a-z']+)\.?)?$`) // the half of the day, or a word for "o'clock"
	bareClock = regexp.MustCompile(`^0\d(\.?[0-5]\d)$`)
)

// ParseTime reads a number, or a clock time with or without a date.
func ParseTime(s string, mark Mark) (Time, error) {
	if minutes, ok := plainClock(s); ok {
		return Time{Value: minutes, Clock: true}, nil
	}
	if x, err := Number(s, mark); err == nil && s[0] == '0' && bareClock.MatchString(s) {
		return Time{}, ErrBareClock
	} else if !errors.Is(err, ErrNotNumber) {
		return Time{Value: x}, err
	}
	match := clockFace.FindStringSubmatch(strings.ToLower(typed(s)))
	if match == nil && words.Lookup(s).Is("noon") {
		return Time{Value: 12 * 60, Clock: true, TwelveHour: true}, nil
	} else if match == nil || match[7] != "" && !words.Lookup(match[7]).Is("oclock") {
		return Time{}, ErrNotTime
	}
	date, hour, separator, minute, half := match[1], digits(match[2]), match[3], match[4], match[6]
	if minute == "" && (separator == ":" || separator == ".") || hour >= 48 || half != "" && hour > 12 {
		return Time{}, ErrNotTime
	}
	if half != "" && hour == 12 {
		hour = 0
	}
	if half == "p" {
		hour += 12
	}
	t := Time{Value: 60*hour + digits(minute) + digits(match[5])/60, Clock: true, TwelveHour: half != ""}
	return t.on(date)
}

// Colonless reads a clock time that has no colon, as 0830, 830 or 8.30.
func Colonless(s string) (Time, bool) {
	if len(s) < 3 || len(s) > 5 || len(s) == 5 && s[2] != '.' {
		return Time{}, false
	}
	minutes, ok := plainClock(strings.TrimSuffix(s[:len(s)-2], ".") + ":" + s[len(s)-2:])
	return Time{Value: minutes, Clock: true}, ok && minutes <= 24*60
}

// plainClock reads the usual "8:30" without the cost of the pattern.
func plainClock(s string) (minutes float64, ok bool) {
	before, after, _ := strings.Cut(s, ":")
	if len(before) > 2 || len(after) != 2 {
		return 0, false
	}
	hour, hourErr := strconv.ParseUint(before, 10, 8)
	minute, minuteErr := strconv.ParseUint(after, 10, 8)
	return float64(60*hour + minute), hourErr == nil && minuteErr == nil && hour < 48 && minute < 60
}

func (t Time) on(date string) (Time, error) {
	if date == "" {
		return t, nil
	}
	day, err := time.Parse(time.DateOnly, date)
	if err != nil {
		return Time{}, ErrNotTime
	}
	const daysBefore1970 = 1 << 20 // more than there are since the year 0
	t.Day = int(day.Unix()/(24*60*60)) + daysBefore1970
	return t, nil
}

// digits reads what a pattern has already shown to be a number, or empty.
func digits(s string) float64 {
	x, _ := strconv.ParseFloat(cmp.Or(strings.Replace(s, ",", ".", 1), "0"), 64)
	return x
}
