package server

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"maps"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/caravan/caravan/actors/jobs"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func example(name string) string {
	return string(must(os.ReadFile("../../../../configs/example/" + name)))
}

// description is stricter than the one that is served: where it lists an object's keys, there may be no others.
var description = sync.OnceValue(func() *openapi3.T {
	d := must(openapi3.NewLoader().LoadFromData(must(openAPI())))
	for name, schema := range d.Components.Schemas {
		if name != "Plan" && name != "VROOMRequest" {
			schema.Value.AdditionalProperties.Has = new(false)
		}
	}
	return d
})

type rig struct {
	*Server
	t      *testing.T
	client *http.Client
	stop   func()

	mu  sync.Mutex
	log bytes.Buffer
}

func (r *rig) Write(data []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.log.Write(data)
}

// start serves on loopback, with one core, for the length of the test.
func start(t *testing.T, o Options, q jobs.Options) *rig {
	t.Helper()
	r := &rig{t: t, client: &http.Client{Transport: &http.Transport{}}}
	o.Address, o.Log = "127.0.0.1:0", slog.New(slog.NewJSONHandler(r, nil))
	l := o.Limits
	o.Limits = Limits{cmp.Or(l.Body, 1<<20), cmp.Or(l.Stops, 1000), cmp.Or(l.Time, time.Hour), cmp.Or(l.Rate, 1e6)}
	q.Folder, q.Threads, q.Log, q.MaxTime = cmp.Or(q.Folder, t.TempDir()), 1, o.Log, o.Limits.Time
	r.Server = must(New(o))
	queue := must(jobs.Open(t.Context(), q))
	if err := r.Listen(); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- queue.Run(ctx) }()
	go func() { ended <- r.Serve(ctx, queue) }()
	r.stop = sync.OnceFunc(func() {
		r.client.CloseIdleConnections()
		cancel()
		if err := cmp.Or(<-ended, <-ended, queue.Close()); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(r.stop)
	return r
}

// A form has the content of each file, by its part.
type form map[string]string

// request takes "METHOD /path", a body that is nil, a string, a form or a reader, and pairs of headers.
func (r *rig) request(line string, body any, headers ...string) *http.Request {
	var content io.Reader
	switch body := body.(type) {
	case string:
		content = strings.NewReader(body)
	case io.Reader:
		content = body
	case form:
		var buffer bytes.Buffer
		w := multipart.NewWriter(&buffer)
		for _, part := range slices.Sorted(maps.Keys(body)) {
			must(io.WriteString(must(w.CreateFormFile(part, "my "+part+".csv")), body[part]))
		}
		w.Close()
		content, headers = &buffer, append(headers, "Content-Type", w.FormDataContentType())
	}
	method, path, _ := strings.Cut(line, " ")
	request := must(http.NewRequestWithContext(r.t.Context(), method, r.URL()+path, content))
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	request.Host = cmp.Or(request.Header.Get("Host"), request.Host)
	return request
}

type reply struct {
	header http.Header
	body   string
}

// ask holds the reply to a status, and to the description.
func (r *rig) ask(status int, line string, body any, headers ...string) reply {
	r.t.Helper()
	request := r.request(line, body, headers...)
	response, err := r.client.Do(request)
	if err != nil {
		r.t.Fatal(err)
	}
	defer response.Body.Close()
	got := reply{response.Header, string(must(io.ReadAll(response.Body)))}
	if response.StatusCode != status {
		r.t.Fatalf("%s gets %d, want %d: %.500s", line, response.StatusCode, status, got.body)
	}
	if route := describedRoute(request); route != nil {
		input := &openapi3filter.ResponseValidationInput{
			RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, Route: route},
			Status:                 status, Header: got.header, Options: &openapi3filter.Options{IncludeResponseStatus: true},
		}
		if err := openapi3filter.ValidateResponse(r.t.Context(), input.SetBodyBytes([]byte(got.body))); err != nil {
			r.t.Errorf("%s is not answered as described: %.1000v", line, err)
		}
	}
	return got
}

func describedRoute(request *http.Request) (route *routers.Route) {
	mux := http.NewServeMux()
	for path, item := range description().Paths.Map() {
		pattern := path
		if path == "/" {
			pattern = "/{$}"
		}
		for method, operation := range item.Operations() {
			mux.HandleFunc(method+" "+pattern, func(http.ResponseWriter, *http.Request) {
				route = &routers.Route{Spec: description(), Path: path, PathItem: item, Method: method, Operation: operation}
			})
		}
	}
	mux.ServeHTTP(httptest.NewRecorder(), request)
	return route
}

func decode[T any](body string) (value T) {
	if err := json.Unmarshal([]byte(body), &value); err != nil {
		panic(err)
	}
	return value
}

func (r *rig) refuses(status int, words, line string, body any, headers ...string) errorView {
	r.t.Helper()
	view := decode[errorView](r.ask(status, line, body, headers...).body)
	if !strings.Contains(view.Error, words) {
		r.t.Errorf("%s gets the error %q, want %q", line, view.Error, words)
	}
	return view
}

func (r *rig) submit(query string, body any, headers ...string) string {
	r.t.Helper()
	return r.ask(http.StatusAccepted, "POST /v1/jobs?"+query, body, headers...).header.Get("Location")
}

func (r *rig) job(path string) jobView {
	r.t.Helper()
	return decode[jobView](r.ask(http.StatusOK, "GET "+path, nil).body)
}

// finished returns a job once it has ended.
func (r *rig) finished(path string) jobView {
	r.t.Helper()
	r.ask(http.StatusOK, "GET "+path+"/events", nil)
	return r.job(path)
}

func (r *rig) await(what string, condition func() bool) {
	r.t.Helper()
	for deadline := time.Now().Add(time.Minute); !condition(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (r *rig) awaitMetric(line string) {
	r.t.Helper()
	r.await(line, func() bool { return strings.Contains(r.ask(http.StatusOK, "GET /metrics", nil).body, line+"\n") })
}
