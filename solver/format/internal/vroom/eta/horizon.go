package eta

import "math"

// Horizon returns the time before which VROOM never has a route leave, or 0. Setting out sooner can miss the windows
// by less, but a caller that is to find the same violations must keep to it.
//
// It leaves room before the first opening for ever more steps, until their earliness alone passes all that a hasty
// timetable misses by. If that room would reach back before time 0, it is the first opening itself.
func Horizon(steps []Step) float64 {
	opening := math.Inf(1)
	for i := range steps {
		if w := steps[i].Windows; len(w) > 0 && !math.IsInf(w[0].Open, -1) {
			opening = min(opening, w[0].Open)
		}
	}
	if math.IsInf(opening, 1) {
		return 0
	}
	offsets := offsetsOf(steps)
	missed := missedInHaste(steps, offsets, opening)
	var early, windowed, last float64 // for the steps so far, if the last of them starts at the opening
	for i, offset := range offsets {
		if offset > opening {
			return opening
		}
		if early, last = early+windowed*(offset-last), offset; len(steps[i].Windows) > 0 {
			early, windowed = early+max(0, steps[i].Windows[0].Open-opening), windowed+1
		}
		if early > missed {
			break
		}
	}
	return opening - last
}

// missedInHaste returns the earliness plus lateness of a route that waits only where it is forced to. It leaves when
// its first step opens, or else at the opening, unless it is forced to leave sooner.
func missedInHaste(steps []Step, offsets []float64, opening float64) (missed float64) {
	level := opening
	if w := steps[0].Windows; len(w) > 0 {
		level = w[0].Open
	}
	for i := range steps {
		level = min(level, steps[i].Forced.Close-offsets[i])
	}
	for i := range steps {
		level = max(level, steps[i].Forced.Open-offsets[i])
		missed += math.Abs(steps[i].Miss(level + offsets[i]))
	}
	return missed
}
