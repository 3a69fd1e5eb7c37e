package source

import (
	"errors"
	"math"

	"github.com/caravan/caravan/solver/format/internal/jsonwalk"
	"github.com/caravan/caravan/solver/vrp"
)

// ErrTooLarge is the cause of a fault that is a count past its limit.
var ErrTooLarge = errors.New("the input is past a limit")

// StopAtLimit is [Source.Stopf] for a count past its limit.
func (s *Source) StopAtLimit(line int, format string, args ...any) {
	s.tooLarge = s.tooLarge || !s.Ended
	s.Stopf(line, format, args...)
}

// LimitStops lowers the limit on stops, unless it is given none.
func (s *Source) LimitStops(most int) {
	if most > 0 {
		s.maxStops = min(s.maxStops, most)
	}
}

// maxPlanEntries is the most that any route sheet has: a stop and two depot rows a route.
const maxPlanEntries = 3 * vrp.MaxStops

// PlanTooLong ends the reading if so many entries of a plan are past the limit.
func (s *Source) PlanTooLong(line, entries int) bool {
	if entries > maxPlanEntries {
		s.StopAtLimit(line, "the plan is longer than any for the limit of %d stops, with more than %d entries",
			vrp.MaxStops, maxPlanEntries)
	}
	return s.Ended
}

const (
	// NoRoad is the least value of a matrix that stands for a missing road: the largest 32-bit integer.
	NoRoad = math.MaxInt32
	// TooManyStops is the fault of a file past the limit, which it takes as its argument.
	TooManyStops = "there are more stops than the limit of %d"
)

// TooManyStops ends the reading if so many customers are past the limit.
func (s *Source) TooManyStops(line, customers int) bool {
	if customers > s.maxStops {
		s.StopAtLimit(line, TooManyStops, s.maxStops)
	}
	return s.Ended
}

// MatrixTooWide ends the reading if a row of so many values is past the limit.
func (s *Source) MatrixTooWide(line int, name string, values int) bool {
	if values > vrp.MaxMatrixStops+1 {
		s.StopAtLimit(line, "%s is for more stops than the limit of %d with a matrix", name, vrp.MaxMatrixStops)
	}
	return s.Ended
}

// AtMost returns a watch that ends the reading if there are more than so many.
func (s *Source) AtMost(most int, nouns string) jsonwalk.Watch {
	return func(line, count int) bool {
		if count > most {
			s.StopAtLimit(line, "there are more %s than the limit of %d", nouns, most)
		}
		return s.Ended
	}
}

// TooMuchText is the watch of a string that will be kept.
func (s *Source) TooMuchText(line, bytes int) bool {
	s.surveyed += bytes
	return s.StopOn(jsonwalk.CheckText(line, s.surveyed))
}

// Leg checks a value of a matrix, and reads a huge one as a missing road.
func (s *Source) Leg(line int, value float64) float64 {
	if value < 0 {
		s.Failf(line, "the matrix has %g; a distance or a travel time must be 0 or more", value)
	} else if value >= NoRoad {
		return math.Inf(1)
	}
	return value
}

// Positive checks a capacity or a speed. Zero cannot pass, for the model takes it as not given.
func (s *Source) Positive(line int, name string, value float64) float64 {
	if value <= 0 {
		s.Failf(line, "%s is %g; it must be more than 0", name, value)
	}
	return value
}

// Whole checks a count that must be at least 1.
func (s *Source) Whole(line int, name string, value float64) int {
	if value < 1 || value != math.Trunc(value) {
		s.Failf(line, "%s is %g; it must be a whole number, 1 or more", name, value)
		return 0
	}
	return int(min(value, math.MaxInt32))
}
