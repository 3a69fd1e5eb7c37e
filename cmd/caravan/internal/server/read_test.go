package server

import (
	"net/http"
	"net/url"
	"reflect"
	"strings"
	"testing"

	"github.com/caravan/caravan/actors/jobs"
)

// A seenDay leaves out the day's own keys, which only the pages decode.
type seenDay struct {
	readingView
	Day *struct{ Customers int } `json:"day"`
}

func (r *rig) seen(query string, body any) seenDay {
	r.t.Helper()
	return decode[seenDay](r.ask(http.StatusOK, "POST /v1/read"+query, body).body)
}

func TestAReadingHasTheDayAndItsTables(t *testing.T) {
	t.Parallel()
	got := start(t, Options{}, jobs.Options{}).seen("", form{"stops": example("stops.csv"), "fleet": example("fleet.csv")})
	if got.Day.Customers != 80 || len(got.Stops.Rows) != 81 || len(got.Fleet.Rows) != 3 || len(got.Faults) != 0 {
		t.Errorf("got %+v", got)
	}
	if want := (columnView{Heading: "service", Field: "service", Unit: "min"}); got.Stops.Columns[6] != want {
		t.Errorf("got the column %+v", got.Stops.Columns[6])
	}
}

func TestAFaultIsAnAnswerAndCanBeMended(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	const stops = "id;x;y;demand\nDepot;0;0;0\nMill;1,5;2;lots\n"
	got := r.seen("?capacity=9", stops)
	if got.Day != nil || len(got.Faults) != 1 || got.Faults[0].Line != 3 ||
		!reflect.DeepEqual(got.Faults[0].Columns, []int{3}) {
		t.Fatalf("got %+v", got)
	}
	edit := "POST /v1/edit?edit=" + url.QueryEscape(`{"line": 3, "column": 3, "text": "2,5"}`)
	if mended := r.ask(http.StatusOK, edit, stops).body; mended != strings.Replace(stops, "lots", "2,5", 1) {
		t.Errorf("got %q", mended)
	}
	r.refuses(http.StatusBadRequest, `no table "fleet"`, edit+"&table=fleet", stops)
	r.refuses(http.StatusBadRequest, "no row on line 3", edit, "id,x,y\nDepot,0,0\n")
	r.refuses(http.StatusBadRequest, `unknown field "row"`, "POST /v1/edit?edit="+url.QueryEscape(`{"row": 3}`), stops)
}

func TestAReadingIsRefusedPastALimitOrWithoutAFile(t *testing.T) {
	t.Parallel()
	r := start(t, Options{Limits: Limits{Stops: 10}}, jobs.Options{})
	r.refuses(http.StatusRequestEntityTooLarge, "limit of 10", "POST /v1/read", example("stops.csv"))
	r.refuses(http.StatusBadRequest, `no file "stops"`, "POST /v1/read", form{"fleet": example("fleet.csv")})
}
