package router

import (
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func TestBlocksMakeUpTheWholeTableOnAServerOfAnySize(t *testing.T) {
	for _, most := range []int{900, 50, 1} {
		f := &fake{refuse: func(from, to []Point) error {
			if len(from)*len(to) > most {
				return ErrTooBig
			}
			return nil
		}}
		if f.measure(t, 0, 70, ""); f.legs.Load() != 70*70 {
			t.Errorf("%d legs were fetched in blocks of up to %d", f.legs.Load(), most)
		}
	}
}

// refusing fails each request that leads from longitude 3 to longitude 7.
func refusing(err error) *fake {
	return &fake{refuse: func(from, to []Point) error {
		if slices.Contains(from, PointAt(3, 0)) && slices.Contains(to, PointAt(7, 0)) {
			return err
		}
		return nil
	}}
}

func TestOneLegWithoutARouteDoesNotSpoilItsBlock(t *testing.T) {
	table := refusing(ErrNoRoute).measure(t, 0, 10, "")
	for from, row := range table.Seconds {
		for to, seconds := range row {
			if math.IsInf(seconds, 1) != (from == 9-3 && to == 9-7) {
				t.Errorf("from %d to %d is %v", from, to, seconds)
			}
		}
	}
}

func TestErrorsNameTheStops(t *testing.T) {
	d := refusing(ErrTooFar).day(0, 40)
	_, errTable := d.Measure(t.Context(), "")
	_, errDraw := d.Draw(t.Context(), [][]int{{0, 1, 2, 5, 39 - 3, 39 - 7, 0}})
	for _, err := range []error{errTable, errDraw} {
		if !errors.Is(err, ErrTooFar) || !strings.HasPrefix(err.Error(), "the fake: from stop 3 to stop 7, ") {
			t.Errorf("got %v", err)
		}
	}
}

func TestALongRouteIsDrawnInParts(t *testing.T) {
	f := &fake{refuse: func(places, _ []Point) error {
		if len(places) > 3 {
			return ErrTooBig
		}
		return nil
	}}
	lines, err := f.day(0, 10).Draw(t.Context(), [][]int{{9, 8, 8, 7, 6, 5, 4, 9}, {2}})
	want := [][]Line{{{{0}, {1}}, {}, {{1}, {2}}, {{2}, {3}}, {{3}, {4}}, {{4}, {5}}, {{5}, {0}}}, nil}
	if err != nil || !reflect.DeepEqual(lines, want) {
		t.Errorf("got %v and %v", lines, err)
	}
}

func TestFailuresThatMayPassAreRetriedAndNamedWithoutSecrets(t *testing.T) {
	defer func(pause time.Duration) { firstPause = pause }(firstPause)
	firstPause = time.Millisecond
	const hangUp = 0
	for want, statuses := range map[string][]int{
		"200 <nil>":                {hangUp, http.StatusTooManyRequests, http.StatusBadGateway, http.StatusOK},
		"HTTP 503 (tried 4 times)": slices.Repeat([]int{http.StatusServiceUnavailable}, 4),
		"EOF (tried 4 times)":      slices.Repeat([]int{hangUp}, 4),
		"too big":                  {http.StatusRequestURITooLong},
		"302 <nil>":                {http.StatusFound},
	} {
		var calls atomic.Int32
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			status := statuses[calls.Add(1)-1]
			if status == hangUp {
				panic(http.ErrAbortHandler)
			}
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(status)
		}))
		u, _ := ParseURL(strings.Replace(server.URL, "//", "//user:secret@", 1) + "/?key=secret")
		reply, err := Ask(t.Context(), u, nil)
		server.Close()
		got := fmt.Sprint(reply.Status, " ", err)
		if !strings.Contains(got, want) || strings.Contains(got, "secret") || int(calls.Load()) != len(statuses) {
			t.Errorf("got %q after %d requests, want %q", got, calls.Load(), want)
		}
	}
}

func FuzzDecodeLine(f *testing.F) {
	f.Add(EncodeLine(Line{{5, 50.1}, {-5.00301, 50}}))
	f.Fuzz(func(t *testing.T, text string) {
		line, err := DecodeLine(text, 5)
		if err != nil {
			return
		}
		if again, err := DecodeLine(EncodeLine(line), 5); err != nil || !slices.Equal(again, line) {
			t.Errorf("%v comes back as %v, %v", line, again, err)
		}
	})
}
