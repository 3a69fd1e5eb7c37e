package solver

import (
	"github.com/caravan/caravan/solver/internal/construct"
	"github.com/caravan/caravan/solver/internal/eject"
	"github.com/caravan/caravan/solver/internal/exact"
	"github.com/caravan/caravan/solver/internal/granular"
	"github.com/caravan/caravan/solver/internal/insertion"
	"github.com/caravan/caravan/solver/internal/nearest"
	"github.com/caravan/caravan/solver/internal/ruin"
	"github.com/caravan/caravan/solver/internal/savings"
	"github.com/caravan/caravan/solver/internal/sweep"
)

func builtins() map[string]Definition {
	return adapt(
		construct.Definition,
		eject.Definition,
		exact.Definition,
		granular.Definition,
		ruin.Definition,
		insertion.Definition,
		nearest.Definition,
		savings.Definition,
		sweep.Definition,
	)
}
