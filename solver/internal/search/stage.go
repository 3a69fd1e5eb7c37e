package search

// Stage returns a turn on the same plan that runs from now until a share of this one is used.
func (t *Turn) Stage(until float64) *Turn {
	part := *t
	part.Budget = stage{t.Budget, t.Budget.Used(), until}
	return &part
}

type stage struct {
	whole       Budget
	from, until float64
}

func (s stage) Spend(steps int) bool { return s.whole.Spend(steps) && s.whole.Used() < s.until }

func (s stage) Used() float64 {
	if used := s.whole.Used(); used < s.until {
		return (used - s.from) / (s.until - s.from)
	}
	return 1
}
