package descent

import (
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
)

// Definition describes the descent as a method of its own.
var Definition = search.Definition{
	Name:    "local-search",
	Summary: "relocates, swaps, reverses and crosses between near customers until nothing improves",
	Rich:    true,
	New:     func(map[string]float64) search.Method { return &polisher{} },
}

type polisher struct {
	descent Descent
	best    search.Best
}

func (m *polisher) Search(t *search.Turn) {
	m.best.Reset(t.Plan.Score())
	m.descent.Run(t.Plan, plan.Strict(), 0, t.Rand, search.NewMeter(t.Budget))
	m.best.Offer(t.Plan)
	m.best.Flush(t)
}
