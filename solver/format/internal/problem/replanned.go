package problem

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// Replanned is a plan that was made during the day, with what the day's instance alone cannot tell of it.
type Replanned struct {
	Solution   vrp.Solution
	Score      vrp.Score
	Violations []vrp.Violation
	Timetables []vrp.Timetable
	Unserved   []Unserved
}

func (r *Replanned) is(s vrp.Solution) bool {
	return r != nil && slices.EqualFunc(r.Solution.Routes, s.Routes, slices.Equal) &&
		slices.Equal(r.Solution.Types, s.Types)
}

// Timetables is [vrp.Instance.Timetables], but for a plan that was made during the day, which has its own.
func (p *Problem) Timetables(s vrp.Solution) []vrp.Timetable {
	if p.Replanned.is(s) {
		return slices.Clone(p.Replanned.Timetables)
	}
	return p.Instance.Timetables(s)
}

// Check is [vrp.Check], with the same exception.
func (p *Problem) Check(s vrp.Solution) (vrp.Score, []vrp.Violation) {
	if p.Replanned.is(s) {
		return p.Replanned.Score, p.Replanned.Violations
	}
	return vrp.Check(p.Instance, s)
}

// OwnVehicles returns the ids that the file gives to vehicles which are all alike, on a day without types.
func (p *Problem) OwnVehicles() []string {
	if len(p.Instance.Types) > 0 {
		return nil
	}
	return p.vehicleIDs()[0]
}
