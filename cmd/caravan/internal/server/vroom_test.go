package server

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/actors/jobs"
)

// request returns VROOM's input for jobs on a line, 10 seconds apart, with further keys.
func request(count int, further string) string {
	var tasks []string
	matrix := make([][]int, count+1)
	for i := range matrix {
		tasks = append(tasks, fmt.Sprintf(`{"id":%d,"location_index":%d,"description":"secret"}`, i, i))
		for j := range matrix {
			matrix[i] = append(matrix[i], 10*max(i-j, j-i))
		}
	}
	return fmt.Sprintf(`{"vehicles":[{"id":1,"start_index":0,"end_index":0}],"jobs":[%s],`+
		`"matrices":{"car":{"durations":%s}}%s}`, strings.Join(tasks[1:], ","), must(json.Marshal(matrix)), further)
}

type answer struct {
	Code    int
	Summary struct{ Cost, Unassigned int }
}

func TestVROOMsRequestsAreAnsweredAtEachPath(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	must(io.WriteString(packer, request(5, "")))
	packer.Close()
	for _, got := range []reply{
		r.ask(http.StatusOK, "POST /", request(5, `,"options":{"g":0,"c":null,"t":64,"x":9,"l":0.01}`)),
		r.ask(http.StatusOK, "POST /optimization", request(5, "")),
		r.ask(http.StatusOK, "POST /vroom/v0", request(5, "")),
		r.ask(http.StatusOK, "POST /", &packed, "Content-Encoding", "gzip"),
	} {
		if a := decode[answer](got.body); a.Summary.Cost != 100 || got.header.Get(warningHeader) != "" {
			t.Errorf("got %+v, with the warning %s", a, got.header.Get(warningHeader))
		}
	}
	judged := r.ask(http.StatusOK, "POST /", request(5, `,"options":{"c":"yes"}`))
	if a := decode[answer](judged.body); a.Summary.Unassigned != 5 {
		t.Errorf("plan mode without steps gives %+v", a)
	}
	if got := r.ask(http.StatusOK, "GET /health", nil); got.body != "" {
		t.Errorf("the health has the body %q", got.body)
	}
}

func TestWhatIsNotUsedIsSaidInHeaders(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	got := r.ask(http.StatusOK, "POST /", request(2, `,"options":{"l":"5"},"é\r\nX: 1":1`)).header.Values(warningHeader)
	if len(got) != 2 || !strings.Contains(got[0], "is no number") || !strings.Contains(got[1], `\u00e9`) {
		t.Errorf("got %q", got)
	}
}

func TestErrorsHaveVROOMsCodes(t *testing.T) {
	t.Parallel()
	r := start(t, Options{Limits: Limits{Stops: 5}}, jobs.Options{})
	for _, c := range []struct {
		status, code int
		body, words  string
	}{
		{400, 2, `{"vehicles": [`, "request:1"},
		{400, 2, `{"jobs": []}`, "vehicles"},
		{400, 2, "", "request"},
		{400, 2, request(2, `,"options":{"l":301}`), "limit of 300 seconds"},
		{400, 2, request(2, `,"options":{"t":0}`), "whole number"},
		{413, 4, request(6, ""), "limit of 5"},
	} {
		if view := r.refuses(c.status, c.words, "POST /", c.body); view.Code != c.code {
			t.Errorf("%.40s gets %+v", c.body, view)
		}
	}
}

func TestAClientThatHangsUpStopsItsSearch(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	ctx, hangUp := context.WithCancel(t.Context())
	defer hangUp()
	go func() {
		long := r.request("POST /", request(50, `,"options":{"l":300}`))
		if response, err := r.client.Do(long.WithContext(ctx)); err == nil {
			response.Body.Close()
		}
	}()
	r.awaitMetric("caravan_searches_running 1")
	hangUp()
	r.awaitMetric("caravan_searches_running 0")
	r.awaitMetric(`caravan_http_requests_total{route="POST /",status="499"} 1`)
}

func TestAServerThatStopsAnswersWithWhatItHas(t *testing.T) {
	t.Parallel()
	r := start(t, Options{}, jobs.Options{})
	go func() {
		r.awaitMetric("caravan_searches_running 1")
		r.stop()
	}()
	got := r.ask(http.StatusOK, "POST /", request(50, `,"options":{"l":300}`))
	if warnings := strings.Join(got.header.Values(warningHeader), ""); !strings.Contains(warnings, "cut short") {
		t.Errorf("the warnings are %s", warnings)
	}
}

func FuzzVROOMOptions(f *testing.F) {
	f.Add(`{"options":{"g":[],"c":{},"t":2,"x":1e300,"l":0.5,"y":1}}`)
	f.Add(`{"options":[1]}`)
	f.Fuzz(func(t *testing.T, body string) {
		o, err := readVROOMOptions([]byte(body), time.Minute)
		if err == nil && (o.threads < 1 || o.level < 0 || o.level > 5 || o.limit < 0 || o.limit > time.Minute) {
			t.Errorf("got %+v", o)
		}
	})
}
