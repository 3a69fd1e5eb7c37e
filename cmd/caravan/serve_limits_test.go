//go:build unix

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// The service's limits by default.
const (
	servedBytes = 32 * megabyte
	servedStops = 10_000
)

// An overload is a body past one of the service's limits.
type overload struct {
	name, route string
	chunked     bool
	write       func(*oversized)
}

const (
	overloadBoundary = "between-the-parts"
)

func overloads() []overload {
	const jobs, vroom = "POST /v1/jobs", "POST /"
	table := tableKinds[0]
	rows := func(n int) func(*oversized) {
		return func(f *oversized) { f.put(table.header, "\n"); f.each(n, table.row+"\n") }
	}
	tasks := func(n int) func(*oversized) {
		return func(f *oversized) {
			f.put(vroomJSON.head)
			f.each(n, vroomJSON.element)
			f.put(`{"id": 0, "location": [5, 52]}]}`)
		}
	}
	sheet := func(n int, row string) func(*oversized) {
		return func(f *oversized) {
			f.workbook(func(f *oversized) { f.each(1, xmlRow(table.header)); f.each(n, row) }, nil)
		}
	}
	blank := func(n int) func(*oversized) {
		return func(f *oversized) { f.put(vroomJSON.head); f.each(n/1000+1, strings.Repeat(" ", 999)+"\n") }
	}
	return []overload{
		{"bytes, declared", jobs, false, blank(servedBytes)},
		{"bytes, declared, VROOM", vroom, false, blank(10 * servedBytes)},
		{"bytes, chunked", jobs, true, blank(10 * servedBytes)},
		{"bytes, chunked, VROOM", vroom, true, blank(10 * servedBytes)},
		{"bytes, chunked, in parts", jobs, true, inParts(blank(servedBytes/3), "stops", "fleet", "durations", "start")},
		{"bytes, chunked, to check", "POST /v1/check", true, inParts(blank(servedBytes), "stops", "plan")},
		{"stops, CSV, one too many", jobs, false, rows(servedStops + 2)},
		{"stops, CSV, 99,000", jobs, false, rows(99_000)},
		{"stops, CSV, 30 MB", jobs, false, rows(500_000)},
		{"stops, VROOM, one too many", vroom, false, tasks(servedStops)},
		{"stops, VROOM, 30 MB", vroom, false, tasks(230_000)},
		{"stops, VROOM as a job, 99,000", jobs, false, tasks(99_000)},
		{"stops, VROOM as a job, 30 MB", jobs, false, tasks(230_000)},
		{"stops, XLSX, 99,000", jobs, false, sheet(99_000, xmlRow(table.row))},
		{"XLSX that unpacks to 300 MB", jobs, false, sheet(300_000, strings.Repeat(" ", 1050))},
	}
}

func inParts(write func(*oversized), names ...string) func(*oversized) {
	return func(f *oversized) {
		form := multipart.NewWriter(f.Writer)
		_ = form.SetBoundary(overloadBoundary)
		for _, name := range names {
			_, _ = form.CreateFormFile(name, name+".json") // the file's Flush tells of a failure
			write(f)
		}
		_ = form.Close()
	}
}

// send streams the body from a file, since a process's peak of memory is never less than its parent's.
func (o overload) send(t *testing.T, s serveProcess) (size int64, reply httpReply, took time.Duration) {
	path := filepath.Join(t.TempDir(), "body")
	create(t, path, &oversized{}, o.write)
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	request, head := s.request(t.Context(), o.route, file), make([]byte, 2)
	size, err = file.Seek(0, io.SeekEnd)
	_, unread := file.ReadAt(head, 0)
	_, unwound := file.Seek(0, io.SeekStart)
	if err := cmp.Or(err, unread, unwound); err != nil {
		t.Fatal(err)
	}
	if !o.chunked {
		request.ContentLength = size
	}
	if string(head) == "--" {
		request.Header.Set("Content-Type", "multipart/form-data; boundary="+overloadBoundary)
	}
	began := time.Now()
	if reply, err = s.send(request); err != nil {
		t.Fatal(err)
	}
	return size, reply, time.Since(began)
}

func TestMeasureTheRefusalsOfTheService(t *testing.T) {
	slowTrial(t, "test:serve:limits")
	fmt.Printf("%-32s%9s%8s%9s%12s\n", "Body", "Size, MB", "Status", "Seconds", "Memory, MB")
	for _, o := range overloads() {
		t.Run(o.name, func(t *testing.T) {
			s := startServe(t, "--store", t.TempDir())
			size, reply, took := o.send(t, s)
			s.answers(http.StatusOK, "GET /health", nil)
			memory := peakMemory(s.signal(os.Interrupt).exits(exitOK).ProcessState)
			var refusal struct{ Error string }
			err := json.Unmarshal(reply.body, &refusal)
			fmt.Printf("%-32s%9.1f%8d%9.2f%12d  %.100s\n",
				o.name, float64(size)/megabyte, reply.status, took.Seconds(), memory, refusal.Error)
			want := http.StatusRequestEntityTooLarge
			if err != nil || reply.status != want || !strings.Contains(refusal.Error, "limit") {
				t.Errorf("want status %d and the limit: %.300s", want, reply.body)
			}
			if took > refusalTime || memory > refusalMemory {
				t.Errorf("a refusal may take %v and %d MB", refusalTime, refusalMemory)
			}
		})
	}
}
