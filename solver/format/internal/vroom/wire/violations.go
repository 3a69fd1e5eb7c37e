package wire

import (
	"encoding/json"
	"slices"
)

// The causes of a violation.
const (
	LeadTime      = "lead_time"
	Delay         = "delay"
	Load          = "load"
	MaxTasks      = "max_tasks"
	Skills        = "skills"
	Precedence    = "precedence"
	MissingBreak  = "missing_break"
	MaxTravelTime = "max_travel_time"
	MaxDistance   = "max_distance"
	MaxLoad       = "max_load"
)

// A Violation is a rule that a step breaks, or some steps of a route or an answer.
type Violation struct {
	Cause    string `json:"cause"`
	Duration int64  `json:"duration,omitempty"` // of a lead time or a delay
}

// Violations have each cause once.
type Violations []Violation

// Add sums the durations of those that have one cause.
func (all *Violations) Add(more ...Violation) {
	for _, v := range more {
		if i := slices.IndexFunc(*all, func(known Violation) bool { return known.Cause == v.Cause }); i >= 0 {
			(*all)[i].Duration += v.Duration
		} else {
			*all = append(*all, v)
		}
	}
}

// MarshalJSON never gives null.
func (all Violations) MarshalJSON() ([]byte, error) {
	if len(all) == 0 {
		return []byte("[]"), nil
	}
	return json.Marshal([]Violation(all))
}
