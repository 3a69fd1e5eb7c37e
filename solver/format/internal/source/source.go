// Package source reads a file as lines, as a table or as JSON, and gathers what is wrong with it.
package source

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
	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/text"
	"github.com/caravan/caravan/solver/vrp"
)

// Limits on a file's size. Only a matrix needs the larger one.
const (
	maxMatrixFile = 2 << 30
	MaxListFile   = 64 << 20
)

// A Source is a file being read, with all that has been found wrong with it so far.
type Source struct {
	*text.Reader
	name     string
	where    string // starts each fault and warning of a fork
	Faults   []Fault
	warnings []string
	surveyed int  // bytes of text
	Ended    bool // reading cannot go on
	maxStops int
	tooLarge bool   // it has ended at a limit
	failure  error  // of the disk, the network or the context
	ledger   Ledger // or nil
	next     Spot   // of the next fault or warning
}

// New starts to read a file. The name is for messages.
func New(ctx context.Context, name string, r io.Reader) (*Source, error) {
	s := &Source{name: name, maxStops: vrp.MaxStops}
	reader, err := text.NewReader(ctx, r, maxMatrixFile)
	s.Reader = reader
	s.StopOn(err)
	return s, s.Err()
}

// Fork returns a source that keeps its faults and warnings apart, until [Source.Join]. They name the sheet, if one is
// given.
func (s *Source) Fork(sheet string) *Source {
	fork := &Source{Reader: s.Reader, name: s.name, maxStops: s.maxStops, ledger: s.ledger}
	if sheet != "" {
		fork.where = "on the sheet " + phrase.Quote(sheet) + ", "
	}
	return fork
}

// Join takes on all that a fork has found.
func (s *Source) Join(fork *Source) {
	s.Faults, s.warnings = append(s.Faults, fork.Faults...), append(s.warnings, fork.warnings...)
	s.Ended, s.failure = s.Ended || fork.Ended, cmp.Or(s.failure, fork.failure)
	s.tooLarge = s.tooLarge || fork.tooLarge
}

// WithFile opens a file for read, on the disk if files is nil. A path that leads to no readable file is the user's
// mistake.
func WithFile[T any](files fs.FS, path string, read func(io.Reader) (T, error)) (T, error) {
	var none T
	file, err := open(files, path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return none, &Error{File: path, Faults: []Fault{{Cause: pathErr.Err.Error()}}, Cause: err}
	} else if err != nil {
		return none, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return none, Errorf(path, "this is a folder, not a file")
	}
	return read(file)
}

func open(files fs.FS, path string) (fs.File, error) {
	if files == nil {
		return os.Open(path)
	}
	return files.Open(path)
}

// Failf records a fault. Reading goes on, to find the others.
func (s *Source) Failf(line int, format string, args ...any) {
	defer func() { s.next = Spot{} }()
	switch {
	case s.Ended:
	case len(s.Faults) == MaxFaults:
		s.Ended = true
		s.Faults = append(s.Faults, Fault{Cause: fmt.Sprintf("there are more faults; these are the first %d", MaxFaults)})
	default:
		s.Faults = append(s.Faults, Fault{line, s.enter(line, fmt.Sprintf(format, args...))})
	}
}

// Errorf returns a fault that is found once the reading is over.
func (s *Source) Errorf(line int, format string, args ...any) *Error {
	return &Error{File: s.name, Faults: []Fault{{line, s.enter(line, fmt.Sprintf(format, args...))}}}
}

// Place words a line for a message about another source, which may be the same.
func (s *Source) Place(line int, about *Source) string {
	switch {
	case s.name != about.name:
		return fmt.Sprintf("%s:%d", s.name, line)
	case s.where == about.where:
		return fmt.Sprint("line ", line)
	case s.where == "":
		return fmt.Sprintf("line %d of the stops", line)
	}
	return fmt.Sprintf("%sline %d", s.where, line)
}

// Stopf records a fault past which nothing can be read.
func (s *Source) Stopf(line int, format string, args ...any) {
	s.Failf(line, format, args...)
	s.Ended = true
}

// StopOn ends the reading if there is an error, and reports whether it has ended.
func (s *Source) StopOn(err error) bool {
	if fault, ok := errors.AsType[*text.FaultError](err); ok {
		s.tooLarge = s.tooLarge || fault.TooLarge && !s.Ended
		s.Stopf(fault.Line, "%s", fault.Cause)
	} else if err != nil && !s.Ended {
		s.failure, s.Ended = err, true
	}
	return s.Ended
}

// Refuse records that the file asks for a rule that Caravan does not have.
func (s *Source) Refuse(line int, name, rule string) {
	s.Failf(line, "%s asks for %s, which Caravan does not support; remove it to plan without", name, rule)
}

// Warnf records something that may not be as the user meant it.
func (s *Source) Warnf(line int, format string, args ...any) {
	if len(s.warnings) < MaxFaults {
		s.warnings = append(s.warnings, phrase.Locate(s.name, line, s.enter(line, fmt.Sprintf(format, args...))))
	} else if len(s.warnings) == MaxFaults {
		s.warnings = append(s.warnings, phrase.Locate(s.name, 0, "there are more warnings than these"))
	}
	s.next = Spot{}
}

// AllWarnings returns the warnings of a file that has been read to its end.
func (s *Source) AllWarnings() []string {
	if !s.Legacy() {
		return s.warnings
	}
	const legacy = "the file is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8"
	return append(s.warnings, phrase.Locate(s.name, 0, legacy))
}

// Failed reports whether anything is wrong so far.
func (s *Source) Failed() bool { return s.Ended || len(s.Faults) > 0 }

// Err returns an [*Error] with the file's faults, the failure that cut the reading short, or nil.
func (s *Source) Err() error {
	switch {
	case s.failure != nil:
		return fmt.Errorf("reading %s: %w", s.name, s.failure)
	case len(s.Faults) == 0:
		return nil
	}
	place := func(f Fault) int { return cmp.Or(f.Line, math.MaxInt) } // faults of the whole file go last
	slices.SortStableFunc(s.Faults, func(a, b Fault) int { return cmp.Compare(place(a), place(b)) })
	if s.tooLarge {
		return &Error{File: s.name, Faults: s.Faults, Cause: ErrTooLarge}
	}
	return &Error{File: s.name, Faults: s.Faults}
}

// Lines yields the lines that are not blank, with their numbers.
func (s *Source) Lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for !s.Ended {
			line, number, err := s.Line()
			line = strings.Trim(line, " \t;\u00a0")
			if errors.Is(err, io.EOF) || s.StopOn(err) || line != "" && !yield(number, line) {
				return
			}
		}
	}
}

// Number reads a number of a benchmark file, which has no thousands marks.
func (s *Source) Number(line int, word string) (float64, bool) {
	x, err := cell.Number(strings.Replace(word, ",", ".", 1), cell.Point)
	if err != nil {
		s.Failf(line, "%s %v", phrase.Quote(word), err)
	} else if cell.MarkOf(word) == 0 && strings.Contains(word, ",") {
		s.Failf(line, "%s %v", phrase.Quote(word), cell.ErrAmbiguous)
		return 0, false
	}
	return x, err == nil
}

// Numbers reads a line of numbers, and returns nil unless all are well formed.
func (s *Source) Numbers(line int, content string) []float64 {
	words := strings.Fields(strings.ReplaceAll(content, ";", " "))
	values := make([]float64, len(words))
	for i, word := range words {
		var ok bool
		if values[i], ok = s.Number(line, word); !ok {
			return nil
		}
	}
	return values
}
