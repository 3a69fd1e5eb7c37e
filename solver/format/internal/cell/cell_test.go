package cell

import (
	"errors"
	"math"
	"testing"

	"github.com/caravan/caravan/solver/format/internal/words"
)

func TestNumbersAreReadWithEitherMark(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "-1,5": -1.5, "0,125": 0.125, "1234.567": 1234.567, "1,234.5": 1234.5, "1.234.567": 1234567,
		"1 234,5": 1234.5, "1'234": 1234, "1,5E+3": 1500, "−２．５": -2.5, ".5": 0.5,
	} {
		if got, err := Number(text, 0); err != nil || got != want {
			t.Errorf("%q is %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "-", "NaN", "Inf", "1e999", "0x10", "1_000", "1,23,4", "12 34", "1.2.3", "5 kg"} {
		if got, err := Number(text, Point); !errors.Is(err, ErrNotNumber) {
			t.Errorf("%q is %v, %v; want no number", text, got, err)
		}
	}
}

func TestClockTimesAreMinutesSinceMidnight(t *testing.T) {
	for text, want := range map[string]float64{
		"8:30": 510, "08:30:30": 510.5, "2 PM": 840, "2:15\u202fp.m.": 855, "12 AM": 0, "12:30pm": 750, "8.30 am": 510,
		"8h30": 510, "14h": 840, "8 Uhr": 480, "24:00": 1440,
	} {
		if got, err := ParseTime(text, 0); err != nil || !got.Clock || got.Value != want {
			t.Errorf("%q is %+v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"8:", "8:5", "13 PM", "48:00", "0830", "08.30", "2031-02-30 08:00", "8:30Z"} {
		if got, err := ParseTime(text, 0); err == nil {
			t.Errorf("%q is %+v; want an error", text, got)
		}
	}
}

func FuzzCell(f *testing.F) {
	for _, seed := range []string{"1.234,5", "2031-05-17 2:30:15 PM", "1,5 h", "0:15"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if x, err := Number(text, MarkOf(text)); err == nil && (math.IsNaN(x) || math.IsInf(x, 0)) {
			t.Errorf("%q is the number %v", text, x)
		}
		if moment, err := ParseTime(text, Point); err == nil && moment.Clock && (moment.Value < 0 || moment.Value > 48*60) {
			t.Errorf("%q is the time %+v", text, moment)
		}
		if minutes, err := Minutes(text, Comma, 1); err == nil && math.IsNaN(minutes) {
			t.Errorf("%q is %v minutes", text, minutes)
		}
	})
}

func TestACellShowsWhatItMayBe(t *testing.T) {
	for text, want := range map[string]Kind{
		"12": Numeric, "52.0907": Numeric | Degrees, "8:30": Clock, "0:15": Clock | Span, "von 8 bis 12 Uhr": Ranges,
		"17/05/2031": Date, "12 kg": Amount, "€ 12.50": Money, "52.0907, 5.1214": Pair | Place, "ja": Text | Flag,
		"Pick-up": Text | Role, "1 High Street": 0,
	} {
		if got := KindOf(text, 0); got != want {
			t.Errorf("%q is %016b, want %016b", text, got, want)
		}
	}
	for _, text := range []string{"1000-205", "0612-345678", "2031-05-17", "12-14 High Street"} {
		if KindOf(text, 0)&Ranges != 0 {
			t.Errorf("%q is taken for a window", text)
		}
	}
}

func TestOIsNoCompassLetterUntilTheLanguageIsKnown(t *testing.T) {
	if _, _, err := Angle("5.1 O", 0); !errors.Is(err, ErrEastOrWest) {
		t.Errorf("got %v", err)
	}
	for heading, want := range map[string]float64{"Längengrad": 5.1, "Longueur livraison": -5.1} {
		if got, _, err := Angle("5.1 O", words.LanguagesOf([]words.Heading{words.Parse(heading)})); got != want {
			t.Errorf("under %q it is %v, %v", heading, got, err)
		}
	}
}

func FuzzKind(f *testing.F) {
	for _, seed := range []string{`52°05'26.5"N 5°07'E`, "POINT(5 52)", "de 9h à 12h et 14h-17h", "R$ 1,50", "geo:1,2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		kind := KindOf(text, 1)
		if windows, err := Windows(text); kind&Ranges != 0 && (err != nil || windows == nil) {
			t.Errorf("%q looks like windows, but has none: %v", text, err)
		}
		p, err := ParsePosition(text, 1)
		if err == nil && math.IsNaN(p.First+p.Second) || kind&Pair != 0 && err != nil {
			t.Errorf("%q is the position %v, %v", text, p, err)
		}
	})
}
