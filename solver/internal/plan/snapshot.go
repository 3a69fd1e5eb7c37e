package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A Snapshot holds the routes of a plan, in memory that it reuses.
type Snapshot struct {
	stops []int32 // each route's customers, then its type, negated
	space *Space
}

// Take overwrites the snapshot with the plan's routes.
func (s *Snapshot) Take(p *Plan) {
	stops := s.stops[:0]
	for r := range p.routes {
		if visits := p.routes[r].visits; len(visits) > 2 {
			stops = append(appendStops(stops, visits[1:len(visits)-1]), int32(-p.Type(r)))
		}
	}
	s.stops, s.space = stops, p.Space
}

// Solution returns a copy of the routes taken.
func (s *Snapshot) Solution() (solution vrp.Solution) {
	if s.space != nil && s.space.Rich { // where serving nobody may be a plan like any other
		solution.Routes = [][]int{}
	}
	cells, first := make([]int, len(s.stops)), 0
	for i, stop := range s.stops {
		if cells[i] = s.space.stopOf(stop); stop > 0 {
			continue
		}
		if solution.Routes, first = append(solution.Routes, cells[first:i:i]), i+1; len(s.space.Instance.Types) > 0 {
			solution.Types = append(solution.Types, int(-stop))
		}
	}
	return solution
}

// Restore loads the routes taken into a plan.
func (s *Snapshot) Restore(p *Plan) {
	p.clear()
	for rest := s.stops; len(rest) > 0; {
		end := slices.IndexFunc(rest, func(stop int32) bool { return stop <= 0 })
		p.loadRoute(rest[:end], int(-rest[end]))
		rest = rest[end+1:]
	}
}
