package main

import (
	"errors"
	"fmt"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/format"
)

// The exit codes.
const (
	exitOK         = 0
	exitFailed     = 1
	exitBadInput   = 2
	exitIncomplete = 3
)

// errIncomplete ends a command that has already said which stops are unserved, or which rules are broken.
var errIncomplete = errors.New("the plan is incomplete")

// A usageError is the fault of the command line, or of a file that it names.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(layout string, args ...any) error { return usageError{fmt.Errorf(layout, args...)} }

func exitCode(err error) int {
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, errIncomplete):
		return exitIncomplete
	case errors.As(err, new(usageError)), errors.As(err, new(*format.InputError)), errors.Is(err, actors.ErrInvalid):
		return exitBadInput
	default:
		return exitFailed
	}
}
