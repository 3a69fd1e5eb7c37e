package format

import (
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/vrp"
)

// findBroken notes the route of each vehicle that has broken down. An idle one is given an empty route.
func (r *Replan) findBroken(names []string) error {
	for _, name := range names {
		route := indexOfName(r.names, name)
		if route < 0 {
			t, own := r.findIdle(name)
			if own == "" {
				named := slices.DeleteFunc(slices.Clone(r.names), func(s string) bool { return s == "" })
				return inputErrorf("", "--broken-down is %s, which is not one vehicle of the day; those of the plan are %s",
					phrase.Quote(name), phrase.QuoteAll(named))
			}
			route, r.names = len(r.names), append(r.names, own)
			r.old.Routes, r.old.Types = append(r.old.Routes, nil), append(r.old.Types, t)
		}
		if !slices.Contains(r.broken, route) {
			r.broken = append(r.broken, route)
		}
	}
	return nil
}

// findIdle returns the type of a vehicle that has no route, and its name as plans have it, or "".
func (r *Replan) findIdle(name string) (t int, own string) {
	o := r.plan.problem.newRoster(nil)
	if t, found := o.p.TypeIndex().Find(name); found || o.p.OwnVehicles() != nil {
		t = max(0, t)
		names := o.all(t, vrp.Unlimited)
		if i := indexOfName(names, name); i >= 0 {
			return t, names[i]
		}
	}
	return 0, ""
}

// nameRoutes leaves each route of the old plan its name and its vehicle. A new one has the next number that is free.
func (r *Replan) nameRoutes(s vrp.Solution) (routes, vehicles []string) {
	drafts, p := r.plan.draft.Routes, r.plan.problem
	idle, numbers := p.newRoster(r.names), p.newRoster(nil)
	for _, draft := range drafts {
		numbers.take(draft.Name)
	}
	for i, number := 0, len(drafts); i < len(s.Routes); i++ {
		v := r.again.Vehicles[s.Type(i)]
		if v.Route >= 0 {
			routes, vehicles = append(routes, r.routeName(v.Route)), append(vehicles, r.names[v.Route])
			continue
		}
		if vehicles = append(vehicles, idle.next(v.Type)); len(idle.p.Instance.Types) == 0 {
			routes = append(routes, vehicles[i])
			continue
		}
		for number++; !numbers.take(strconv.Itoa(number)); {
			number++
		}
		routes = append(routes, strconv.Itoa(number))
	}
	if hasRepeat(routes) {
		return nil, vehicles
	}
	return routes, vehicles
}

// routeName returns a route's number where the file has no other name for it than its vehicle's.
func (r *Replan) routeName(route int) string {
	if draft := r.plan.draft.Routes[route]; draft.Name != draft.Vehicle || len(r.plan.problem.Instance.Types) == 0 {
		return draft.Name
	}
	return strconv.Itoa(route + 1)
}
