package construct

import (
	"cmp"
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	// fanOut is how many of each customer's neighbours the search for a route's customers spreads to.
	fanOut = 12
	// A route is full when so many customers in a row do not fit, or so many have been looked at.
	patience, horizon = 60, 4000
	// auditions is how many types a route is tried on, times the customers of the day; but at most mostAuditions.
	auditions, mostAuditions = 30_000, 6
)

// A grower fills one vehicle at a time, so that each is chosen for what it can do, and few are left half empty.
type grower struct {
	plan      *plan.Plan
	meanLoad  float64
	insertion plan.Insertion
	queue     []int32
	seen      []int // by customer, the last spread that reached it
	spreads   int
}

// grow serves absent customers, who come in order of urgency, and returns those for whom it found no place.
func grow(p *plan.Plan, absent []int32) []int32 {
	g := grower{plan: p, meanLoad: p.MeanLoad(), seen: make([]int, 1+p.Customers())}
	p.Commit()
	for _, seed := range absent {
		if p.Halted() {
			break
		}
		if p.Met(seed) || p.Optional(seed) || g.join(seed) {
			continue
		}
		if t, found := g.audition(seed); found {
			g.fill(seed, t)
		}
		p.Commit()
	}
	return slices.DeleteFunc(absent, p.Met)
}

// join puts a customer beside a neighbour, if there is room.
func (g *grower) join(c int32) bool {
	g.insertion.Begin(g.plan, c, plan.Strict(), plan.Unlimited)
	g.insertion.Nearby()
	defer g.plan.Commit()
	return g.insertion.Apply()
}

// audition returns the idle type whose route around the seed does the most for its cost.
func (g *grower) audition(seed int32) (best int, found bool) {
	p, types := g.plan, g.candidates(seed)
	if len(types) == 1 {
		return types[0], true
	}
	var least float64
	for _, t := range types {
		r, work := g.fill(seed, t)
		if r != plan.Absent && (!found || g.charge(r)/work < least) {
			best, least, found = t, g.charge(r)/work, true
		}
		p.Undo()
	}
	return best, found
}

// charge returns what a route counts for. Where vehicles come first, that is one.
func (g *grower) charge(r int) float64 {
	if g.plan.FleetFirst() {
		return 1
	}
	return float64(g.plan.RouteCost(r).Distance)
}

// candidates returns a few idle types that can serve the seed alone: the cheapest for their size.
func (g *grower) candidates(seed int32) (types []int) {
	p, each := g.plan, make([]float64, len(g.plan.Types))
	for t := 0; t < len(p.Types) && p.Vehicles() < p.Fleet; t++ {
		if !p.Idle(t) || !p.Suits(t, seed) {
			continue
		}
		if cost := p.PriceAlone(seed, t); cost.Feasible() {
			types, each[t] = append(types, t), float64(1+cost.Distance)/(g.meanLoad+float64(p.Types[t].Capacity))
		}
	}
	slices.SortStableFunc(types, func(a, b int) int { return cmp.Compare(each[a], each[b]) })
	return types[:min(len(types), mostAuditions, max(1, auditions/p.Customers()))]
}

// fill opens a route for the seed, and spreads from it to take whoever fits. It returns the route, and the work that
// it does, in mean customers.
func (g *grower) fill(seed int32, t int) (r int, work float64) {
	p := g.plan
	if r = p.Open(seed, t); r == plan.Absent { // a set is not laid out alike each time
		return r, 0
	}
	g.spreads++
	g.queue, g.seen[seed] = append(g.queue[:0], seed), g.spreads
	for i, misses := 0, 0; i < min(len(g.queue), horizon) && misses < patience && !p.Halted(); i++ {
		c := g.queue[i]
		if g.spread(c); p.Met(c) {
			continue
		}
		c = p.Lead(c)
		g.insertion.Begin(p, c, plan.Strict(), p.Afford(c))
		g.insertion.Along(r, 0, p.Size(r))
		if misses++; g.insertion.Apply() {
			misses = 0
		}
	}
	return r, (float64(p.Size(r)) + float64(p.RouteLoad(r))/g.meanLoad) / 2
}

func (g *grower) spread(c int32) {
	near := g.plan.Near(c)
	for _, v := range near[:min(len(near), fanOut)] {
		if g.seen[v] != g.spreads {
			g.queue, g.seen[v] = append(g.queue, v), g.spreads
		}
	}
}
