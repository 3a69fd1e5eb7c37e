package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A look is what a cell's number format says about the meaning of its number.
type look struct {
	date, time, twelveHour bool
	digits                 int // the width to which a whole number is filled with zeros
}

// builtInLooks are the formats that ECMA-376 numbers and a workbook does not spell out.
var builtInLooks = map[string]look{
	"14": {date: true}, "15": {date: true}, "16": {date: true}, "17": {date: true},
	"18": {time: true, twelveHour: true}, "19": {time: true, twelveHour: true},
	"20": {time: true}, "21": {time: true}, "22": {date: true, time: true},
	"32": {time: true}, "33": {time: true}, "45": {time: true}, "46": {time: true}, "47": {time: true},
}

// ornament matches the parts of a number format that say nothing of the value: literals, colours and locales.
var ornament = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general`)

func lookOf(format string) look {
	format = ornament.ReplaceAllString(strings.ToLower(format), "")
	if strings.Trim(format, "0") == "" {
		return look{digits: min(len(format), 20)}
	}
	return look{
		date:       strings.ContainsAny(format, "dy"),
		time:       strings.ContainsAny(format, "hs") || strings.Contains(format, "[m"),
		twelveHour: strings.Contains(format, "am/pm"),
	}
}

// show writes a cell's number in full, or as the time or date that it stands for.
func (l look) show(raw string, from1904 bool) string {
	const lastDay = 2958465 // the end of the year 9999
	if !l.date && !l.time && l.digits <= 1 && isShortest(raw) {
		return raw
	}
	x, err := strconv.ParseFloat(raw, 64)
	switch {
	case err != nil || math.Abs(x) > 1e20:
		return raw
	case (l.date || l.time) && x >= 0 && x <= lastDay:
		return l.showMoment(int64(math.Round(x*24*60*60)), from1904)
	case l.digits > 1 && x == math.Trunc(x):
		return fmt.Sprintf("%0*.0f", l.digits, x)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// isShortest reports whether a number is plainly written as it would be shown, as most are.
func isShortest(raw string) bool {
	const exactDigits = 15
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(raw, "-"), ".")
	if len(raw) > exactDigits || whole == "" || len(whole) > 1 && whole[0] == '0' ||
		hasPoint && (fraction == "" || fraction[len(fraction)-1] == '0') {
		return false
	}
	notDigit := func(r rune) bool { return r < '0' || r > '9' }
	return !strings.ContainsFunc(whole, notDigit) && !strings.ContainsFunc(fraction, notDigit)
}

func (l look) showMoment(seconds int64, from1904 bool) string {
	const day = 24 * 60 * 60
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	moment, tail := time.Unix(epoch.Unix()+seconds, 0).UTC(), ""
	if seconds%60 != 0 {
		tail = moment.Format(":05")
	}
	switch {
	case seconds >= 2*day && !l.time && seconds%day == 0:
		return moment.Format(time.DateOnly)
	case seconds >= 2*day:
		return moment.Format("2006-01-02 15:04") + tail
	case l.twelveHour && seconds < day:
		return moment.Format("3:04") + tail + moment.Format(" PM")
	}
	return fmt.Sprintf("%02d:%02d%s", seconds/3600, seconds/60%60, tail)
}
