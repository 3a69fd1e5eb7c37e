package searchtest

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// Optimum returns the best score of all the solutions that there are, each judged by the checker alone. Seven customers
// have about 90,000.
func Optimum(in *vrp.Instance) vrp.Score {
	best := vrp.Score{Unserved: in.Customers()}
	var try func(routes [][]int, c int)
	try = func(routes [][]int, c int) {
		if c > in.Customers() {
			score, broken := vrp.Check(in, vrp.Solution{Routes: routes})
			if broken == nil && in.Objective.Compare(score, best) < 0 {
				best = score
			}
			return
		}
		try(routes, c+1)
		try(append(slices.Clip(routes), []int{c}), c+1)
		for r, route := range routes {
			for at := range len(route) + 1 {
				routes[r] = slices.Insert(slices.Clip(route), at, c)
				try(routes, c+1)
			}
			routes[r] = route
		}
	}
	try(nil, 1)
	return best
}
