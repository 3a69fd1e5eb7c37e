package plan

// newFairness returns the rule that charges for the squares of a route's duty, customers and load. The price of an
// idle vehicle is no rule: it is taken off each fixed cost, and added to the score for the whole fleet.
func newFairness(s *Space) rule {
	f := s.Instance.Fairness
	if f.Duty+f.Stops+f.Load == 0 {
		return nil
	}
	loads := make([]float64, len(s.Stops))
	for c := 1; c <= s.customers; c++ {
		loads[c] = s.handled(c, 0)
	}
	return charge(func(d *draft) float64 {
		duty, stops, load := float64(d.duty)/s.ticks.time, float64(s.sizeOf(d)), 0.0
		if f.Load > 0 {
			for _, c := range d.stops() {
				load += loads[c]
			}
		}
		return s.ticks.distance * (f.Duty*duty*duty + f.Stops*stops*stops + f.Load*load*load)
	})
}

// Idling returns the price of a vehicle that is not used.
func (s *Space) Idling() float64 { return s.Instance.Fairness.Idle * s.ticks.distance }

// allIdle returns the price of using no vehicle at all, in the instance's unit.
func (s *Space) allIdle() (price float64) {
	for t := 0; t < len(s.Types) && s.Instance.Fairness.Idle > 0; t++ {
		price += s.Instance.Fairness.Idle * float64(s.Types[t].model.Count)
	}
	return price
}
