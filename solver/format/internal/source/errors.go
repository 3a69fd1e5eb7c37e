package source

import (
	"fmt"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
)

// MaxFaults is how many of a file's faults are reported before its reader gives up.
const MaxFaults = 20

// An Error says that a file or an option is wrong, as against a failure of the disk or the network.
type Error struct {
	File   string  // empty for an option
	Faults []Fault // at least one, in the order of the file
	Cause  error   // [ErrTooLarge], or from the system for a file that could not be opened
}

// A Fault is one thing wrong with a file.
type Fault struct {
	Line  int // from 1; the row of a sheet; 0 for the file as a whole
	Cause string
}

// Error returns a line for each fault, as "stops.csv:14: cause".
func (e *Error) Error() string {
	lines := make([]string, len(e.Faults))
	for i, fault := range e.Faults {
		lines[i] = phrase.Locate(e.File, fault.Line, fault.Cause)
	}
	return strings.Join(lines, "\n")
}

// Errorf returns an error with one fault, which has no line.
func Errorf(file, format string, args ...any) *Error {
	return &Error{File: file, Faults: []Fault{{Cause: fmt.Sprintf(format, args...)}}}
}
