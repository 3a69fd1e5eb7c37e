// Package day is what the command line and the server share: the settings that describe a day, which are flags for the
// one and parameters for the other, and the kinds of plan.
package day

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// Faultf returns the error for a setting that is wrong.
func Faultf(layout string, args ...any) error {
	return &format.InputError{Faults: []format.Fault{{Cause: fmt.Sprintf(layout, args...)}}}
}

// RegisterRules adds the flags that say what makes a plan good.
func RegisterRules(flags *pflag.FlagSet, o *format.Options) {
	flags.Var(parse.Flag(&o.Capacity, parse.Amount), "capacity", "the `LOAD` that one vehicle carries")
	flags.Var(parse.Flag(&o.Vehicles, parse.Count[int]), "vehicles", "use at most `N` vehicles")
	flags.Var(parse.Flag(&o.Objective, parse.Choice[vrp.Objective]), "objective",
		"`GOAL`: fleet, for the fewest vehicles and then the least distance; distance; or cost "+
			"(default cost if there are costs or prizes, else fleet)")
	flags.Var(parse.Flag(&o.Rounding, parse.Choice[vrp.Rounding]), "round",
		"`RULE` for distances: exact, dimacs, nearest or thousandths (default exact, or as a VRPLIB file's TYPE has it)")
}

// RegisterColumns adds the flags that say how a table of stops is read.
func RegisterColumns(flags *pflag.FlagSet, o *format.Options) {
	flags.StringVar(&o.Depot, "depot", "",
		"the depot's position as `LAT,LON` (X,Y on a plane), the id of its row, or with --geocode its address")
	o.Mapping = &format.Mapping{}
	flags.Func("column", "read a column as a field, by `FIELD=HEADING`, such as \"open=Delivery from\"; repeatable",
		o.Mapping.Add)
}

// RegisterSpeed adds the flag for travel in straight lines.
func RegisterSpeed(flags *pflag.FlagSet, o *format.Options) {
	flags.Var(parse.Flag(&o.Speed, parse.Amount), "speed",
		"driving speed in `KMH` (default 40 for latitude and longitude)")
}

// RegisterMoment adds the flags for planning again during the day.
func RegisterMoment(flags *pflag.FlagSet, m *format.Moment) {
	flags.StringVar(&m.Now, "now", "",
		"plan again at this `TIME`, such as 11:20, and keep what the plan of --start has done or begun by then")
	flags.StringArrayVar(&m.BrokenDown, "broken-down", nil, "with --now, this `VEHICLE` does no more (may be repeated)")
	flags.Var(parse.Flag(&m.Handover, parse.Amount), "handover-cost",
		"with --now, the `PRICE` of each stop that changes vehicle")
}

// Replans reports whether the flags ask to plan again. It refuses them without what they need.
func Replans(flags *pflag.FlagSet, hasStart bool) (bool, error) {
	replans := flags.Changed("now")
	for _, name := range []string{"broken-down", "handover-cost"} {
		if !replans && flags.Changed(name) {
			return false, Faultf("--%s needs --now, and the plan that is being driven as --start", name)
		}
	}
	if replans && !hasStart {
		return false, Faultf("--now needs the plan that is being driven: give it as --start")
	}
	return replans, nil
}
