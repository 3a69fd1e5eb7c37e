package solver

import (
	"github.com/caravan/caravan/solver/internal/build/construct"
	"github.com/caravan/caravan/solver/internal/build/insertion"
	"github.com/caravan/caravan/solver/internal/build/nearest"
	"github.com/caravan/caravan/solver/internal/build/savings"
	"github.com/caravan/caravan/solver/internal/build/sweep"
	"github.com/caravan/caravan/solver/internal/build/wedges"
	"github.com/caravan/caravan/solver/internal/improve/descent"
	"github.com/caravan/caravan/solver/internal/improve/eject"
	"github.com/caravan/caravan/solver/internal/improve/exact"
	"github.com/caravan/caravan/solver/internal/improve/ruin"
	"github.com/caravan/caravan/solver/internal/paper/evolve"
	"github.com/caravan/caravan/solver/internal/paper/postopt"
	"github.com/caravan/caravan/solver/internal/paper/taburoute"
	"github.com/caravan/caravan/solver/internal/paper/unified"
)

func builtins() map[string]Definition {
	return adapt(
		construct.Definition,
		descent.Definition,
		eject.Definition,
		exact.Definition,
		ruin.Definition,
		ruin.Temper,
		insertion.Definition,
		nearest.Definition,
		savings.Definition,
		sweep.Definition,
		wedges.Definition,
		unified.Definition,
		taburoute.Definition,
		evolve.OX,
		evolve.ER,
		postopt.Definition,
	)
}
