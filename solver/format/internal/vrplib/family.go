package vrplib

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A family is a kind of benchmark, with the conventions under which its results are published.
type family struct {
	name        string
	rounding    vrp.Rounding // of EUC_2D
	objective   vrp.Objective
	hundredfold bool // costs and prizes are stored times 100
}

// families are by TYPE.
var families = map[string]family{
	"": {}, "VRP": {}, "ACVRP": {}, "VRPTW": {}, "CVRPTW": {}, "ATSP": {}, "TSPTW": {},
	"CVRP":    {rounding: vrp.Nearest},
	"TSP":     {rounding: vrp.Nearest},
	"DCVRP":   {objective: vrp.Distance},
	"HFVRP":   {objective: vrp.Cost, hundredfold: true},
	"MDVRPTW": {objective: vrp.Distance, rounding: vrp.Thousandths},
	"SDVRPTW": {objective: vrp.Distance, rounding: vrp.Thousandths},
	"PCVRPTW": {objective: vrp.Cost, rounding: vrp.DIMACS},

	"MTVRPTWR": {objective: vrp.Distance, rounding: vrp.DIMACS},
	"VRPB":     {objective: vrp.Distance, rounding: vrp.Nearest},
	"GVRP":     {objective: vrp.Distance, rounding: vrp.Nearest},
}

// readFamily finds the file's family, and holds the file to the sections that its TYPE promises.
func (f *file) readFamily() {
	kind, line := f.word("TYPE")
	if _, known := families[kind]; !known {
		f.src.Failf(line, "TYPE %s is not a problem that Caravan solves; it takes %s",
			phrase.Quote(kind), strings.Join(slices.Sorted(maps.Keys(families))[1:], ", "))
		return
	}
	for _, promise := range []struct {
		made    bool
		section string
	}{
		{strings.Contains(kind, "CVRP"), "DEMAND_SECTION"},
		{strings.HasSuffix(kind, "TW"), "TIME_WINDOW_SECTION"},
		{kind == "PCVRPTW", "PRIZE_SECTION"},
		{kind == "SDVRPTW", allowedSection},
		{kind == "MTVRPTWR", "TIME_WINDOW_SECTION"},
		{kind == "MTVRPTWR", reloadSection},
		{kind == "VRPB", backhaulSection},
		{kind == "GVRP", groupSection},
	} {
		if promise.made && f.entries[promise.section] == nil {
			f.src.Failf(line, "TYPE is %s, but %s is missing", kind, promise.section)
		}
	}
	if f.lengthLimit = f.readLengthLimit(); kind == "CVRP" && f.lengthLimit > 0 {
		kind = "DCVRP"
	}
	f.family = families[kind]
	f.family.name = kind
}

// readLengthLimit returns DISTANCE, of which 0 means no limit.
func (f *file) readLengthLimit() float64 {
	limit, line := f.number("DISTANCE")
	if limit < 0 {
		f.src.Failf(line, "DISTANCE is %g; it must be more than 0, or 0 for no limit", limit)
	}
	return limit
}

// money converts a cost or a prize of the file to the unit in which the family's results are published.
func (f family) money(stored float64) float64 {
	if f.hundredfold {
		return stored / 100
	}
	return stored
}

// chooseObjective sets the objective, and notes the conventions of any file that is more than a plain day.
func (f family) chooseObjective(p *problem.Problem) {
	in := p.Instance
	switch {
	case in.Priced():
		in.Objective = vrp.Cost
	case !in.Plain():
		in.Objective = cmp.Or(f.objective, vrp.Distance)
	default:
		in.Objective = f.objective
	}
	if in.Objective != vrp.Fleet {
		p.Notef("read as %s, for which the default objective is %v and the default rounding %v",
			cmp.Or(f.name, "VRP"), in.Objective, in.Rounding)
	}
	if f.hundredfold {
		p.Notef("%s files hold costs times 100, so they are divided by 100", f.name)
	}
}
