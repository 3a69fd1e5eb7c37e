package ruin

import (
	"slices"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// Where the fleet cannot serve all, who is served is annealed too. These are in units of one customer left out.
const (
	firstUnrest, lastUnrest = 0.15, 0.045 // the temperatures
	priorityWeight          = 3           // of a mean priority
	bulkWeight              = 0.25        // of a mean load: the small leave room for more
)

// lenience is how many times its allowance a step may cost, about, if it changes who is served.
const lenience = 1.5

// calm is the share of the cooling, and of each turn, after which the walk never serves less.
const calm = 0.85

func unrest(cooled, used float64) float64 {
	if max(cooled, used) >= calm {
		return 0
	}
	return firstUnrest + (lastUnrest-firstUnrest)*cooled/calm
}

// A crowd is the customers who are unserved, and not optional.
type crowd struct {
	waiting      []int32
	remote       []int32   // whom no vehicle can serve alone
	deficit      plan.Loss // since the last good plan
	unrest       float64
	meanPriority float64 // of those who have any
}

func (w *crowd) begin(p *plan.Plan) {
	w.waiting, w.remote, w.deficit = w.waiting[:0], w.remote[:0], plan.Loss{}
	var sum, count int
	for c := int32(1); int(c) <= p.Customers(); c++ {
		if priority := p.Worth(c).Priority % vrp.LockedPriority; priority > 0 {
			sum, count = sum+priority, count+1
		}
		switch {
		case !p.Missed(c) || p.Optional(c):
		case p.ServesAlone(c):
			w.waiting = append(w.waiting, c)
		default:
			w.remote = append(w.remote, c)
		}
	}
	w.meanPriority = float64(max(1, sum)) / float64(max(1, count))
}

func (w *crowd) lags() bool { return w.deficit.Rank() > 0 }

// draw returns one who is waiting: the worthiest of a few, or of many.
func (w *crowd) draw(p *plan.Plan, dice *search.Dice) int32 {
	const doublings = 8
	best := w.waiting[dice.Below(len(w.waiting))]
	for i := 1 << dice.Below(doublings); i > 1 && p.Selective(); i-- {
		if c := w.waiting[dice.Below(len(w.waiting))]; p.Worth(c).Compare(p.Worth(best)) > 0 {
			best = c
		}
	}
	return best
}

// weigh returns a loss in customers left out.
func (w *crowd) weigh(loss plan.Loss) float64 {
	if loss.Priority == 0 {
		return float64(loss.Required)
	}
	return priorityWeight * float64(loss.Priority) / w.meanPriority
}

// update notes an admission, given who was loose in it and which of those were unserved before.
func (w *crowd) update(p *plan.Plan, loss plan.Loss, loose, guests []int32) {
	w.deficit = w.deficit.Plus(loss)
	w.waiting, w.remote = slices.DeleteFunc(w.waiting, p.Met), slices.DeleteFunc(w.remote, p.Met)
	for _, c := range loose {
		if !p.Met(c) && !p.Optional(c) && !slices.Contains(guests, c) {
			w.waiting = append(w.waiting, c)
		}
	}
}
