package configs

import "cmp"

// defaults is what a file gets for all that it leaves out.
func defaults() Config {
	return Config{
		Pool: Pool{PerStop: 0.5, MinSize: 30, MaxSize: 100, Training: 16, Bias: 2, Weights: Weights{Distance: 1}},
		Guidance: Guidance{Enabled: true, MaxLength: 0.25, Phases: []Phase{
			{Group: "average", Pattern: "frequent", Trend: "unpromising", Order: "prohibit", Length: "falling"},
			{Group: "worst", Pattern: "frequent", Trend: "unpromising", Order: "prohibit", Length: "falling"},
			{Group: "average", Pattern: "frequent", Trend: "promising", Order: "fix", Length: "rising"},
			{Group: "elite", Pattern: "frequent", Trend: "promising", Order: "fix", Length: "rising"},
		}},
		Parts: Parts{Stops: 520, Routes: 7},
	}
}

// complete spells out the defaults of the items of lists.
func (c *Config) complete() {
	for i := range c.Guidance.Phases {
		phase := &c.Guidance.Phases[i]
		phase.Step = cmp.Or(phase.Step, 1)
	}
	for i := range c.Searchers {
		c.Searchers[i].complete()
	}
}

func (s *Searcher) complete() {
	s.Role, s.Count = cmp.Or(s.Role, Search), cmp.Or(s.Count, 1)
	s.Share, s.Until = cmp.Or(s.Share, 1), cmp.Or(s.Until, 1)
	switch s.Role {
	case Search:
		s.Start, s.Obey = cmp.Or(s.Start, "draw"), cmp.Or(s.Obey, new(1.0))
	case Polish:
		s.Obey = cmp.Or(s.Obey, new(0.0))
	case Construct:
		return // without a turn, it takes as long as it needs
	}
	s.Turn = cmp.Or(s.Turn, Turn{Share: 0.01})
}
