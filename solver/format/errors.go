package format

import (
	"fmt"
	"strings"
)

// maxFaults is how many of a file's faults are reported before its reader gives up.
const maxFaults = 20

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
	lines := make([]string, len(e.Faults))
	for i, fault := range e.Faults {
		lines[i] = locate(e.File, fault.Line, fault.Cause)
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the system's error for a file that could not be opened.
func (e *InputError) Unwrap() error { return e.cause }

func inputErrorf(file, format string, args ...any) *InputError {
	return &InputError{File: file, Faults: []Fault{{Cause: fmt.Sprintf(format, args...)}}}
}

func locate(file string, line int, message string) string {
	switch {
	case file == "":
		return message
	case line == 0:
		return file + ": " + message
	}
	return fmt.Sprintf("%s:%d: %s", file, line, message)
}

// quote sets off the user's text in a message: short, and with nothing in it that a terminal would obey.
func quote(s string) string {
	const longest = 60
	if short := fmt.Sprintf("%.*s", longest, s); short != s {
		return fmt.Sprintf("%q…", short)
	}
	return fmt.Sprintf("%q", s)
}

// quoteAll lists the first few of some names.
func quoteAll(names []string) string {
	const most = 8
	quoted := make([]string, min(len(names), most))
	for i := range quoted {
		quoted[i] = quote(names[i])
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}
