package format

import (
	"errors"
	"io"

	"github.com/caravan/caravan/solver/format/internal/source"
)

// ErrTooLarge marks an [*InputError] for more stops, vehicles or the like than the limit.
var ErrTooLarge = source.ErrTooLarge

// An InputError says that a file or an option is wrong, as against a failure of the disk or the network.
type InputError struct {
	File   string  // empty for an option
	Faults []Fault // at least one, in the order of the file

	cause error
}

// A Fault is one thing wrong with a file.
type Fault struct {
	Line  int // from 1; the row of a sheet; 0 for the file as a whole
	Cause string
}

// Error returns a line for each fault, as "stops.csv:14: cause".
func (e *InputError) Error() string {
	inner := source.Error{File: e.File}
	for _, fault := range e.Faults {
		inner.Faults = append(inner.Faults, source.Fault(fault))
	}
	return inner.Error()
}

// Unwrap returns [ErrTooLarge], or the system's error for a file that could not be opened.
func (e *InputError) Unwrap() error { return e.cause }

func inputErrorf(file, format string, args ...any) error {
	return public(source.Errorf(file, format, args...))
}

// public turns a reader's faults into an [*InputError], and leaves any other error as it is.
func public(err error) error {
	inner, ok := errors.AsType[*source.Error](err)
	if !ok {
		return err
	}
	e := &InputError{File: inner.File, cause: inner.Cause}
	for _, fault := range inner.Faults {
		e.Faults = append(e.Faults, Fault(fault))
	}
	return e
}

// withFile opens a file for read.
func withFile[T any](path string, read func(io.Reader) (T, error)) (T, error) {
	value, err := source.WithFile(nil, path, read)
	return value, public(err)
}
