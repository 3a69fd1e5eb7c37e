package eta

import "slices"

// A leg has breaks whose levels lie between that of the next task, and that plus the travel to it.
type leg struct {
	route  *route
	first  int // the step of its first break
	travel float64
	bounds []float64 // of all its breaks, in order

	levels []float64 // those that they may have
	// least is by break, then by level: the cost of it and those after it, if none is lower. One more row is for none.
	least [][]cost
}

func (r *route) newLeg(first, task int) *leg {
	g := &leg{route: r, first: first, travel: r.steps[task].Travel, least: make([][]cost, task-first+1)}
	for i := first; i < task; i++ {
		g.bounds = append(g.bounds, r.bounds(i)...)
	}
	slices.Sort(g.bounds)
	for k := range g.least {
		g.least[k] = make([]cost, len(g.bounds)+2)
	}
	return g
}

// price works out the least costs for a level of the task.
func (g *leg) price(level float64) {
	from, _ := slices.BinarySearch(g.bounds, level)
	to, _ := slices.BinarySearch(g.bounds, level+g.travel)
	g.levels = append(append(append(g.levels[:0], level), g.bounds[from:to]...), level+g.travel)
	for k := len(g.least) - 2; k >= 0; k-- {
		least := impossible
		for l := range slices.Backward(g.levels) {
			if c := g.at(k, l); c.less(least) {
				least = c
			}
			g.least[k][l] = least
		}
	}
}

// at returns the least cost of a break and those after it, if it has a certain level.
func (g *leg) at(k, l int) cost { return g.route.cost(g.first+k, g.levels[l]).plus(g.least[k+1][l]) }

// place adds its best level to each break's start.
func (g *leg) place(level float64, starts []float64) {
	g.price(level)
	l := 0
	for k := range starts {
		for g.least[k][l].less(g.at(k, l)) {
			l++
		}
		starts[k] += g.levels[l]
	}
}
