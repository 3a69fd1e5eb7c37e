package vrplib

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A numberedRoute is a route under its number in a .sol file.
type numberedRoute struct {
	number int
	stops  []int
}

// firstVehicles returns the number of each type's first vehicle, and then the number after the last of all.
func firstVehicles(in *vrp.Instance) []int {
	firsts := []int{1}
	for t, v := range in.Fleet() {
		firsts = append(firsts, firsts[t]+v.Count)
	}
	return firsts
}

// numberRoutes gives each route the number of its vehicle, counting through the types. In a mixed fleet the idle
// vehicles get empty routes, for the readers that go by the order of the lines, unless there is no end of them.
func numberRoutes(in *vrp.Instance, s vrp.Solution) []numberedRoute {
	firsts := firstVehicles(in)
	next := slices.Clone(firsts)
	var routes []numberedRoute
	for r, stops := range s.Routes {
		routes = append(routes, numberedRoute{next[s.Type(r)], stops})
		next[s.Type(r)]++
	}
	if len(in.Types) > 1 && firsts[len(in.Types)] <= vrp.Unlimited {
		for t := range in.Types {
			for idle := next[t]; idle < firsts[t+1]; idle++ {
				routes = append(routes, numberedRoute{number: idle})
			}
		}
	}
	slices.SortFunc(routes, func(a, b numberedRoute) int { return cmp.Compare(a.number, b.number) })
	return routes
}

// assignTypes gives route k of a mixed fleet the type of vehicle k, or -1 if there is no such vehicle.
func assignTypes(in *vrp.Instance, d *problem.Draft) {
	if len(in.Types) < 2 {
		return
	}
	firsts := firstVehicles(in)
	for r := range d.Routes {
		t := -1
		if number, err := strconv.Atoi(d.Routes[r].Name); err == nil && number < firsts[len(in.Types)] {
			after, _ := slices.BinarySearch(firsts, number+1)
			t = after - 1
		}
		d.Routes[r].Type = &t
	}
}
