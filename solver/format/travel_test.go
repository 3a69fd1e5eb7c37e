package format_test

import (
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

const placeless = "id,open\nD,8:00\n007,\nB,\n"

func TestTravelTablesAreMatchedByID(t *testing.T) {
	want := vrp.Matrix{{0, 1.5, 2}, {3, 0, math.Inf(1)}, {5, 6, 0}}
	for name, table := range map[string]string{
		"in another order": ",b,d,007\n007,none,3,0\nB,0,5,6\nD,2,0,1.5",
		"with other stops": "Minutes\n\nid;D;Z;7;B\nD;;9;1,5;2\nZ;9;9;9;9\n7;3;9;;inf\nB;5;9;6;",
		"without a corner": "D,007,B\nD,0,1.5,2\n007,3,0,-\nB,5,6,0",
		"as times":         ",D,007,B\nD,0,0:01:30,2 min\n007,3,0,\nB,5,6,0",
		"as pairs":         "From,To,Duration (s)\nD,007,90\nD,B,120\n007,D,180\nB,D,300\nB,007,360",
		"in seconds":       "Seconds,D,007,B\nD,0,90,120\n007,180,0,x\nB,300,360,0",
		"in a workbook": workbook(t, [][]any{
			{nil, "D", 7, "B"}, {"D", 0, 1.5, 2}, {7, 3, 0, math.MaxInt32}, {"B", 5, 6, 0},
		}, nil),
	} {
		p := readWith(t, placeless, format.Options{Durations: tempFile(t, table)})
		equal(t, name, p.Instance.Durations, want)
		equal(t, name+", for distance", p.Instance.Distances, want)
	}
}

func TestATriangleOfDistancesHoldsBothWays(t *testing.T) {
	p := readWith(t, placeless, format.Options{Distances: tempFile(t, ",D,007,B\nD\n007,1\nB,2,3"), Speed: 30})
	equal(t, "distances", p.Instance.Distances, vrp.Matrix{{0, 1, 2}, {1, 0, 3}, {2, 3, 0}})
	equal(t, "minutes", p.Instance.Duration(1, 2), 6)
	says(t, p.Warnings, "taken for both directions")
}

func TestFaultsOfATravelTableNameThatFile(t *testing.T) {
	for table, want := range map[string]string{
		",D,007\nD,0,1\n007,1,0":        `table: 1 stop without a row, or not in the first column: "B"`,
		",D,007\nD,0,1\n007,1,0\nB,1,1": `1 stop without a column: "B"`,
		",D,007,B\nD,0,1,-2":            "table:2: the matrix has -2",
		",D,007,B\n007,1,0,far":         `table:2: "far", on the way to "B", is not a number`,
		"from,to,km\nD,B,1\nD,B,2":      `table:3: the leg from "D" to "B" is given twice`,
		"0,1,2\n1,0,3\n2,3,0":           "needs the stops' ids",
	} {
		_, err := format.Read(t.Context(), "in", strings.NewReader(placeless), format.Options{Distances: tempFile(t, table)})
		isInputError(t, err, want)
	}
}

func TestOSRMGivesMinutesAndKilometres(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.URL.Path, "/table/v1/driving/5.000000,50.000000;6.000000,51.000000;") {
			http.NotFound(w, r)
			return
		}
		fmt.Fprint(w, `{"code": "Ok", "durations": [[0, 90], [null, 0]], "distances": [[0, 2500], [null, 0]],
			"sources": [{"distance": 3}, {"distance": 4000}]}`)
	}))
	defer server.Close()
	const file = "id,lat,lon\nD,50,5\nIsland,51,6"
	p := readWith(t, file, format.Options{OSRM: server.URL})
	equal(t, "durations", p.Instance.Durations, vrp.Matrix{{0, 1.5}, {math.Inf(1), 0}})
	equal(t, "distances", p.Instance.Distances, vrp.Matrix{{0, 2.5}, {math.Inf(1), 0}})
	equal(t, "cause", p.Unserved(routes())[0].Cause, vrp.NoRoadBack)
	says(t, p.Warnings, `1 stop moved far to reach a connected road: "Island" (4 km)`)

	_, err := format.Read(t.Context(), "in", strings.NewReader(file), format.Options{OSRM: server.URL + "/elsewhere"})
	if _, isInput := errors.AsType[*format.InputError](err); err == nil || isInput {
		t.Errorf("a server that fails gave %v, want an error that does not blame the input", err)
	}
	_, err = format.Read(t.Context(), "in", strings.NewReader("x,y\n0,0"), format.Options{OSRM: server.URL})
	isInputError(t, err, "latitude and longitude")
}

func TestOptionsThatMakeNoSenseAreRefused(t *testing.T) {
	for want, opts := range map[string]format.Options{
		"--capacity": {Capacity: math.NaN()}, "--speed": {Speed: -1}, "--vehicles": {Vehicles: -1},
		"leave one out": {Speed: 30, Durations: "d.csv"}, "must be a URL": {OSRM: "no url"},
	} {
		_, err := format.Read(t.Context(), "in", strings.NewReader(stops), opts)
		isInputError(t, err, want)
	}
}
