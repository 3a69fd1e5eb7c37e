package problem

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// WarnOfIdle warns of what a day states to no effect.
func (p *Problem) WarnOfIdle() {
	p.warnOfIdlePrices()
	if p.Echo == nil { // a format with an echo says for itself what it does not use
		p.warnOfIdleDepots()
		p.warnOfIdleLoads()
	}
}

func (p *Problem) warnOfIdlePrices() {
	in := p.Instance
	switch {
	case in.Objective == vrp.Cost || !in.Priced():
	case slices.ContainsFunc(in.Stops, vrp.Stop.Optional):
		p.Warnf("prizes and costs count only under the objective cost; under %v, a stop with a prize is left out "+
			"whenever that saves anything", in.Objective)
	default:
		p.Warnf("the objective is %v, so costs are shown but not lowered; use --objective cost for that", in.Objective)
	}
}

func (p *Problem) warnOfIdleDepots() {
	in := p.Instance
	if in.ExtraDepots == 0 {
		return
	}
	used := map[int]bool{}
	for _, v := range in.Fleet() {
		used[v.Start], used[v.End] = true, true
		for _, depot := range v.Reloads {
			used[depot] = true
		}
	}
	idle := phrase.QuoteAll(p.IDs(slices.DeleteFunc(p.Depots(), func(depot int) bool { return used[depot] })))
	if len(in.Types) == 0 {
		p.Warnf("every vehicle starts at %s, and none at %s; say which start where with --fleet", p.place(0), idle)
	} else if idle != "" {
		p.Warnf("no vehicle starts or ends at %s", idle)
	}
}

func (p *Problem) warnOfIdleLoads() {
	in := p.Instance
	var free []string
	for kind := range in.LoadKinds() {
		limits := func(v vrp.VehicleType) bool { return !math.IsInf(v.Capacity(kind), 1) }
		if p.Carries(kind) && !slices.ContainsFunc(in.Fleet(), limits) {
			free = append(free, p.LoadName(kind))
		}
	}
	switch {
	case free == nil:
	case len(in.Types) > 0:
		p.Warnf("the fleet has no limit for %s, so a vehicle carries any amount of it", phrase.QuoteAll(free))
	case in.LoadKinds() > 1:
		p.Warnf("no limit is given for %s, so a vehicle carries any load; give them with --fleet", phrase.QuoteAll(free))
	default:
		p.Warn("no capacity is given, so a vehicle carries any load; set one with --capacity")
	}
}
