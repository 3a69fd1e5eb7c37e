package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/format/internal/text"
)

// Limits on a file's size. Only a matrix needs the larger one.
const (
	maxMatrixFile = 2 << 30
	maxListFile   = 64 << 20
)

// A source is a file being read, with all that has been found wrong with it so far.
type source struct {
	*text.Reader
	name     string
	faults   []Fault
	warnings []string
	ended    bool  // reading cannot go on
	failure  error // of the disk, the network or the context
}

func newSource(ctx context.Context, name string, r io.Reader) (*source, error) {
	s := &source{name: name}
	reader, err := text.NewReader(ctx, r, maxMatrixFile)
	s.Reader = reader
	s.stopOn(err)
	return s, s.err()
}

// withFile opens a file for read. A path that leads to no readable file is the user's mistake.
func withFile[T any](path string, read func(io.Reader) (T, error)) (T, error) {
	var none T
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return none, &InputError{File: path, Faults: []Fault{{Cause: pathErr.Err.Error()}}, cause: err}
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return none, inputErrorf(path, "this is a folder, not a file")
	}
	return read(file)
}

// fail records a fault. Reading goes on, to find the others.
func (s *source) fail(line int, format string, args ...any) {
	switch {
	case s.ended:
	case len(s.faults) == maxFaults:
		s.ended = true
		s.faults = append(s.faults, Fault{Cause: fmt.Sprintf("there are more faults; these are the first %d", maxFaults)})
	default:
		s.faults = append(s.faults, Fault{line, fmt.Sprintf(format, args...)})
	}
}

// stop records a fault past which nothing can be read.
func (s *source) stop(line int, format string, args ...any) {
	s.fail(line, format, args...)
	s.ended = true
}

// stopOn ends the reading if there is an error, and reports whether it has ended.
func (s *source) stopOn(err error) bool {
	if fault, ok := errors.AsType[*text.FaultError](err); ok {
		s.stop(fault.Line, "%s", fault.Cause)
	} else if err != nil && !s.ended {
		s.failure, s.ended = err, true
	}
	return s.ended
}

// refuse records that the file asks for a rule that Caravan does not have.
func (s *source) refuse(line int, name, rule string) {
	s.fail(line, "%s asks for %s, which Caravan does not support; remove it to plan without", name, rule)
}

func (s *source) warn(line int, format string, args ...any) {
	if len(s.warnings) < maxFaults {
		s.warnings = append(s.warnings, locate(s.name, line, fmt.Sprintf(format, args...)))
	} else if len(s.warnings) == maxFaults {
		s.warnings = append(s.warnings, locate(s.name, 0, "there are more warnings than these"))
	}
}

// allWarnings returns the warnings of a file that has been read to its end.
func (s *source) allWarnings() []string {
	if !s.Legacy() {
		return s.warnings
	}
	const legacy = "the file is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8"
	return append(s.warnings, locate(s.name, 0, legacy))
}

func (s *source) failed() bool { return s.ended || len(s.faults) > 0 }

func (s *source) err() error {
	switch {
	case s.failure != nil:
		return fmt.Errorf("reading %s: %w", s.name, s.failure)
	case len(s.faults) == 0:
		return nil
	}
	place := func(f Fault) int { return cmp.Or(f.Line, math.MaxInt) } // faults of the whole file go last
	slices.SortStableFunc(s.faults, func(a, b Fault) int { return cmp.Compare(place(a), place(b)) })
	return &InputError{File: s.name, Faults: s.faults}
}

// lines yields the lines that are not blank, with their numbers.
func (s *source) lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for !s.ended {
			line, number, err := s.Line()
			line = strings.Trim(line, " \t;\u00a0")
			if errors.Is(err, io.EOF) || s.stopOn(err) || line != "" && !yield(number, line) {
				return
			}
		}
	}
}

// number reads a number of a benchmark file, which has no thousands marks.
func (s *source) number(line int, word string) (float64, bool) {
	x, err := cell.Number(strings.Replace(word, ",", ".", 1), cell.Point)
	if err != nil {
		s.fail(line, "%s %v", quote(word), err)
	} else if cell.MarkOf(word) == 0 && strings.Contains(word, ",") {
		s.fail(line, "%s %v", quote(word), cell.ErrAmbiguous)
		return 0, false
	}
	return x, err == nil
}

// numbers reads a line of numbers, and returns nil unless all are well formed.
func (s *source) numbers(line int, content string) []float64 {
	words := strings.Fields(strings.ReplaceAll(content, ";", " "))
	values := make([]float64, len(words))
	for i, word := range words {
		var ok bool
		if values[i], ok = s.number(line, word); !ok {
			return nil
		}
	}
	return values
}

func startsWithNumber(line string) bool { return strings.ContainsAny(line[:1], "0123456789+-.") }
