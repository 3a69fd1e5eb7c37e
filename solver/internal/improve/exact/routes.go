package exact

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A path is a feasible way from the depot to a stop.
type path struct {
	previous              *path
	stop                  int
	distance, leave, load float64
}

// shortestRoutes returns, for each set of customers, the shortest feasible route that serves just them, or nil.
func shortestRoutes(in *vrp.Instance) []*path {
	n := in.Customers()
	routes := make([]*path, 1<<n)
	paths := make([][]*path, len(routes)*(n+1)) // by set, then last stop: those that no other is as short and early as
	paths[0] = []*path{{leave: in.Stops[0].Hours().Open}}
	for state := range paths {
		served := set(state / (n + 1))
		for _, p := range paths[state] {
			if home := p.extend(in, 0); home != nil && (routes[served] == nil || home.distance < routes[served].distance) {
				routes[served] = home
			}
			for c := 1; c <= n; c++ {
				if more := served | 1<<(c-1); more != served {
					next := int(more)*(n+1) + c
					paths[next] = keepUndominated(paths[next], p.extend(in, c))
				}
			}
		}
	}
	return routes
}

// extend returns the path that goes on to a stop, or nil if that breaks a rule.
func (p *path) extend(in *vrp.Instance, to int) *path {
	stop := in.Stops[to]
	start := max(p.leave+in.Duration(p.stop, to), stop.Hours().Open)
	distance, load := p.distance+in.Distance(p.stop, to), p.load+stop.Demand
	if start > stop.Hours().Close+vrp.Tolerance || math.IsInf(start, 1) || math.IsInf(distance, 1) ||
		in.Capacity > 0 && load > in.Capacity+vrp.Tolerance {
		return nil
	}
	return &path{previous: p, stop: to, distance: distance, leave: start + stop.Service, load: load}
}

func keepUndominated(paths []*path, p *path) []*path {
	if p == nil || slices.ContainsFunc(paths, func(q *path) bool { return q.dominates(p) }) {
		return paths
	}
	return append(slices.DeleteFunc(paths, p.dominates), p)
}

func (p *path) dominates(q *path) bool { return p.distance <= q.distance && p.leave <= q.leave }

// customers lists those on a path that has returned to the depot.
func (p *path) customers() []int {
	var route []int
	for p = p.previous; p.stop != 0; p = p.previous {
		route = append(route, p.stop)
	}
	slices.Reverse(route)
	return route
}
