package vrp

import (
	"fmt"
	"slices"
)

// An InvalidError is a flaw found by [Instance.Validate] that lies with particular stops or vehicle types, so that
// a reader can point to their lines.
type InvalidError struct {
	// Stops and Types are those that it names, by index, in the order of its text.
	Stops, Types []int

	format string
	args   []any
}

// A culprit is a stop or a type as a flaw names it.
type culprit struct {
	isType bool
	index  int // or NoType
	name   string
}

func (c culprit) String() string { return c.name }

// A moment is a time of day in a flaw.
type moment float64

func (in *Instance) stopName(stop int) culprit {
	return culprit{false, stop, nameOf("stop", stop, in.Stops[stop].ID)}
}

func (in *Instance) typeName(t int) culprit {
	return culprit{true, t, nameOf("vehicle", t, in.Types[t].ID)}
}

// flawf takes a format in which a culprit or a moment is %s, and an error is %v.
func flawf(format string, args ...any) *InvalidError {
	f := &InvalidError{format: format, args: args}
	for _, arg := range args {
		switch c, ok := arg.(culprit); {
		case !ok || c.index == NoType:
		case c.isType:
			f.Types = append(f.Types, c.index)
		default:
			f.Stops = append(f.Stops, c.index)
		}
	}
	return f
}

func (m moment) String() string { return fmt.Sprint(float64(m)) }

func (f *InvalidError) Error() string {
	return f.Word(func(t float64) string { return moment(t).String() })
}

// Word returns the text, with its times of day written by a clock.
func (f *InvalidError) Word(clock func(float64) string) string {
	args := slices.Clone(f.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case moment:
			args[i] = clock(float64(arg))
		case *InvalidError:
			args[i] = arg.Word(clock)
		}
	}
	return fmt.Sprintf(f.format, args...)
}
