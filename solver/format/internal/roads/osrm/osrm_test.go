package osrm

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format/internal/roads/router"
)

func TestAnswersThatAreNoTablesAreNamed(t *testing.T) {
	for body, want := range map[string]string{
		`{"code": "InvalidUrl", "message": "URL string malformed"}`: `"InvalidUrl": "URL string malformed"`,
		`{"code": "TooBig"}`:                    "too big",
		`<html>`:                                "not from OSRM",
		`{"code": "Ok", "durations": [[0, 1]]}`: "lacks durations",
		`{"code": "Ok", "durations": [[0, 1], [1, 0]]}`: "lacks distances",
	} {
		r, err := decode(router.Reply{Status: http.StatusOK, Body: []byte(body)}, "table")
		if err == nil {
			_, err = r.legs(2, 2)
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzReply(f *testing.F) {
	f.Add([]byte(`{"code": "Ok", "durations": [[0, -0.1], [null, 0]], "distances": [[0, 1], [2, 0]],
		"sources": [{"location": [5, 50]}, {}], "routes": [{"geometry": "_ibE_ibE?_pR"}]}`))
	f.Fuzz(func(t *testing.T, body []byte) {
		r, _ := decode(router.Reply{Status: http.StatusOK, Body: body}, "table")
		if lon, lat := snapOf(r.Sources, 1, router.Point{}).At.Degrees(); max(lon, -lon, 2*lat, -2*lat) > 180 {
			t.Errorf("a place is moved to %v, %v", lon, lat)
		}
		if r.Code != "NoSegment" && r.lostPlace() >= 0 {
			t.Error("a place is lost")
		}
		if legs, err := r.legs(2, 2); err == nil && len(legs) != 4 {
			t.Errorf("the table has %d legs", len(legs))
		}
		if lines, err := r.lines(make([]router.Point, 3)); err == nil && len(lines) != 2 {
			t.Errorf("the route has %d legs", len(lines))
		}
	})
}
