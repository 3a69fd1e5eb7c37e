package unified

import (
	"testing"

	"github.com/caravan/caravan/solver/internal/paper/relaxed"
	"github.com/caravan/caravan/solver/internal/paper/relaxed/relaxedtest"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestMeetsTheStandardOfEverySearcher(t *testing.T) { relaxedtest.Conformance(t, Definition) }

// during calls a function within a turn on a poor plan, with the memory empty.
func during(f func(s *tabu)) {
	rng := searchtest.Rand(1)
	start := searchtest.Start(rng, plan.NewSpace(searchtest.Plain(rng, 30)))
	s := &tabu{tenure: 7.5, iteration: 1}
	s.Penalties = relaxed.NewPenalties(start.Space, 1, 1)
	turn := &search.Turn{Plan: start, Budget: &searchtest.Steps{Limit: 1e9}, Rand: rng, Yield: func(vrp.Solution) {}}
	s.Take(turn, 0, func() {
		s.attributes.Reset(len(start.Stops))
		s.places.Fit(&s.Walk)
		f(s)
	})
}

func TestTheWayBackIsTabuForItsTenureUnlessItSetsARecord(t *testing.T) {
	during(func(s *tabu) {
		before := s.Plan.Cost()
		s.noteAspirations()
		m, _ := s.bestMove()
		from, _ := s.Plan.Where(m.customer)
		s.make(m)
		left, back := s.attributes.At(m.customer, from), before.Minus(s.Plan.Cost())
		if s.iteration = 12; s.admits(left, back) { // 7.5 log 30 is 11
			t.Error("the way back is open before its tenure is over")
		}
		if !s.admits(left, back.Minus(plan.Cost{Distance: 1})) {
			t.Error("a record for the attribute does not lift the tabu")
		}
		if s.iteration++; !s.admits(left, back) {
			t.Error("the way back is shut after its tenure")
		}
	})
}

func TestOnlyAWorseningMovePaysForItsFrequency(t *testing.T) {
	during(func(s *tabu) {
		s.lambda, s.Weights = 1, plan.Strict()
		for moves := 0; ; moves++ {
			m, _ := s.bestMove()
			s.attributes.At(m.customer, m.route).added += 1000
			again, _ := s.bestMove()
			before := s.Plan.Cost().Distance
			s.make(m)
			s.Commit()
			if improves := s.Plan.Cost().Distance < before; improves != (again == m) {
				t.Fatalf("move %d: it improves: %t; but %v became %v", moves, improves, m, again)
			} else if !improves {
				return
			}
		}
	})
}
