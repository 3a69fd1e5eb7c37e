package plan

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A Snapshot holds the routes of a plan, in memory that it reuses.
type Snapshot struct {
	stops []int32 // each route's customers, then a zero
}

// Take overwrites the snapshot with the plan's routes.
func (s *Snapshot) Take(p *Plan) {
	s.stops = s.stops[:0]
	for r := range p.routes {
		if visits := p.routes[r].visits; len(visits) > 2 {
			for i := 1; i < len(visits); i++ {
				s.stops = append(s.stops, visits[i].Stop)
			}
		}
	}
}

// Solution returns a copy of the routes taken.
func (s *Snapshot) Solution() vrp.Solution {
	var routes [][]int
	cells, first := make([]int, len(s.stops)), 0
	for i, stop := range s.stops {
		if cells[i] = int(stop); stop == 0 {
			routes, first = append(routes, cells[first:i:i]), i+1
		}
	}
	return vrp.Solution{Routes: routes}
}

// Restore loads the routes taken into a plan.
func (s *Snapshot) Restore(p *Plan) {
	p.clear()
	for rest := s.stops; len(rest) > 0; {
		end := slices.Index(rest, 0)
		loadRoute(p, rest[:end])
		rest = rest[end+1:]
	}
}
