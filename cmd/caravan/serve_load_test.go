//go:build unix

package main

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"io/fs"
	"net/http"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
)

var smallJobs = flag.Int("jobs", 10_000, "how many small `jobs` the service must stay level through")

// A footprint is what a server holds on to. Sizes are in MB.
type footprint struct{ memory, heap, goroutines, files, kept, store float64 }

func footprintOf(s serveProcess, store string) footprint {
	f := footprint{
		memory: s.metric("process_resident_memory_bytes") / megabyte, heap: s.metric("go_memstats_next_gc_bytes") / megabyte,
		goroutines: s.metric("go_goroutines"), files: s.metric("process_open_fds"),
		kept: s.metric("caravan_store_bytes") / megabyte,
	}
	_ = filepath.Walk(store, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode().IsRegular() { // files come and go
			f.store += float64(info.Size()) / megabyte
		}
		return nil
	})
	return f
}

// runErrands has 8 clients submit so many small jobs, and ask for every fourth at once too. It judges each answer.
func runErrands(s serveProcess, count int) error {
	var clients errgroup.Group
	clients.SetLimit(8)
	for seed := range count {
		clients.Go(func() error {
			day := newErrand(seed, 6)
			reply, err := day.asAJob(s)
			if err = cmp.Or(err, day.judge(reply)); err != nil || seed%4 > 0 {
				return err
			}
			reply, err = day.asVROOMWould(s)
			return cmp.Or(err, day.judge(reply))
		})
	}
	return clients.Wait()
}

// awaitExpiry waits until a new job has expired, and so all before it.
func awaitExpiry(s serveProcess) {
	id := s.submit("time=50ms", madeUpDay(3))
	waitUntil(s.t, "the jobs expire", func() bool {
		reply, _ := s.try("GET /v1/jobs/"+id, nil)
		return reply.status == http.StatusNotFound
	})
}

func TestMeasureThatTheServiceStaysLevel(t *testing.T) {
	slowTrial(t, "test:serve:level")
	const rounds = 10
	store := t.TempDir()
	s := startServe(t, "--threads 2 --keep 3s --max-rate 100000 --store", store)
	fmt.Println("  Jobs  A second  Memory, MB  Heap's goal, MB  Goroutines  Open files  Jobs, MB  Store, MB")
	var seen []footprint
	for round := 1; round <= rounds; round++ {
		began := time.Now()
		if err := runErrands(s, *smallJobs/rounds); err != nil {
			t.Fatal(err)
		}
		rate := float64(*smallJobs/rounds) / time.Since(began).Seconds()
		awaitExpiry(s)
		f := footprintOf(s, store)
		seen = append(seen, f)
		fmt.Printf("%6d%10.0f%12.0f%17.0f%12.0f%12.0f%10.2f%11.2f\n",
			round**smallJobs/rounds, rate, f.memory, f.heap, f.goroutines, f.files, f.kept, f.store)
	}
	level := func(what string, slack float64, figure func(footprint) float64) {
		early := max(figure(seen[1]), figure(seen[2]), figure(seen[3]))
		if late := min(figure(seen[rounds-2]), figure(seen[rounds-1])); late > 1.2*early+slack {
			t.Errorf("%s grew from %.1f to %.1f", what, early, late)
		}
	}
	level("the memory", 0, func(f footprint) float64 { return f.memory })
	level("the goroutines", 8, func(f footprint) float64 { return f.goroutines })
	level("the open files", 8, func(f footprint) float64 { return f.files })
	level("the stored jobs", 0.25, func(f footprint) float64 { return f.kept })
	level("the store's files", 4, func(f footprint) float64 { return f.store }) // they go in blocks of 4 MB
}

// timeErrands returns the sorted times of twenty days of 25 jobs, one after another.
func timeErrands(s serveProcess) (times []time.Duration) {
	for seed := range 20 {
		day, began := newErrand(seed, 25), time.Now()
		reply := s.answers(http.StatusOK, "POST /", day.body(""))
		times = append(times, time.Since(began).Round(time.Millisecond))
		if err := day.judge(reply); err != nil {
			s.t.Error(err)
		}
	}
	slices.Sort(times)
	return times
}

func TestMeasureSmallRequestsAmongLongJobs(t *testing.T) {
	slowTrial(t, "test:serve:prompt")
	s, jobs := startServe(t, "--threads 2 --store", t.TempDir()), newLedger(t)
	idle := timeErrands(s)
	for range 3 {
		jobs.submit(s, "time=10m")
		jobs.submit(s, "time=30s")
	}
	jobs.awaitWork(s, 4)
	busy := timeErrands(s)
	fmt.Printf("A day of 25 jobs takes a median of %v and at most %v; among long jobs, %v and %v.\n",
		idle[len(idle)/2], slices.Max(idle), busy[len(busy)/2], slices.Max(busy))
	if slices.Max(busy) > time.Second {
		t.Error("a small request was kept waiting")
	}
}

// busyCores measures how many cores a server keeps busy.
func busyCores(s serveProcess) float64 {
	const span = 200 * time.Millisecond
	before := s.metric("process_cpu_seconds_total")
	time.Sleep(span)
	return (s.metric("process_cpu_seconds_total") - before) / span.Seconds()
}

func TestMeasureTheEndOfASearchWhoseClientHangsUp(t *testing.T) {
	slowTrial(t, "test:serve:prompt")
	s := startServe(t, "--threads 2 --store", t.TempDir())
	ctx, hangUp := context.WithCancel(t.Context())
	defer hangUp()
	go func() { _, _ = s.send(s.request(ctx, "POST /", bytes.NewReader(newErrand(1, 200).body(`"l": 250`)))) }()
	for range 3 {
		waitUntil(t, "the search runs", func() bool { return busyCores(s) > 0.3 })
	}
	hangUp()
	began := time.Now()
	waitUntil(t, "the search ends", func() bool { return busyCores(s) < 0.08 })
	took := time.Since(began)
	if fmt.Printf("The server was idle within %.1f s of the hanging up.\n", took.Seconds()); took > 2*time.Second {
		t.Error("that is too long")
	}
}
