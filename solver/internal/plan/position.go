package plan

import "github.com/caravan/caravan/solver/vrp"

// newPositionRule returns the rule that keeps stops first or last on their routes.
func newPositionRule(s *Space) rule {
	positions, needed := make([]vrp.Position, len(s.Stops)), false
	for c := 1; c <= s.customers; c++ {
		if needs := s.Instance.Stops[c].Needs; needs != nil && needs.Position != vrp.Anywhere {
			positions[c], needed = needs.Position, true
		}
	}
	if !needed {
		return nil
	}
	return ban(func(d *draft) (breaches int64) {
		stops := d.stops()
		for i, c := range stops {
			if positions[c] == vrp.First && i > 0 || positions[c] == vrp.Last && i < len(stops)-1 {
				breaches++
			}
		}
		return breaches
	})
}
