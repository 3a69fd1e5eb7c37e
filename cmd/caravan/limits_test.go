//go:build unix

package main

import (
	"bufio"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

var measured = flag.String("limits", "", "measure each refusal of a file past a limit, by this `program`")

// What a refusal may take.
const (
	refusalTime   = time.Second
	refusalMemory = 200 // MB
)

// readWhole are the files that are known to take longer. Up to 4,000 rows past the limit on stops may be depots, so all
// the cells must be read.
var readWhole = map[string]bool{"stops, XLSX: rows of 20 cells": true}

// An excess is a way in which a file can pass a limit.
type excess struct {
	name    string
	command string // that reads the file, as FILE
	limit   int
	far     int    // how many are far too many; by default ten times the limit
	want    string // in the refusal; by default the limit
	write   func(f *oversized)
}

// An oversized is a file being written with n of something, after a bulk of ordinary content where there can be any.
type oversized struct {
	*bufio.Writer
	n, bulk int
	size    int64 // to which the file is then extended, with a hole
}

func (f *oversized) put(texts ...string) {
	for _, text := range texts {
		_, _ = f.WriteString(text) // Flush tells of a failure
	}
}

// each writes a layout n times, with a number from 1 up for each #.
func (f *oversized) each(n int, layout string) {
	parts := strings.Split(layout, "#")
	for i := 1; i <= n; i++ {
		if f.put(parts[0]); len(parts) > 1 {
			number := fmt.Sprint(i)
			for _, part := range parts[1:] {
				f.put(number, part)
			}
		}
	}
}

// create writes the file, beside the others that its command needs.
func (e excess) create(t *testing.T, n, bulk int) (folder string) {
	folder = t.TempDir()
	writeFile(t, filepath.Join(folder, "day.csv"), "id,x,y\nD,0,0\nS1,1,1\nS2,2,1\n")
	writeFile(t, filepath.Join(folder, "day.txt"), string(madeUpDay(3)))
	if strings.Contains(e.command, "large.csv") {
		create(t, filepath.Join(folder, "large.csv"), &oversized{}, func(f *oversized) {
			f.put("id,x,y\nD,0,0\n")
			f.each(vrp.MaxMatrixStops, "S#,#,1\n")
		})
	}
	if strings.Contains(e.command, "loads.csv") {
		create(t, filepath.Join(folder, "loads.csv"), &oversized{}, func(f *oversized) {
			f.put("id")
			f.each(n, ",goods #")
			f.put("\nV")
			f.each(n, ",9")
		})
	}
	create(t, filepath.Join(folder, "excess"), &oversized{n: n, bulk: bulk}, e.write)
	return folder
}

func create(t *testing.T, path string, f *oversized, write func(*oversized)) {
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	f.Writer = bufio.NewWriterSize(file, 1<<20)
	write(f)
	if err = f.Flush(); err == nil && f.size > 0 {
		err = file.Truncate(f.size)
	}
	if err := errors.Join(err, file.Close()); err != nil {
		t.Fatal(err)
	}
}

// refuse runs the command, and requires a refusal that names the file and the limit. Far past one limit, a file may be
// past another too.
func (e excess) refuse(t *testing.T, program, folder string, piped, far bool) (*os.ProcessState, time.Duration) {
	t.Helper()
	name, want := "excess", cmp.Or(e.want, fmt.Sprint("limit of ", e.limit))
	command := exec.CommandContext(t.Context(), program)
	if piped {
		file, err := os.Open(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		name, command.Stdin = "/dev/stdin", struct{ io.Reader }{file}
	}
	command.Dir, command.Args = folder, strings.Fields("caravan "+strings.ReplaceAll(e.command, "FILE", name))
	began := time.Now()
	output, err := command.CombinedOutput()
	took, said := time.Since(began), string(output)
	if command.ProcessState == nil {
		t.Fatal(err)
	}
	named := strings.Contains(said, name) && (strings.Contains(said, want) || far && strings.Contains(said, "limit of"))
	if command.ProcessState.ExitCode() != 2 || !named {
		t.Errorf("got %v and %.300q, want exit code 2, %q and %q", err, said, name, want)
	}
	return command.ProcessState, took
}

func excesses() []excess {
	return slices.Concat(tableExcesses(), workbookExcesses(), jsonExcesses(), benchmarkExcesses(), otherExcesses())
}

func TestEveryKindOfFileIsRefusedPastEachLimit(t *testing.T) {
	const bulk = 3000 // enough for a file to be surveyed
	t.Parallel()
	for _, e := range excesses() {
		t.Run(e.name, func(t *testing.T) { e.refuse(t, "caravan", e.create(t, e.limit+1, bulk), false, false) })
	}
}

// TestMeasureRefusals prints a table. The excess comes at the end of the largest day.
func TestMeasureRefusals(t *testing.T) {
	if *measured == "" {
		t.Skip("it needs -limits PROGRAM")
	}
	fmt.Printf("%-40s%22s%22s%22s\n", "Seconds, processor seconds, MB", "just past", "through a pipe", "far past")
	var slowest time.Duration
	var largest int64
	for _, e := range excesses() {
		t.Run(e.name, func(t *testing.T) {
			row := fmt.Sprintf("%-40s", e.name)
			measure := func(folder string, piped, far bool) {
				state, took := e.refuse(t, *measured, folder, piped, far)
				memory, mark := peakMemory(state), " "
				if slowest, largest = max(slowest, took), max(largest, memory); took > refusalTime || memory > refusalMemory {
					mark = "!"
				}
				if took > refusalTime && !readWhole[e.name] || memory > refusalMemory {
					t.Fail()
				}
				busy := state.UserTime() + state.SystemTime()
				row += fmt.Sprintf("%11.2f%5.2f%5d%s", took.Seconds(), busy.Seconds(), memory, mark)
			}
			folder := e.create(t, e.limit+1, vrp.MaxStops-1)
			if measure(folder, false, false); e.fitsPipe(folder) {
				measure(folder, true, false)
			} else {
				row += fmt.Sprintf("%21s ", "-")
			}
			measure(e.create(t, cmp.Or(e.far, 10*e.limit), vrp.MaxStops-1), false, true)
			fmt.Println(row)
		})
	}
	fmt.Printf("The slowest took %.2f s, and the largest %d MB.\n", slowest.Seconds(), largest)
}

// fitsPipe reports whether the file is no more than Caravan reads ahead in a pipe.
func (excess) fitsPipe(folder string) bool {
	info, err := os.Stat(filepath.Join(folder, "excess"))
	return err == nil && info.Size() <= 128<<20
}

// peakMemory is in MB. On Linux it is never less than that of the process that started the program.
func peakMemory(state *os.ProcessState) int64 {
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // it has 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak >> 20
	}
	return peak >> 10
}
