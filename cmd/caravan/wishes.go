package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// wishes are the flags that add rules to a day once it is read.
type wishes struct {
	fair      map[string]float64 // weights, by the name of a share
	useAll    bool
	backhauls *vrp.Backhauls
}

func (w *wishes) register(flags *pflag.FlagSet) {
	flags.Func("fair",
		"even out a `SHARE` between the drivers: duty, stops or load; duty=3 pays more for it (may be repeated)", w.addFair)
	flags.BoolVar(&w.useAll, "use-all", false, "give every vehicle a route, as far as the rules allow")
	flags.Var(parsed(&w.backhauls, parseChoice[vrp.Backhauls]), "backhauls",
		"make a trip's pickups follow its deliveries; or a `RULE`: never-alone, which also needs a delivery, or mixed")
	flags.Lookup("backhauls").NoOptDefVal = vrp.AfterDeliveries.String()
}

func (w *wishes) addFair(text string) (err error) {
	for part := range strings.SplitSeq(text, ",") {
		name, number, weighed := strings.Cut(part, "=")
		name, weight := strings.ToLower(strings.TrimSpace(name)), 1.0
		if weighed {
			weight, err = parseAmount(strings.TrimSpace(number))
		}
		if err != nil || !slices.ContainsFunc(shares, func(s share) bool { return s.name == name }) {
			return errors.New("it must be duty, stops or load, which may have a weight above zero, as in duty=2.5")
		}
		if w.fair == nil {
			w.fair = map[string]float64{}
		}
		w.fair[name] = weight
	}
	return nil
}

// apply changes the problem's instance. With any price, or if another flag has set one, the day is planned for cost,
// unless the user has named an objective.
func (w *wishes) apply(p *format.Problem, named *vrp.Objective, priced bool) error {
	in := p.Instance
	if w.fair == nil && !w.useAll && w.backhauls == nil && !priced {
		return nil
	}
	if w.backhauls != nil {
		in.Backhauls = *w.backhauls
	}
	if err := w.price(in); err != nil {
		return err
	}
	if (priced || w.fair != nil || w.useAll) && in.Objective != vrp.Cost {
		if named != nil {
			return usagef("--objective %v counts no prices, and so cannot go with --fair, --use-all or --handover-cost; "+
				"use --objective cost", *named)
		}
		p.Notes = append(p.Notes,
			fmt.Sprintf("the objective is cost and not %v, since only that counts prices", in.Objective))
		in.Objective = vrp.Cost
	}
	if err := in.Validate(); err != nil {
		return usageError{err}
	}
	return nil
}

func (w *wishes) price(in *vrp.Instance) error {
	if err := w.checkFleet(in.Fleet()); err != nil {
		return err
	}
	for _, s := range shares {
		weight, wanted := w.fair[s.name]
		if !wanted {
			continue
		}
		prices := in.FairPrices(weight)
		if *s.price(&in.Fairness) = *s.price(&prices); *s.price(&prices) == 0 && in.Customers() > 0 {
			return usagef("--fair %s has nothing to even out: the day has no %s", s.name, s.name)
		}
	}
	if w.useAll {
		in.Fairness.Idle = in.FairPrices(max(1, w.fair["duty"])).Idle
	}
	return nil
}

// checkFleet refuses vehicles without number. Where those cost nothing, shares would be made small rather than even.
func (w *wishes) checkFleet(fleet []vrp.VehicleType) error {
	const remedy = "give --vehicles, or a count for each vehicle of --fleet"
	for _, v := range fleet {
		switch {
		case v.Count != vrp.Unlimited:
		case w.useAll:
			return usagef("--use-all needs a fleet that has a limit; %s", remedy)
		case w.fair != nil && v.Costs.Fixed == 0:
			return usagef("--fair needs to know how many drivers share the work; %s", remedy)
		}
	}
	return nil
}
