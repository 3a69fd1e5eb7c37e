package main

import (
	"github.com/spf13/pflag"

	"github.com/caravan/caravan/solver/format"
)

func registerMoment(flags *pflag.FlagSet, m *format.Moment) {
	flags.StringVar(&m.Now, "now", "",
		"plan again at this `TIME`, such as 11:20, and keep what the plan of --start has done or begun by then")
	flags.StringArrayVar(&m.BrokenDown, "broken-down", nil, "with --now, this `VEHICLE` does no more (may be repeated)")
	flags.Var(parsed(&m.Handover, parseAmount), "handover-cost",
		"with --now, the `PRICE` of each stop that changes vehicle")
}

// checkMoment refuses the flags for planning again without what they need, or with what they cannot keep.
func (s *solving) checkMoment(flags *pflag.FlagSet) error {
	s.replans = flags.Changed("now")
	lacking := firstGiven(flags, "broken-down", "handover-cost")
	recording := firstGiven(flags, "record", "stream", "resume")
	switch {
	case !s.replans && lacking != "":
		return usagef("--%s needs --now, and the plan that is being driven as --start", lacking)
	case s.replans && s.start == "":
		return usagef("--now needs the plan that is being driven: give it as --start")
	case s.replans && recording != "":
		return usagef("--%s cannot go with --now: a recording does not keep the plan that was being driven", recording)
	}
	return nil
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
