package solver

import (
	"github.com/caravan/caravan/solver/internal/construct"
)

func builtins() map[string]Definition {
	return adapt(
		construct.Definition,
	)
}
