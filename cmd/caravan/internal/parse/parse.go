// Package parse reads the values of flags, and of the parameters that stand for them.
package parse

import (
	"encoding"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

// A value is a flag with a parser of its own. Its default, if it has one, is told by the flag's usage.
type value[T any] struct {
	target *T
	parse  func(string) (T, error)
}

// Flag returns a value that sets a target to what a function reads.
func Flag[T any](target *T, parse func(string) (T, error)) pflag.Value {
	return value[T]{target, parse}
}

func (v value[T]) String() string { return "" }
func (v value[T]) Type() string   { return "value" }

func (v value[T]) Set(text string) (err error) {
	*v.target, err = v.parse(text)
	return err
}

// Duration takes a bare number as seconds.
func Duration(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	if d, err := time.ParseDuration(text); err == nil && d > 0 {
		return d, nil
	}
	return 0, errors.New("it must be a length of time, such as 30s or 2m")
}

// Count takes a whole number above zero.
func Count[T int | int64](text string) (T, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && n > 0 && int64(T(n)) == n {
		return T(n), nil
	}
	return 0, errors.New("it must be a whole number, 1 or more")
}

// Amount takes a finite number above zero.
func Amount(text string) (float64, error) {
	if x, err := strconv.ParseFloat(text, 64); err == nil && x > 0 && !math.IsInf(x, 0) {
		return x, nil
	}
	return 0, errors.New("it must be a number above zero, such as 40 or 7.5")
}

// Choice returns a pointer, so that a flag that was not given can be told from its zero value.
func Choice[T any, P interface {
	*T
	encoding.TextUnmarshaler
}](text string) (P, error) {
	choice := P(new(T))
	return choice, choice.UnmarshalText([]byte(text))
}

// Seeds takes a number of seeds, counted from 1, or a list with commas.
func Seeds(text string) (seeds []uint64, err error) {
	const most = 10_000
	bad := errors.New("it must be a number of seeds, or a list such as 4,5,6")
	for word := range strings.SplitSeq(strings.TrimSuffix(text, ","), ",") {
		seed, err := strconv.ParseUint(strings.TrimSpace(word), 10, 64)
		if err != nil {
			return nil, bad
		}
		seeds = append(seeds, seed)
	}
	if strings.Contains(text, ",") {
		return seeds, nil
	}
	count := seeds[0]
	if count < 1 || count > most {
		return nil, bad
	}
	seeds = make([]uint64, count)
	for i := range count {
		seeds[i] = i + 1
	}
	return seeds, nil
}
