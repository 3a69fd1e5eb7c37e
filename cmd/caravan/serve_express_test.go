//go:build unix

package main

import (
	"flag"
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/caravan/caravan/internal/testroads"
)

// expressCall is one exchange of vroom-express's contract.
type expressCall struct {
	body         string
	status, code int
	has, lacks   string // in the answer
}

// expressCalls are for a server that takes up to ten stops.
func expressCalls() map[string]expressCall {
	at := func(east, north float64) string {
		place := testroads.At(east, north)
		return fmt.Sprintf("[%g, %g]", place[0], place[1])
	}
	day := func(job, options string) string {
		return `{"vehicles": [{"id": 1, "start": ` + at(2, 2) + `}], "shipments": [],
			"jobs": [{"id": 1, "location": ` + job + `}], "options": ` + options + `}`
	}
	near := at(8, 9)
	const line, ok, bad = `"geometry"`, http.StatusOK, http.StatusBadRequest
	return map[string]expressCall{
		"no options":           {day(near, `{}`), ok, 0, `"computing_times"`, line},
		"geometry":             {day(near, `{"g": true}`), ok, 0, line, ""},
		"any truthy value":     {day(near, `{"g": "false"}`), ok, 0, line, ""},
		"a falsy value":        {day(near, `{"g": 0, "c": null}`), ok, 0, `"job"`, line},
		"plan mode":            {day(near, `{"c": true}`), ok, 0, `"unassigned":1`, ""},
		"numbers":              {day(near, `{"t": 64, "x": 9, "l": 0.05}`), ok, 0, `"unassigned":0`, ""},
		"words for numbers":    {day(near, `{"t": "all", "l": "3600"}`), ok, 0, `"unassigned":0`, ""},
		"no body":              {"", bad, 2, "", ""},
		"no JSON":              {`{"vehicles": [`, bad, 2, "", ""},
		"a list":               {`[]`, bad, 2, "", ""},
		"no vehicles":          {`{"jobs": []}`, bad, 2, "vehicles", ""},
		"no tasks":             {`{"vehicles": [{"id": 1, "start": [5, 50]}]}`, bad, 2, "jobs", ""},
		"a fault of the input": {day(`"home"`, `{}`), bad, 2, "location", ""},
		"no route":             {day(at(10.5, -20), `{}`), http.StatusInternalServerError, 3, "", ""},
		"too many tasks":       {string(newErrand(1, 11).body("")), http.StatusRequestEntityTooLarge, 4, "10", ""},
	}
}

func TestTheServerKeepsTheContractOfVROOMsOverRealRoads(t *testing.T) {
	t.Parallel()
	osrm := testroads.OSRM(t, "car")
	s := startServe(t, "--max-stops 10 --allow-origin * --cache off --osrm "+osrm+" --store", t.TempDir())
	for name, call := range expressCalls() {
		reply, err := s.try("POST /", []byte(call.body), "Content-Type: application/json", "Origin: https://example.com")
		if err != nil {
			t.Fatal(err)
		}
		answer := decodeReply[struct {
			Code  *int
			Error string
		}](t, reply)
		text := strings.ReplaceAll(string(reply.body), `": `, `":`)
		if reply.status != call.status || answer.Code == nil || *answer.Code != call.code ||
			(answer.Error == "") != (call.code == 0) ||
			!strings.Contains(text, call.has) || call.lacks != "" && strings.Contains(text, call.lacks) {
			t.Errorf("%s: status %d, want %d with code %d: %.400s", name, reply.status, call.status, call.code, text)
		}
		requireSharedJSON(t, name, reply)
	}
	health := s.answers(http.StatusOK, "GET /health", nil)
	if requireSharedJSON(t, "health", health); len(health.body) > 0 {
		t.Errorf("health has the body %s", health.body)
	}
	requireSharedJSON(t, "a browser's question", s.answers(http.StatusOK, "OPTIONS /", nil, "Origin: https://example.com",
		"Access-Control-Request-Method: POST", "Access-Control-Request-Headers: content-type"))
}

func requireSharedJSON(t *testing.T, name string, reply httpReply) {
	t.Helper()
	if h := reply.header; !strings.HasPrefix(h.Get("Content-Type"), "application/json") ||
		h.Get("Access-Control-Allow-Origin") != "*" ||
		!strings.Contains(h.Get("Access-Control-Allow-Headers"), "Content-Type") {
		t.Errorf("%s has the headers %v", name, h)
	}
}

var orsPython = flag.String("python", "python3", "the `program` that has openrouteservice's client")

func TestTheClientOfOpenrouteserviceGetsPlansOverRealRoads(t *testing.T) {
	slowTrial(t, "test:serve:ors")
	const token = "open-sesame"
	osrm := testroads.OSRM(t, "car")
	s := startServe(t, "--http-token "+token+" --cache off --osrm "+osrm+" --store", t.TempDir())
	from, to := testroads.At(0, 0), testroads.At(testroads.TownSide-1, testroads.TownSide-1)
	words := strings.Fields(fmt.Sprintln(s.url, osrm, from[0], from[1], to[0], to[1], "--token", token))
	client := start(t, repository, append([]string{*orsPython, "bench/peers/serving_ors.py"}, words...)...)
	fmt.Print(client.exits(0).output())
	s.signal(os.Interrupt).exits(exitOK)
}
