package vroom

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A duty is a route, by its index in a solution, and the vehicle that drives it.
type duty struct {
	route int
	Label
}

// namedDuties leaves each route its vehicle, if the plan has named one of the input's for each.
func (e *Echo) namedDuties(p *problem.Problem, s vrp.Solution) (duties []duty) {
	for _, vehicle := range e.Vehicles {
		if r := slices.Index(p.Checked.Vehicles, vehicle.ID); r >= 0 && r < len(s.Routes) && s.Type(r) == vehicle.Type {
			duties = append(duties, duty{r, vehicle})
		}
	}
	if len(duties) != len(s.Routes) {
		return e.duties(p.Instance, s)
	}
	return duties
}

// duties returns the routes in the order of their vehicles in the input. Those that no vehicle keeps from a warm start
// go to the first of their type that are free. If the fleet has been changed since, so that some route has no vehicle,
// the vehicles are numbered from 1.
func (e *Echo) duties(in *vrp.Instance, s vrp.Solution) (duties []duty) {
	kept, taken := e.keptRoutes(in, s)
	waiting := map[int][]int{}
	for r := range s.Routes {
		if !taken[r] {
			waiting[s.Type(r)] = append(waiting[s.Type(r)], r)
		}
	}
	for i, vehicle := range e.Vehicles {
		if route, keeps := kept[i]; keeps {
			duties = append(duties, duty{route, vehicle})
		} else if routes := waiting[vehicle.Type]; len(routes) > 0 {
			duties, waiting[vehicle.Type] = append(duties, duty{routes[0], vehicle}), routes[1:]
		}
	}
	if len(duties) < len(s.Routes) || in.Vehicles > len(e.Vehicles) {
		duties = nil
		for r := range s.Routes {
			duties = append(duties, duty{r, Label{ID: strconv.Itoa(r + 1)}})
		}
	}
	return duties
}

// keptRoutes pairs routes with the vehicles whose steps they have most of, since the search cannot tell apart those
// that are alike. It returns the route of each such vehicle, and whether each route has one.
func (e *Echo) keptRoutes(in *vrp.Instance, s vrp.Solution) (kept map[int]int, taken []bool) {
	type match struct{ vehicle, route int }
	owners, shared := map[int]int{}, map[match]int{}
	for i, vehicle := range e.Vehicles {
		for _, stop := range vehicle.steps {
			owners[stop] = i
		}
	}
	for r, route := range s.Routes {
		for _, stop := range route {
			if i, owned := owners[stop]; owned && !in.IsDepot(stop) && e.Vehicles[i].Type == s.Type(r) {
				shared[match{i, r}]++
			}
		}
	}
	kept, taken = map[int]int{}, make([]bool, len(s.Routes))
	for _, m := range slices.SortedFunc(maps.Keys(shared), func(a, b match) int {
		return cmp.Or(shared[b]-shared[a], a.vehicle-b.vehicle, a.route-b.route)
	}) {
		if _, busy := kept[m.vehicle]; !busy && !taken[m.route] {
			kept[m.vehicle], taken[m.route] = m.route, true
		}
	}
	return kept, taken
}
