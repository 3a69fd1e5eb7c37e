package vrp

import (
	"errors"
	"fmt"
	"math"
)

// A Window is a span of time, both ends included. Close may be +Inf.
type Window struct {
	Open, Close float64
}

// Hours returns the stop's window, with a missing one spelled out. Of several, it returns the span that holds them.
func (s Stop) Hours() Window { return s.hours() }

func (s *Stop) hours() Window {
	switch windows := s.needs().Windows; {
	case len(windows) > 0:
		return Window{windows[0].Open, windows[len(windows)-1].Close}
	case s.Window == nil:
		return Window{Close: math.Inf(1)}
	default:
		return *s.Window
	}
}

// Windows returns all the stop's windows, of which there is at least one. The result is for reading.
func (s Stop) Windows() []Window {
	if windows := s.needs().Windows; len(windows) > 0 {
		return windows
	}
	return []Window{s.Hours()}
}

// WindowAt returns the first window that has not closed by that time, or else the last.
func (s Stop) WindowAt(time float64) Window { return s.windowAt(time) }

func (s *Stop) windowAt(time float64) Window {
	windows := s.needs().Windows
	for i, w := range windows {
		if time <= w.Close+Tolerance || i == len(windows)-1 {
			return w
		}
	}
	return s.hours()
}

var windowRule = rule{
	name:      "several windows",
	inStop:    func(s *Stop) bool { return len(s.needs().Windows) > 0 },
	validStop: validateWindows,
	check: func(c *checker) {
		for i := range c.Visits {
			visit := &c.Visits[i]
			if visit.stranded() { // times mean nothing after a missing road
				c.report(Violation{Rule: NoRoad, Stop: visit.Stop})
				return
			}
			if closes := c.in.hoursAt(visit.Stop).Close; visit.Start > closes+Tolerance {
				c.report(Violation{Rule: Late, Stop: visit.Stop, Value: visit.Start, Limit: closes})
			}
		}
	},
}

func validateWindows(_ *Instance, s *Stop) error {
	if s.Window != nil && len(s.needs().Windows) > 0 {
		return errors.New("it has both a Window and Windows")
	}
	return validateSpans(s.Windows())
}

func validateSpans(windows []Window) error {
	if len(windows) > MaxWindows {
		return fmt.Errorf("its %d windows are more than the limit of %d", len(windows), MaxWindows)
	}
	for i, w := range windows {
		switch {
		case !w.isSpan():
			return fmt.Errorf("its window from %g to %g is not a span of time", w.Open, w.Close)
		case w.Close < w.Open:
			return fmt.Errorf("it closes at %g, before it opens at %g", w.Close, w.Open)
		case i > 0 && w.Open <= windows[i-1].Close:
			return fmt.Errorf("its window from %g does not follow the one that closes at %g", w.Open, windows[i-1].Close)
		}
	}
	return nil
}

func (w Window) isSpan() bool { return isAmount(math.Abs(w.Open)) && !math.IsNaN(w.Close) }
