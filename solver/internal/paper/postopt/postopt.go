// Package postopt is the paper's post-optimiser. It shortens a plan by 2-opt, 3-opt, Or-opt and ejection chains, and
// spends the rest of its turn on emptying a route by ejections.
package postopt

import (
	"github.com/caravan/caravan/solver/internal/build/seed"
	"github.com/caravan/caravan/solver/internal/improve/descent"
	"github.com/caravan/caravan/solver/internal/improve/eject"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "post-optimise",
	Summary: "2-opt, 3-opt, Or-opt and ejection chains, for fewer vehicles and less distance",
	Params: []search.Param{
		{Name: "depth", Summary: "the most customers that a chain for distance ejects", Default: 3, Max: 8, Whole: true},
		{Name: "fleet_until", Summary: "the share of the run in which it tries to empty routes", Default: 0.6, Max: 1},
	},
	Rich: true, Refuses: search.Tying(),
	New: func(params map[string]float64) search.Method {
		defaults := map[string]float64{}
		for _, p := range eject.Definition.Params {
			defaults[p.Name] = p.Default
		}
		return &optimiser{
			chain: chain{depth: int(params["depth"])}, fleetUntil: params["fleet_until"],
			remover: eject.Definition.New(defaults),
		}
	},
}

// fleetShare is how much of a turn may have passed before emptying routes gives way to shortening what came of it.
const fleetShare = 0.85

type optimiser struct {
	fleetUntil float64

	descent descent.Descent
	chain   chain
	remover search.Method
	best    search.Best
}

func (o *optimiser) Search(t *search.Turn) {
	o.best.Reset(t.Plan.Score())
	o.shorten(t)
	score := t.Plan.Score()
	if (t.Progress < o.fleetUntil || score.Unserved > 0 || score.Priority > 0) && o.emptyRoutes(t) {
		o.shorten(t)
	}
	o.best.Flush(t)
}

// shorten takes the plan to where no move, no chain and no prize forgone improves it.
func (o *optimiser) shorten(t *search.Turn) {
	p, meter, fleet := t.Plan, search.NewMeter(t.Budget), 0
	if !p.FleetFirst() {
		fleet = p.Fleet
	}
	for again := true; again; {
		o.descent.Run(p, plan.Strict(), fleet, t.Rand, meter)
		again = o.chain.improve(p, meter) || seed.Thin(p) && meter.Charge(p.Customers())
	}
	o.best.Offer(p)
}

// emptyRoutes reports whether it has replaced the plan by one with fewer vehicles, or fewer customers unserved. The
// remover goes on with one attempt from turn to turn, so the new plan may stem from an earlier start.
func (o *optimiser) emptyRoutes(t *search.Turn) (replaced bool) {
	o.remover.Search(&search.Turn{
		Plan: t.Plan.Clone(), Budget: part{t.Budget}, Rand: t.Rand, Progress: t.Progress,
		Yield: func(s vrp.Solution) {
			t.Plan.Load(s)
			replaced = true
		},
	})
	return replaced
}

// A part is a budget that ends at fleetShare of another.
type part struct{ whole search.Budget }

func (b part) Spend(steps int) bool { return b.whole.Spend(steps) && b.whole.Used() < fleetShare }
func (b part) Used() float64        { return min(1, b.whole.Used()/fleetShare) }
