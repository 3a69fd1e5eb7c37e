package search

// A Meter charges a budget for the moves that are priced.
type Meter struct {
	budget Budget
	moves  int
	spent  bool
}

// movesPerStep makes a step about five microseconds.
const movesPerStep = 300

// NewMeter returns a meter on the budget.
func NewMeter(budget Budget) *Meter { return &Meter{budget: budget} }

// Charge records work, and reports whether the turn goes on.
func (m *Meter) Charge(moves int) bool {
	if m.moves += moves; m.moves >= movesPerStep {
		m.spent = !m.budget.Spend(m.moves / movesPerStep)
		m.moves %= movesPerStep
	}
	return !m.spent
}
