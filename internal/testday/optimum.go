package testday

import (
	"fmt"
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// The exhaustive search is a second opinion: it reads the instance's fields, and calls nothing of the model's.

// MaxExhaustive is the most customers that [Optimum] and [Servable] take.
const MaxExhaustive = 9

const (
	slack = 1e-6 // by which a limit may be passed
	noise = 1e-9 // by which two sums of the same terms may differ
)

// Optimum returns the best score that a plan of the day can have. Compare it with another by [Ties].
func Optimum(in *vrp.Instance) vrp.Score {
	// plans[set] is the best way to serve exactly that set of customers with the vehicles so far, or nil.
	plans := make([]*vrp.Score, 1<<customers(in))
	plans[0] = &vrp.Score{}
	for _, v := range vehicles(in) {
		routes := v.bestRoutes()
		for range min(v.Count, customers(in)) {
			addVehicle(in.Objective, plans, routes)
		}
	}
	var best *vrp.Score
	for set, plan := range plans {
		if plan != nil {
			keepBetter(in.Objective, &best, leaveOthersOut(in, set, *plan))
		}
	}
	if len(in.Types) == 0 && in.Objective != vrp.Cost {
		best.Cost = 0
	}
	return *best
}

// Servable reports, by index of stop, whether any feasible route serves a customer.
func Servable(in *vrp.Instance) []bool {
	servable := make([]bool, len(in.Stops))
	for _, v := range vehicles(in) {
		for set, route := range v.bestRoutes() {
			for stop := 1; stop <= customers(in) && route != nil; stop++ {
				servable[stop] = servable[stop] || set&bit(stop) != 0
			}
		}
	}
	return servable
}

// Ties reports whether two scores are equally good, but for rounding. Under [vrp.Cost] it does not look beyond the
// cost, whose last bits decide between plans that cost the same.
func Ties(o vrp.Objective, a, b vrp.Score) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= 100*slack }
	switch {
	case a.Priority != b.Priority || a.Unserved != b.Unserved:
		return false
	case o == vrp.Cost:
		return near(a.Cost, b.Cost)
	default:
		return near(a.Distance, b.Distance) && (o == vrp.Distance || a.Vehicles == b.Vehicles)
	}
}

func customers(in *vrp.Instance) int {
	n := len(in.Stops) - 1 - in.ExtraDepots
	if n > MaxExhaustive {
		panic(fmt.Sprintf("testday: %d customers are too many for an exhaustive search", n))
	}
	return n
}

func bit(stop int) int { return 1 << (stop - 1) }

// addVehicle lets each plan use one more route. Larger sets come first, so that they build on plans without it.
func addVehicle(o vrp.Objective, plans, routes []*vrp.Score) {
	for set := len(plans) - 1; set > 0; set-- {
		for part := set; part > 0; part = (part - 1) & set {
			if route, rest := routes[part], plans[set&^part]; route != nil && rest != nil {
				keepBetter(o, &plans[set], vrp.Score{
					Vehicles: rest.Vehicles + 1, Distance: rest.Distance + route.Distance, Cost: rest.Cost + route.Cost,
				})
			}
		}
	}
}

func leaveOthersOut(in *vrp.Instance, served int, score vrp.Score) vrp.Score {
	for stop := 1; stop <= customers(in); stop++ {
		if s := in.Stops[stop]; served&bit(stop) == 0 {
			score.Priority += s.Priority
			if score.Cost += s.Prize; s.Prize == 0 {
				score.Unserved++
			}
		}
	}
	return score
}

func keepBetter(o vrp.Objective, best **vrp.Score, score vrp.Score) {
	if better(o, score, *best) {
		*best = new(score)
	}
}

// better reports whether a is better than b, which may be nil.
func better(o vrp.Objective, a vrp.Score, b *vrp.Score) bool {
	switch {
	case b == nil:
		return true
	case a.Priority != b.Priority:
		return a.Priority < b.Priority
	case a.Unserved != b.Unserved:
		return a.Unserved < b.Unserved
	case o == vrp.Cost && math.Abs(a.Cost-b.Cost) > noise:
		return a.Cost < b.Cost
	case o != vrp.Distance && a.Vehicles != b.Vehicles:
		return a.Vehicles < b.Vehicles
	default:
		return a.Distance < b.Distance
	}
}
