package ruin

import (
	"math"

	"github.com/caravan/caravan/solver/internal/plan"
)

const (
	// brisk and steady are how far the logarithm of a weight can move in one batch, with windows and without. A weight
	// that swings is a source of heat: the walk breaks a rule when that is cheap, and mends it when it is dear.
	brisk, steady = 0.2, 0.02
	// span bounds the logarithm of a weight, on either side of its natural size.
	span = 7
	// On a rich day the weights climb once homeward of a turn is used, until their logarithms are higher by climb. That
	// can force a larger vehicle on an overloaded route, which pays only once it is full.
	homeward, climb = 0.9, 5
)

// penalties tunes the price of overload and of lateness, so that the walk keeps each rule for a set share of the time.
type penalties struct {
	feasible       float64 // the share aimed at
	stiffness      float64
	climbs         bool
	punctual       bool         // whether lateness has no price, for it has no measure
	natural        plan.Weights // a mean leg for a mean demand, and a leg's length for the time that it takes
	overload, warp float64      // logarithms of the weights over the natural ones; they last from turn to turn
}

func newPenalties() penalties {
	return penalties{overload: 2, warp: 2}
}

func (w *penalties) begin(p *plan.Plan, feasible, leg, load float64) {
	w.feasible, w.climbs = feasible, p.Rich
	w.natural, w.punctual = plan.Weights{Overload: leg / load, Warp: p.Pace()}, p.Punctual
	if w.stiffness = steady; p.Timed {
		w.stiffness = brisk
	}
}

// adjust returns the weights for the next batch, given where the walk stands and how much of the turn is used.
func (w *penalties) adjust(cost plan.Cost, used float64) plan.Weights {
	if w.feasible == 1 {
		return plan.Strict()
	}
	if w.climbs && used >= homeward {
		boost := climb * (used - homeward) / (1 - homeward)
		return w.at(w.overload+boost, w.warp+boost)
	}
	w.overload, w.warp = w.nudge(w.overload, cost.Overload), w.nudge(w.warp, cost.Warp)
	return w.at(w.overload, w.warp)
}

// at returns the weights whose logarithms are so much above the natural ones'.
func (w *penalties) at(overload, warp float64) plan.Weights {
	weights := plan.Weights{Overload: w.natural.Overload * math.Exp(overload), Warp: w.natural.Warp * math.Exp(warp)}
	if w.punctual {
		weights.Warp = plan.Strict().Warp
	}
	return weights
}

func (w *penalties) nudge(level float64, breach int64) float64 {
	if breach > 0 {
		return min(level+w.stiffness*w.feasible, span)
	}
	return max(level-w.stiffness*(1-w.feasible), -span)
}
