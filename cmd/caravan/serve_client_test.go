//go:build unix

package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"io"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var tried = flag.String("serve", "", "put the service of this `program` through its slow trials")

// slowTrial skips a test unless a task asks for it.
func slowTrial(t *testing.T, task string) {
	t.Helper()
	if *tried == "" {
		t.Skip("it is a trial, which the task " + task + " makes")
	}
}

// A serveProcess is the service on loopback, which a test can kill.
type serveProcess struct {
	*process
	url    string
	client *http.Client
}

// launchServe takes a line of flags that have no spaces, and then any others. Of a flag given twice, the last counts.
func launchServe(t *testing.T, line string, more ...string) *process {
	t.Helper()
	words := []string{"CARAVAN_TOKEN=", cmp.Or(*tried, "caravan"), "serve", "--http", "127.0.0.1:0"}
	return start(t, t.TempDir(), append(append(words, strings.Fields(line)...), more...)...)
}

func startServe(t *testing.T, line string, more ...string) serveProcess {
	t.Helper()
	p := launchServe(t, line, more...)
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 32}}
	t.Cleanup(client.CloseIdleConnections)
	return serveProcess{p, p.says(`"msg":"listening".*"url":"([^"]+)"`)[1], client}
}

type httpReply struct {
	status int
	header http.Header
	body   []byte
}

// request takes a route as "POST /", and headers as "Name: value".
func (s serveProcess) request(ctx context.Context, route string, body io.Reader, headers ...string) *http.Request {
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequestWithContext(ctx, method, s.url+path, body)
	if err != nil {
		panic(err)
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
	}
	return request
}

func (s serveProcess) send(request *http.Request) (httpReply, error) {
	response, err := s.client.Do(request)
	if err != nil {
		return httpReply{}, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return httpReply{response.StatusCode, response.Header, body}, err
}

// try may be called from any goroutine.
func (s serveProcess) try(route string, body []byte, headers ...string) (httpReply, error) {
	ctx, cancel := context.WithTimeout(s.t.Context(), patience)
	defer cancel()
	return s.send(s.request(ctx, route, bytes.NewReader(body), headers...))
}

func (s serveProcess) answers(want int, route string, body []byte, headers ...string) httpReply {
	s.t.Helper()
	reply, err := s.try(route, body, headers...)
	if err != nil || reply.status != want {
		s.t.Fatalf("%s: status %d, want %d; error %v; %.300s", route, reply.status, want, err, reply.body)
	}
	return reply
}

// A shownJob is a job as a client sees it.
type shownJob struct {
	ID, State, Error string
	Share            float64
	Restarts         int
	Score            *struct {
		Vehicles, Unserved int
		Distance           float64
	}
	Plan json.RawMessage
}

func decodeReply[T any](t *testing.T, reply httpReply) (value T) {
	t.Helper()
	if err := json.Unmarshal(reply.body, &value); err != nil {
		t.Fatalf("%v in %.300s", err, reply.body)
	}
	return value
}

func (s serveProcess) submit(query string, day []byte) (id string) {
	s.t.Helper()
	return decodeReply[shownJob](s.t, s.answers(http.StatusAccepted, "POST /v1/jobs?"+query, day)).ID
}

func (s serveProcess) job(id string) shownJob {
	s.t.Helper()
	return decodeReply[shownJob](s.t, s.answers(http.StatusOK, "GET /v1/jobs/"+id, nil))
}

func (s serveProcess) awaitState(id, state string) (job shownJob) {
	s.t.Helper()
	waitUntil(s.t, "job "+id+" is "+state, func() bool {
		job = s.job(id)
		return job.State == state
	})
	return job
}

func (s serveProcess) metric(name string) float64 {
	s.t.Helper()
	page := s.answers(http.StatusOK, "GET /metrics", nil).body
	match := regexp.MustCompile(`(?m)^` + name + ` (\S+)$`).FindSubmatch(page)
	if match == nil {
		s.t.Fatalf("there is no metric %s", name)
	}
	value, err := strconv.ParseFloat(string(match[1]), 64)
	if err != nil {
		s.t.Fatal(err)
	}
	return value
}
