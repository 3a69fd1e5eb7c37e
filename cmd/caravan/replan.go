package main

import (
	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/solver/format"
)

// checkMoment refuses the flags for planning again without what they need, or with what they cannot keep.
func (s *solving) checkMoment(flags *pflag.FlagSet) (err error) {
	s.replans, err = day.Replans(flags, s.start != "")
	if recording := firstGiven(flags, "record", "stream", "resume"); err == nil && s.replans && recording != "" {
		return usagef("--%s cannot go with --now: a recording does not keep the plan that was being driven", recording)
	}
	return err
}

// replan returns the problem to search in place of the plan's own.
func (s *solving) replan(plan *format.Plan) (_ *format.Problem, err error) {
	if s.again, err = plan.Replan(s.moment); err != nil {
		return nil, err
	}
	s.warnAll(s.again.Warnings)
	s.options.Start = s.again.Start
	return s.again.Problem, nil
}
