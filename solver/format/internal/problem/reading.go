package problem

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/cell"
	"github.com/caravan/caravan/solver/vrp"
)

// A Reading is a moment as a plan or a person has written it.
type Reading struct {
	Value float64
	// Step is what it was rounded to.
	Step float64
	// Clock says that it is from a clock, and Face that nothing tells on which day.
	Clock, Face bool
}

var daysLater = regexp.MustCompile(`^(.+?) *\+(\d{1,4})d$`)

// ReadMoment reads what [Problem.FormatTime] writes, or any other time without a date. Anything else gives nil.
func ReadMoment(text string, mark cell.Mark) *Reading {
	days := 0
	if match := daysLater.FindStringSubmatch(text); match != nil {
		text = match[1]
		days, _ = strconv.Atoi(match[2]) // the pattern has shown it to be a number
	}
	t, err := cell.ParseTime(strings.TrimSpace(text), mark)
	switch {
	case err != nil || t.Day > 0 || days > 0 && !t.Clock:
		return nil
	case !t.Clock:
		return &Reading{Value: t.Value, Step: 0.01}
	}
	r := &Reading{Value: t.Value + float64(days*MinutesPerDay), Step: 1, Clock: true, Face: days == 0}
	if strings.Count(text, ":") > 1 {
		r.Step /= 60
	}
	return r
}

// Span returns the moments that a reading stands for, on a day that starts at dawn.
func (r *Reading) Span(dawn float64) vrp.Window {
	half, value := r.Step*(0.5-1e-7), r.Value
	if r.Face && value+half < dawn {
		value += MinutesPerDay
	}
	return vrp.Window{Open: value - half, Close: value + half}
}

// WorkingHours returns when the first vehicle may leave, and when the last must be back.
func (p *Problem) WorkingHours() vrp.Window {
	hours, fleet := vrp.Window{Open: math.Inf(1), Close: math.Inf(-1)}, p.Instance.Fleet()
	for t := range fleet {
		departure, end := p.Instance.Hours(&fleet[t])
		hours = vrp.Window{Open: min(hours.Open, departure.Open), Close: max(hours.Close, end.Close)}
	}
	return hours
}
