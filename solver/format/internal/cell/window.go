package cell

import (
	"errors"
	"regexp"
	"strings"
	"unicode"

	"github.com/caravan/caravan/solver/format/internal/words"
)

// ErrNotWindow completes a sentence that starts with the text.
var ErrNotWindow = errors.New("is not a window, such as 8:00-12:00")

var (
	// windowDash parts "8:00-12:00", and never a date.
	windowDash = regexp.MustCompile(`^(.*?)(?: - |[–—~])(.*)$|^([^-]+)-([^-]+)$`)
	// betweenWindows parts the windows of one cell. A comma between two digits does so only after a clock's minutes.
	betweenWindows = regexp.MustCompile(`(?i)[;&|/+\n]|,\s|(:\d\d|[ap]m),`)
)

// A Window is the two ends of a window, as they are written. One of them may be empty.
type Window struct{ Opens, Closes string }

// Windows parts a cell such as "8:00-12:00; 14:00-17:00", "von 8 bis 12 Uhr" or "before 10:30".
func Windows(s string) (windows []Window, err error) {
	if opens, closes, found := strings.Cut(s, "-"); found && isPlainClock(opens) && isPlainClock(closes) {
		return []Window{{strings.TrimSpace(opens), strings.TrimSpace(closes)}}, nil
	}
	if strings.ContainsFunc(s, unicode.IsLetter) {
		s = withSigns(s)
	}
	for part := range strings.SplitSeq(betweenWindows.ReplaceAllString(s, "$1\x00"), "\x00") {
		if strings.TrimSpace(part) == "" {
			continue
		}
		match := windowDash.FindStringSubmatch(part)
		if match == nil {
			return nil, ErrNotWindow
		}
		w := Window{strings.TrimSpace(match[1] + match[3]), strings.TrimSpace(match[2] + match[4])}
		if w == (Window{}) {
			return nil, ErrNotWindow
		}
		windows = append(windows, w)
	}
	return windows, nil
}

func isPlainClock(s string) bool {
	_, ok := plainClock(strings.TrimSpace(s))
	return ok
}

// withSigns writes the words between a cell's times as dashes and semicolons.
func withSigns(s string) string {
	var out []string
	var opened, between bool // a word has announced an opening, or two ends
	parts := strings.Split(s, " ")
	for i, part := range parts {
		word := words.Last(part)
		switch {
		case part == "" || !unicode.IsLetter([]rune(part)[0]) || isHalf(parts[i:]):
			opened = opened && !strings.ContainsAny(part, "-–—")
		case word.Is("between"):
			part, between = "", true
		case word.Is("and") && between, word.Is("end", "close") && (i > 0 || !startsPhrase(parts)):
			part, opened, between = "–", false, false
		case word.Is("and"):
			part = ";"
		case word.Is("start", "open"):
			part, opened = "", true
		case word.Is("filler") && !word.Is("oclock"):
			part = ""
		}
		out = append(out, part)
	}
	if opened {
		out = append(out, "–")
	}
	return strings.Join(strings.FieldsFunc(strings.Join(out, " "), func(r rune) bool { return r == ' ' }), " ")
}

// isHalf tells the "a" of "9 a" and "9 a. m." from that of "9 a 12", and "AM" from the German word.
func isHalf(parts []string) bool {
	return words.Squash(parts[0]) == "am" ||
		words.Squash(parts[0]) == "a" && (len(parts) == 1 || words.Squash(parts[1]) == "m")
}

// startsPhrase tells the "à" of "à partir de 9h" from a closing.
func startsPhrase(parts []string) bool {
	return len(parts) > 1 && words.Lookup(parts[0]+parts[1]).Is("start")
}

// Share gives one end of "9-11am" or "8-12 Uhr" what only the other says, so that the window is as short as it can be.
func Share(opens, closes Time) (Time, Time) {
	const half = 12 * 60
	isHour := func(t Time) bool { return !t.Clock && t.Value <= 24 && t.Value == float64(int(t.Value)) }
	if isHour(opens) && closes.Clock {
		opens = Time{Value: 60 * opens.Value, Clock: true}
	} else if isHour(closes) && opens.Clock {
		closes = Time{Value: 60 * closes.Value, Clock: true}
	}
	switch {
	case opens.TwelveHour == closes.TwelveHour || !opens.Clock || !closes.Clock:
	case closes.TwelveHour && opens.Value+half < closes.Value:
		opens.Value += half
	case opens.TwelveHour && closes.Value < opens.Value && closes.Value+half > opens.Value:
		closes.Value += half
	}
	return opens, closes
}
