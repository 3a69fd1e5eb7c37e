// Package savings is the construction of Clarke and Wright (1964), with windows. Every customer starts on a route of
// its own, and routes are joined end to end, in order of the distance that this saves.
package savings

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/internal/build/seed"
	"github.com/caravan/caravan/solver/internal/search"
)

// Definition describes the method.
var Definition = search.Definition{
	Name:    "savings",
	Summary: "joins routes end to end, in order of the distance saved (Clarke and Wright)",
	Params: []search.Param{
		{Name: "shape", Summary: "weight of the joining leg against the two saved", Default: usualShape, Min: 0.1, Max: 3},
		{Name: "wait", Summary: "what certain waiting counts for, against driving", Default: usualWait, Max: 10},
	},
	Rich: true,
	New: func(params map[string]float64) search.Method {
		return seed.Method(func(t *search.Turn) { build(t, params["shape"], params["wait"]) })
	},
}

const usualShape, usualWait = 1, 0.5

// Build is the construction with its usual parameters, without the frame of a [seed.Method].
func Build(t *search.Turn) { build(t, usualShape, usualWait) }

func build(t *search.Turn, shape, wait float64) {
	if t.Plan.Rich { // there is no one depot to save trips to, and the frame grows the routes instead
		return
	}
	b := builder{Turn: t, chains: newChains(t.Plan), shape: shape, wait: wait * t.Plan.Pace()}
	b.build()
}

const (
	// sparseNeighbours is how many neighbours a customer is paired with, in a space with no table.
	sparseNeighbours = 20
	// stragglers is how many of the lightest routes are paired each with each, once the neighbours are used up.
	stragglers = 600
	// batch is how many pairs are handled between two looks at the budget.
	batch = 4096
)

// A pair is a leg that might join two routes. It sorts as one integer, the greatest saving first.
type pair uint64

const (
	idBits      = 17 // enough for vrp.MaxStops
	savingRange = 1 << (63 - 2*idBits)
)

func (p pair) ends() (from, to int32) {
	return int32(p >> idBits & (1<<idBits - 1)), int32(p & (1<<idBits - 1))
}

type builder struct {
	*search.Turn
	*chains
	shape, wait float64
	pairs       []pair
}

func (b *builder) build() {
	if b.pairNeighbours(); b.Plan.Halted() {
		return
	}
	for b.joinPairs(); b.Budget.Spend(1); {
		if b.pairStragglers(); !b.joinPairs() {
			break
		}
	}
	if b.Plan.Halted() { // most customers may still be alone, which is no start for anyone
		return
	}
	solution := b.Plan.Solution()
	solution.Routes = append(solution.Routes, b.routes()...)
	b.Plan.Load(solution)
}

func (b *builder) pairNeighbours() {
	p := b.Plan
	// Where a route is as good backwards, one direction of a leg stands for both.
	directed := p.Timed || p.Instance.Distances != nil || p.Constrained()
	for _, c := range p.Absentees(nil) {
		near := p.Near(c)
		if !p.Tabled() {
			near = near[:min(len(near), sparseNeighbours)]
		}
		for _, v := range near {
			if b.offer(min(c, v), max(c, v)); directed {
				b.offer(max(c, v), min(c, v))
			}
		}
		if !b.Budget.Spend(1) {
			return
		}
	}
}

func (b *builder) pairStragglers() {
	all := b.all()
	slices.SortStableFunc(all, func(x, y *chain) int { return cmp.Compare(x.forward.load, y.forward.load) })
	all = all[:min(len(all), stragglers)]
	for _, x := range all {
		for _, y := range all {
			if x != y && x.forward.load+y.forward.load <= b.Plan.Capacity {
				b.offer(x.forward.last, y.forward.first)
			}
		}
	}
}

// offer lists a leg, unless the windows of its ends rule it out.
func (b *builder) offer(from, to int32) {
	p := b.Plan
	first, second := &p.Stops[from], &p.Stops[to]
	gap := first.Service + p.Time(from, to)
	if first.Open+gap > second.Close {
		return
	}
	waiting := max(0, second.Open-first.Close-gap)
	saving := float64(b.home[from].in+b.home[to].out) - b.shape*float64(p.Dist(from, to)) - b.wait*float64(waiting)
	rank := pair(min(max(savingRange/2-saving, 0), savingRange))
	b.pairs = append(b.pairs, rank<<(2*idBits)|pair(from)<<idBits|pair(to))
}

// joinPairs uses up the pairs, and reports whether any joined two routes.
func (b *builder) joinPairs() (joined bool) {
	slices.Sort(b.pairs)
	for pairs := range slices.Chunk(slices.Compact(b.pairs), batch) {
		for _, pair := range pairs {
			joined = b.join(pair.ends()) || joined
		}
		if !b.Budget.Spend(batch / 50) {
			break
		}
	}
	b.pairs = b.pairs[:0]
	return joined
}
