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
	// homeward is the share of a turn after which the weights climb, so that the turn ends on a feasible plan.
	homeward = 0.9
	// climb is how far the logarithm of each weight has climbed by the end of the turn.
	climb = 5
)

// penalties tunes the price of overload and of lateness, so that the walk keeps each rule for a set share of the time.
type penalties struct {
	feasible       float64 // the share aimed at
	stiffness      float64
	punctual       bool         // whether lateness has no price, for it has no measure
	natural        plan.Weights // a mean leg for a mean demand, and a leg's length for the time that it takes
	overload, warp float64      // logarithms of the weights over the natural ones; they last from turn to turn
}

func newPenalties() penalties {
	return penalties{overload: 2, warp: 2}
}

func (w *penalties) begin(p *plan.Plan, feasible, leg, load float64) {
	w.feasible = feasible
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
	if used < homeward {
		w.overload, w.warp = w.nudge(w.overload, cost.Overload), w.nudge(w.warp, cost.Warp)
	}
	boost := climb * max(0, used-homeward) / (1 - homeward)
	weights := plan.Weights{
		Overload: w.natural.Overload * math.Exp(w.overload+boost),
		Warp:     w.natural.Warp * math.Exp(w.warp+boost),
	}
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
