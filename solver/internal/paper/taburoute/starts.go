package taburoute

import (
	"github.com/caravan/caravan/solver/internal/build/seed"
	"github.com/caravan/caravan/solver/internal/paper/relaxed"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

const (
	// falseStartIterations is the length of the search from each false start.
	falseStartIterations = 30
	// falseStartShare is the most of a turn that false starts may take.
	falseStartShare = 0.25
)

// falseStarts generates plans and searches a little from each. It leaves the best of them and the plan at hand.
func (s *tabu) falseStarts() {
	p := s.Plan
	best, score := p.Solution(), p.Score()
	for start := 0; start < s.starts && s.Budget.Used() < falseStartShare; start++ {
		if seed.Method(s.generate).Rebuild(s.Turn) && p.Score().Unserved <= score.Unserved {
			s.Begin(p.Vehicles())
			if s.roam(falseStartIterations); p.Beats(score) {
				best, score = p.Solution(), p.Score()
			}
		}
		p.Load(best)
	}
	s.Begin(relaxed.Fleet(p.Space, s.Best.Score))
}

// generate takes the customers in random order, and strings each into the route where it feasibly costs least.
func (s *tabu) generate(t *search.Turn) {
	p, penalties := t.Plan, s.Weights
	s.Weights = plan.Strict()
	absent := p.Absentees(nil)
	t.Rand.Shuffle(len(absent), func(i, j int) { absent[i], absent[j] = absent[j], absent[i] })
	for _, c := range absent {
		best, route := rewiring{}, plan.Absent
		for r := range p.Routes() {
			next := s.stringer.stringing(c, r)
			if next.found && next.price.Feasible() && (!best.found || next.price.Distance < best.price.Distance) {
				best, route = next, r
			}
		}
		if best.found {
			p.Apply(s.stringer.splice(route, &best))
		} else {
			p.Place(c)
		}
		if t.Budget.Used() >= falseStartShare {
			break
		}
	}
	s.Weights = penalties
}
