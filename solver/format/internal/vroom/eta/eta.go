// Package eta chooses the times of a route whose order is given, and whose windows may be missed. The best times have
// the least earliness plus lateness; of those, the shortest span from start to end; and of those, the least sum.
//
// It works with levels. A step's level is its start less all the work and travel before it, so the levels of a route
// never fall. In a best timetable each task's level puts some step on one of its bounds, which leaves few to try.
//
// Times must be whole numbers, for sums to be compared exactly.
package eta

import (
	"fmt"
	"math"
	"slices"
	"sort"
)

// A Window is a span of time, with both its ends. Either may be infinite.
type Window struct{ Open, Close float64 }

// A Step is a task or a break. The first and the last step of a route are tasks: its start and its end.
type Step struct {
	// Break marks a step that has no place, and may be anywhere on the leg to the next task.
	Break bool
	// Travel is the leg from the task before, and zero for a break.
	Travel, Work float64
	// Windows are in order and apart, and may be missed. Nil means any time.
	Windows []Window
	// Forced must hold the start of work. The first step's must open at a finite time.
	Forced Window
}

// Miss returns how late a start is, or as a negative number how early, for the nearest window.
func (s *Step) Miss(start float64) float64 {
	next := sort.Search(len(s.Windows), func(i int) bool { return start <= s.Windows[i].Close })
	early, late := math.Inf(1), math.Inf(1)
	if next < len(s.Windows) {
		early = max(0, s.Windows[next].Open-start)
	}
	if next > 0 {
		late = start - s.Windows[next-1].Close
	}
	switch {
	case len(s.Windows) == 0:
		return 0
	case early < late:
		return -early
	}
	return late
}

// A ConflictError says that a step cannot start by the time that it is forced to.
type ConflictError struct {
	Step     int
	Earliest float64
}

func (e *ConflictError) Error() string {
	return fmt.Sprintf("step %d cannot start before %g", e.Step, e.Earliest)
}

// Choose returns the best start for each step, or a [*ConflictError]. Its work grows with the steps times the windows.
func Choose(steps []Step) ([]float64, error) {
	r := newRoute(steps)
	if err := r.findConflict(); err != nil {
		return nil, err
	}
	r.sweep()
	return r.trace(), nil
}

type route struct {
	steps   []Step
	offsets []float64 // by step: its start less its level. A break's leaves out the leg that it is on.
	levels  []float64 // those that a task may have, in order
	// records has, for each step, a bit for each level that is better for it than all below.
	records [][]uint64
	// splits has, for a task that follows breaks and for each of its levels, how many of them are at no higher a level.
	splits map[int][]uint8
}

func newRoute(steps []Step) *route {
	r := &route{steps: steps, offsets: offsetsOf(steps), records: make([][]uint64, len(steps)), splits: map[int][]uint8{}}
	var travel float64
	for i, s := range slices.Backward(steps) {
		if !s.Break {
			travel = s.Travel
		}
		for _, level := range r.bounds(i) {
			if r.levels = append(r.levels, level); s.Break {
				r.levels = append(r.levels, level-travel)
			}
		}
	}
	slices.Sort(r.levels)
	r.levels = slices.Compact(r.levels)
	return r
}

func offsetsOf(steps []Step) (offsets []float64) {
	var busy float64
	for _, s := range steps {
		offsets, busy = append(offsets, busy+s.Travel), busy+s.Travel+s.Work
	}
	return offsets
}

// bounds returns the levels at which a step meets an end of a window.
func (r *route) bounds(i int) (levels []float64) {
	for _, w := range append([]Window{r.steps[i].Forced}, r.steps[i].Windows...) {
		levels = append(levels, w.Open-r.offsets[i], w.Close-r.offsets[i])
	}
	return slices.DeleteFunc(levels, func(level float64) bool { return math.IsInf(level, 0) })
}

// findConflict does everything as early as it can be done.
func (r *route) findConflict() error {
	task, last := math.Inf(-1), math.Inf(-1) // the levels of the last task, and of the last step
	for i, s := range r.steps {
		if last = max(task, last-s.Travel, s.Forced.Open-r.offsets[i]); !s.Break {
			task = last
		}
		if start := last + r.offsets[i]; start > s.Forced.Close {
			return &ConflictError{i, start}
		}
	}
	return nil
}
