package server

import (
	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/day"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// kept says what of its start a job must keep: the past, or what is locked. It is stored with the whole day and the
// file of that plan, since the instance that is searched is another.
type kept struct {
	Instance []byte `json:"instance"`
	Plan     []byte `json:"plan"`

	Now        string   `json:"now"`
	BrokenDown []string `json:"broken_down,omitempty"`
	Handover   float64  `json:"handover,omitempty"`

	Stops  []string `json:"locked_stops,omitempty"`
	Routes []string `json:"locked_routes,omitempty"`
}

func (k *kept) registerLocks(flags *pflag.FlagSet) {
	flags.StringArrayVar(&k.Stops, "lock", nil, "")
	flags.StringArrayVar(&k.Routes, "lock-route", nil, "")
}

func (k *kept) locks() bool { return len(k.Stops)+len(k.Routes) > 0 }

func (k *kept) checkLocks(hasStart, replans bool) error {
	switch {
	case k.locks() && !hasStart:
		return day.Faultf("lock and lock-route need the plan, as the file %s", startPart)
	case k.locks() && replans:
		return day.Faultf("lock and lock-route cannot go with now; put the locks in the table of stops")
	}
	return nil
}

// A remainder is what is left to search.
type remainder struct {
	instance *vrp.Instance
	start    vrp.Solution
	warnings []string
}

// keep gives a day the way back from the search's solutions to its own.
func (k *kept) keep(d *jobDay, plan *format.Plan) (remainder, error) {
	if k.locks() {
		held, err := plan.Hold(k.Stops, k.Routes)
		if err != nil {
			return remainder{}, err
		}
		d.again = held
		return remainder{held.Problem.Instance, held.Start, nil}, nil
	}
	again, err := plan.Replan(format.Moment{Now: k.Now, BrokenDown: k.BrokenDown, Handover: k.Handover})
	if err != nil {
		return remainder{}, err
	}
	d.again = again
	return remainder{again.Problem.Instance, again.Start, again.Warnings}, nil
}
