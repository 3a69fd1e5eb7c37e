package day

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/caravan/caravan/cmd/caravan/internal/parse"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// Wishes are the flags that add rules to a day once it is read.
type Wishes struct {
	fair      map[string]float64 // weights, by the name of a share
	useAll    bool
	backhauls *vrp.Backhauls
}

// Register adds the flags.
func (w *Wishes) Register(flags *pflag.FlagSet) {
	flags.Func("fair",
		"even out a `SHARE` between the drivers: duty, stops or load; duty=3 pays more for it (may be repeated)", w.addFair)
	flags.BoolVar(&w.useAll, "use-all", false, "give every vehicle a route, as far as the rules allow")
	flags.Var(parse.Flag(&w.backhauls, parse.Choice[vrp.Backhauls]), "backhauls",
		"make a trip's pickups follow its deliveries; or a `RULE`: never-alone, which also needs a delivery, or mixed")
	flags.Lookup("backhauls").NoOptDefVal = vrp.AfterDeliveries.String()
}

func (w *Wishes) addFair(text string) (err error) {
	for part := range strings.SplitSeq(text, ",") {
		name, number, weighed := strings.Cut(part, "=")
		name, weight := strings.ToLower(strings.TrimSpace(name)), 1.0
		if weighed {
			weight, err = parse.Amount(strings.TrimSpace(number))
		}
		if err != nil || !slices.ContainsFunc(Shares, func(s Share) bool { return s.Name == name }) {
			return errors.New("it must be duty, stops or load, which may have a weight above zero, as in duty=2.5")
		}
		if w.fair == nil {
			w.fair = map[string]float64{}
		}
		w.fair[name] = weight
	}
	return nil
}

// Apply changes the problem's instance. With any price, or if another flag has set one, the day is planned for cost,
// unless the user has named an objective.
func (w *Wishes) Apply(p *format.Problem, named *vrp.Objective, priced bool) error {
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
			return Faultf("--objective %v counts no prices, and so cannot go with --fair, --use-all or --handover-cost; "+
				"use --objective cost", *named)
		}
		p.Notes = append(p.Notes,
			fmt.Sprintf("the objective is cost and not %v, since only that counts prices", in.Objective))
		in.Objective = vrp.Cost
	}
	if err := in.Validate(); err != nil {
		return Faultf("%v", err)
	}
	return nil
}

func (w *Wishes) price(in *vrp.Instance) error {
	if err := w.checkFleet(in.Fleet()); err != nil {
		return err
	}
	weights := vrp.Fairness{Idle: 1}
	for _, s := range Shares {
		*s.Price(&weights) = w.fair[s.Name]
	}
	prices := in.FairPrices(weights)
	for _, s := range Shares {
		if *s.Price(&weights) == 0 {
			continue
		}
		if *s.Price(&in.Fairness) = *s.Price(&prices); *s.Price(&prices) == 0 && in.Customers() > 0 {
			return Faultf("--fair %s has nothing to even out: the day has no %s", s.Name, s.Name)
		}
	}
	if w.useAll {
		in.Fairness.Idle = prices.Idle
	}
	return nil
}

// checkFleet refuses vehicles without number. Where those cost nothing, shares would be made small rather than even.
func (w *Wishes) checkFleet(fleet []vrp.VehicleType) error {
	const remedy = "give --vehicles, or a count for each vehicle of --fleet"
	for _, v := range fleet {
		switch {
		case v.Count != vrp.Unlimited:
		case w.useAll:
			return Faultf("--use-all needs a fleet that has a limit; %s", remedy)
		case w.fair != nil && v.Costs.Fixed == 0:
			return Faultf("--fair needs to know how many drivers share the work; %s", remedy)
		}
	}
	return nil
}
