package parse

import (
	"slices"
	"testing"
	"time"
)

func TestSeedsAreACountOrAList(t *testing.T) {
	for text, want := range map[string][]uint64{
		"3": {1, 2, 3}, "4,9": {4, 9}, "7,": {7}, "0": nil, "": nil, "1,x": nil, "-1": nil, "99999999999": nil,
	} {
		if got, err := Seeds(text); !slices.Equal(got, want) || (err == nil) != (want != nil) {
			t.Errorf("%q gives %v and error %v, want %v", text, got, err, want)
		}
	}
}

func TestABareNumberIsSeconds(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"30": 30 * time.Second, "0.5": time.Second / 2, "2m": 2 * time.Minute, "0": 0, "-1s": 0, "NaN": 0, "soon": 0,
	} {
		if got, err := Duration(text); got != want || (err == nil) != (want != 0) {
			t.Errorf("%q gives %v and error %v, want %v", text, got, err, want)
		}
	}
}
