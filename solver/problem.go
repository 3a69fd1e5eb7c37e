package solver

import (
	"context"
	"sync"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/vrp"
)

// A Problem is an instance, with the tables that its methods share. It is safe for concurrent use.
type Problem struct {
	Instance *vrp.Instance

	halt   <-chan struct{}
	once   sync.Once
	tables *plan.Space
}

// NewProblem wraps a valid instance. The tables are made when a method first needs them.
func NewProblem(in *vrp.Instance) *Problem { return &Problem{Instance: in} }

// NewProblemContext is [NewProblem] for work that must end with a context, though a large day's tables take seconds
// to make. Once it has ended, the built-in methods do nothing more, and [Repair] takes the quickest means.
func NewProblemContext(ctx context.Context, in *vrp.Instance) *Problem {
	return &Problem{Instance: in, halt: ctx.Done()}
}

func (p *Problem) space() *plan.Space {
	p.once.Do(func() { p.tables = plan.NewSpaceUntil(p.Instance, p.halt) })
	return p.tables
}
