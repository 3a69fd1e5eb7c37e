package table

import (
	"strconv"
	"testing"
)

func TestANumberFormatTellsTimesFromNumbers(t *testing.T) {
	for _, c := range []struct{ format, raw, want string }{
		{"General", "5.2091234E1", "52.091234"},
		{`[Red]0.0 "hours"`, "0.55", "0.55"},
		{`0\ \h`, "2", "2"},
		{"00000", "42", "00042"},
		{"hh:mm", "0.354166666666666", "08:30"},
		{"[$-409]h:mm:ss AM/PM;@", "0.58350694444", "2:00:15 PM"},
		{"[h]:mm", "1.0625", "25:30"},
		{"dd/mm/yyyy", "47985", "2031-05-17"},
		{"dd/mm/yyyy hh:mm", "47985.75", "2031-05-17 18:00"},
	} {
		if got := lookOf(c.format).show(c.raw, false); got != c.want {
			t.Errorf("%s as %s is %q, want %q", c.raw, c.format, got, c.want)
		}
	}
}

func FuzzShortestNumber(f *testing.F) {
	for _, raw := range []string{"0", "-0", "12", "012", "1.50", "-52.1234", "1.", ".5", "1e3", "0.1000000000000001"} {
		f.Add(raw)
	}
	f.Fuzz(func(t *testing.T, raw string) {
		if x, _ := strconv.ParseFloat(raw, 64); isShortest(raw) && raw != strconv.FormatFloat(x, 'f', -1, 64) {
			t.Errorf("%q is taken as it is, but is %v", raw, x)
		}
	})
}
