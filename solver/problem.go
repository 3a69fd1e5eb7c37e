package solver

import (
	"sync"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/vrp"
)

// A Problem is an instance, with the tables that the built-in methods share. It is safe for concurrent use.
type Problem struct {
	Instance *vrp.Instance

	once   sync.Once
	tables *plan.Space
}

// NewProblem wraps a valid instance. The tables are made when a method first needs them.
func NewProblem(in *vrp.Instance) *Problem { return &Problem{Instance: in} }

func (p *Problem) space() *plan.Space {
	p.once.Do(func() { p.tables = plan.NewSpace(p.Instance) })
	return p.tables
}
