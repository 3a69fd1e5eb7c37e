// Package exact solves very small instances to proven optimality, by dynamic programming over sets of customers.
// On a rich day it gives up if that is too much work.
package exact

import (
	"math"
	"math/bits"

	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/vrp"
)

// maxCustomers keeps a proof to some milliseconds: the work grows as 3 to the power of the number of customers.
const maxCustomers = 12

// Definition describes the method.
var Definition = search.Definition{
	Name:    "exact",
	Summary: "finds the best plan of up to 12 customers and proves it, unless a rich day has too many routes",
	Rich:    true,
	New:     func(map[string]float64) search.Method { return method{} },
}

type method struct{}

func (method) Search(t *search.Turn) {
	in := t.Plan.Instance
	if in.Customers() > maxCustomers {
		t.Idle = true
		return
	}
	if t.Plan.Rich {
		searchRich(t)
		return
	}
	t.Yield(bestPlan(in, shortestRoutes(in)))
	t.Optimal = true
}

// A set holds customer c in bit c-1.
type set = uint

// A cover is the shortest way to serve a set with a given number of routes.
type cover struct {
	distance float64
	route    set // the one that holds the set's lowest customer
}

// bestPlan combines routes, given the shortest for each set.
func bestPlan(in *vrp.Instance, routes []*path) vrp.Solution {
	fleet := in.Customers()
	if in.Vehicles > 0 {
		fleet = min(fleet, in.Vehicles)
	}
	covers := [][]cover{noCovers(len(routes))} // by number of routes, then by set
	covers[0][0].distance = 0
	best, served := vrp.Score{Unserved: in.Customers()}, set(0)
	for vehicles := 1; vehicles <= fleet; vehicles++ {
		covers = append(covers, oneRouteMore(covers[vehicles-1], routes))
		for s, c := range covers[vehicles] {
			score := vrp.Score{Unserved: in.Customers() - bits.OnesCount(set(s)), Vehicles: vehicles, Distance: c.distance}
			if c.route != 0 && in.Objective.Compare(score, best) < 0 {
				best, served = score, set(s)
			}
		}
	}
	var plan vrp.Solution
	for vehicles := best.Vehicles; vehicles > 0; vehicles-- {
		route := covers[vehicles][served].route
		plan.Routes, served = append(plan.Routes, routes[route].customers()), served&^route
	}
	return plan
}

func noCovers(sets int) []cover {
	covers := make([]cover, sets)
	for s := range covers {
		covers[s].distance = math.Inf(1)
	}
	return covers
}

func oneRouteMore(fewer []cover, routes []*path) []cover {
	covers := noCovers(len(routes))
	for s := set(1); s < set(len(routes)); s++ {
		for route := s; route > 0; route = (route - 1) & s {
			if route&s&-s == 0 || routes[route] == nil {
				continue
			}
			if distance := routes[route].distance + fewer[s&^route].distance; distance < covers[s].distance {
				covers[s] = cover{distance, route}
			}
		}
	}
	return covers
}
