package solver

import (
	"github.com/caravan/caravan/solver/internal/construct"
	"github.com/caravan/caravan/solver/internal/descent"
	"github.com/caravan/caravan/solver/internal/eject"
	"github.com/caravan/caravan/solver/internal/er"
	"github.com/caravan/caravan/solver/internal/exact"
	"github.com/caravan/caravan/solver/internal/insertion"
	"github.com/caravan/caravan/solver/internal/nearest"
	"github.com/caravan/caravan/solver/internal/ox"
	"github.com/caravan/caravan/solver/internal/postopt"
	"github.com/caravan/caravan/solver/internal/ruin"
	"github.com/caravan/caravan/solver/internal/savings"
	"github.com/caravan/caravan/solver/internal/sweep"
	"github.com/caravan/caravan/solver/internal/taburoute"
	"github.com/caravan/caravan/solver/internal/unified"
)

func builtins() map[string]Definition {
	return adapt(
		construct.Definition,
		descent.Definition,
		eject.Definition,
		exact.Definition,
		ruin.Definition,
		insertion.Definition,
		nearest.Definition,
		savings.Definition,
		sweep.Definition,
		unified.Definition,
		taburoute.Definition,
		ox.Definition,
		er.Definition,
		postopt.Definition,
	)
}
