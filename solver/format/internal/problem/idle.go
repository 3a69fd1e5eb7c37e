package problem

import (
	"maps"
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
	p.warnOfIdleGoods()
	if p.Instance.Backhauls != vrp.MixedIn && !p.HasPickups() {
		p.Warn("no stop has a pickup, so the rule for backhauls asks for nothing")
	}
}

func (p *Problem) warnOfIdleGoods() {
	named, kept := map[string]bool{}, map[string]bool{}
	for i := range p.Instance.Stops {
		named[Goods(&p.Instance.Stops[i])] = true
	}
	for _, pair := range p.Instance.Apart {
		kept[pair[0]], kept[pair[1]] = true, true
	}
	only := func(in, notIn map[string]bool) string {
		names := slices.Sorted(maps.Keys(in))
		return phrase.QuoteAll(slices.DeleteFunc(names, func(name string) bool { return name == "" || notIn[name] }))
	}
	if absent := only(kept, named); absent != "" {
		p.Warnf("no stop has the goods %s, which are to be kept apart from others", absent)
	}
	if free := only(named, kept); free != "" {
		p.Notef("goods that may ride with any others: %s", free)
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
