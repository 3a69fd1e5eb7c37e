//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

// A ledger holds a service to all that it has said of the jobs that it acknowledged, when asked and in their events.
type ledger struct {
	t         *testing.T
	folder    string // has day.txt, the day of every job
	ids       []string
	followers sync.WaitGroup

	mu   sync.Mutex
	best map[string]vrp.Score
	ends map[string]shownJob // how each job was first seen to end
}

func newLedger(t *testing.T) *ledger {
	l := &ledger{t: t, folder: workFolder(t), best: map[string]vrp.Score{}, ends: map[string]shownJob{}}
	t.Cleanup(l.followers.Wait)
	return l
}

// submit adds a job, as a client should: it tries again under one key for as long as the store is away.
func (l *ledger) submit(s serveProcess, query string) (id string) {
	l.t.Helper()
	day, key := []byte(readFile(l.t, l.folder, "day.txt")), fmt.Sprint("Idempotency-Key: job-", len(l.ids))
	waitUntil(l.t, "a job is taken", func() bool {
		reply, err := s.try("POST /v1/jobs?"+query, day, key)
		if reply.status == http.StatusServiceUnavailable {
			return false
		} else if err != nil || reply.status != http.StatusAccepted {
			l.t.Fatalf("a job got status %d, error %v: %s", reply.status, err, reply.body)
		}
		id = decodeReply[shownJob](l.t, reply).ID
		return true
	})
	l.ids = append(l.ids, id)
	l.followers.Go(func() { l.follow(s, id) })
	return id
}

// follow notes a job's events until they end, or the server does.
func (l *ledger) follow(s serveProcess, id string) {
	response, err := s.client.Do(s.request(l.t.Context(), "GET /v1/jobs/"+id+"/events", nil))
	if err != nil {
		return
	}
	defer response.Body.Close()
	for lines := bufio.NewScanner(response.Body); lines.Scan() && lines.Err() == nil; {
		var job shownJob
		if data, ok := bytes.CutPrefix(lines.Bytes(), []byte("data:")); ok && json.Unmarshal(data, &job) == nil {
			l.note(job)
		}
	}
}

func (j shownJob) score() vrp.Score {
	if j.Score == nil {
		return vrp.Score{Unserved: math.MaxInt}
	}
	return vrp.Score{Unserved: j.Score.Unserved, Vehicles: j.Score.Vehicles, Distance: j.Score.Distance}
}

func (l *ledger) note(job shownJob) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if best, ok := l.best[job.ID]; !ok || vrp.Fleet.Compare(job.score(), best) < 0 {
		l.best[job.ID] = job.score()
	}
	if job.State == "queued" || job.State == "running" {
		return
	}
	if first, ok := l.ends[job.ID]; !ok {
		l.ends[job.ID] = job
	} else if first.State != job.State || first.score() != job.score() || first.Restarts != job.Restarts {
		l.t.Errorf("job %s ended twice: %s with %+v, and %s with %+v", job.ID, first.State, first.Score, job.State, job.Score)
	}
}

// look asks after every job, and returns them by state. A server may say that its store is away, but never that it
// does not know a job.
func (l *ledger) look(s serveProcess) map[string][]shownJob {
	l.t.Helper()
	states := map[string][]shownJob{}
	for _, id := range l.ids {
		reply, err := s.try("GET /v1/jobs/"+id, nil)
		if reply.status == http.StatusServiceUnavailable {
			break
		} else if err != nil || reply.status != http.StatusOK {
			l.t.Fatalf("job %s: status %d, error %v: %s", id, reply.status, err, reply.body)
		}
		job := decodeReply[shownJob](l.t, reply)
		l.note(job)
		states[job.State] = append(states[job.State], job)
	}
	return states
}

// awaitWork waits until so many jobs are running and have shown a plan, and another is queued.
func (l *ledger) awaitWork(s serveProcess, running int) {
	l.t.Helper()
	waitUntil(l.t, "jobs are queued and running", func() bool {
		states, planned := l.look(s), 0
		for _, job := range states["running"] {
			if job.Score != nil {
				planned++
			}
		}
		return planned >= running && len(states["queued"]) > 0
	})
}

// settle waits for every job to be done, by the word of each server, and returns how often they lost their process.
func (l *ledger) settle(servers ...serveProcess) (restarts int) {
	l.t.Helper()
	var states map[string][]shownJob
	for _, s := range servers {
		waitUntil(l.t, "every job is done", func() bool {
			if states = l.look(s); states["failed"] != nil {
				l.t.Fatalf("a job failed: %s", states["failed"][0].Error)
			}
			return len(states["done"]) == len(l.ids)
		})
	}
	for _, job := range states["done"] {
		l.requireBest(job)
		restarts += job.Restarts
	}
	return restarts
}

// requireBest has a job's plan checked, and holds it to the best score that the job has shown.
func (l *ledger) requireBest(job shownJob) {
	l.t.Helper()
	writeFile(l.t, filepath.Join(l.folder, "plan.json"), string(job.Plan))
	checked := scoresIn(caravan(l.t, l.folder, "check day.txt plan.json").exits(exitOK).stdout.String())[0]
	l.mu.Lock()
	defer l.mu.Unlock()
	best := l.best[job.ID]
	if best.Distance += 0.01; vrp.Fleet.Compare(checked, best) > 0 { // check rounds what it prints
		l.t.Errorf("job %s ended with %+v, but had shown %+v", job.ID, checked, l.best[job.ID])
	}
}

// requireEndedOnce reads the logs of every process that there has been. One may die between an end and its line.
func (l *ledger) requireEndedOnce(servers ...serveProcess) {
	l.t.Helper()
	ends := map[string]int{}
	for _, s := range servers {
		for line := range strings.Lines(s.stderr.String()) {
			var entry struct{ Job, State string }
			if json.Unmarshal([]byte(line), &entry) == nil && entry.State == "done" {
				ends[entry.Job]++
			}
		}
	}
	if len(ends) == 0 {
		l.t.Error("no log tells of a job that is done")
	}
	for id, count := range ends {
		if count > 1 {
			l.t.Errorf("job %s was done %d times", id, count)
		}
	}
}
