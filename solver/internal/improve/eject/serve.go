package eject

import "github.com/caravan/caravan/solver/internal/search"

// Serve finds room for the absent customers on the routes that a feasible plan has, on a day that is not tied. It
// reports whether all are served; if not, others may be absent instead.
func Serve(t *search.Turn) bool {
	m := newRemover(Definition.Defaults())
	m.plan, m.pool, m.dice = t.Plan, t.Plan.Absentees(nil), search.Dice(t.Rand.Uint64())
	m.forgetFailures()
	m.plan.Commit()
	for len(m.pool) > 0 && t.Budget.Spend(m.steps()) {
		m.placeNext()
	}
	return len(m.pool) == 0
}
