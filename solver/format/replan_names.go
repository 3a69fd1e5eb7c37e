package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A roster hands out the names of the vehicles that have no route yet.
type roster struct {
	p     *problem.Problem
	taken map[string]bool
	names map[int][]string // by type, as far as they have been needed
}

func (r *Replan) newRoster(taken []string) *roster {
	o := &roster{r.plan.problem.inner(), map[string]bool{}, map[int][]string{}}
	for _, name := range taken {
		o.taken[strings.ToLower(name)] = true
	}
	return o
}

// all returns the names of a type's vehicles, or at least so many of them.
func (o *roster) all(t, least int) []string {
	if own := o.p.OwnVehicles(); own != nil {
		return own
	}
	count := vrp.Unlimited // without types, routes are numbered on past those that were dropped
	if types := o.p.Instance.Types; len(types) > 0 {
		count = types[t].Count
	}
	if n := min(2*least, count); len(o.names[t]) < min(least, count) {
		o.names[t] = o.p.VehicleNames(vrp.Solution{Routes: slices.Repeat([][]int{{1}}, n), Types: slices.Repeat([]int{t}, n)})
	}
	return o.names[t]
}

// take reports whether a name was free.
func (o *roster) take(name string) bool {
	free := name != "" && !o.taken[strings.ToLower(name)]
	o.taken[strings.ToLower(name)] = true
	return free
}

func (o *roster) next(t int) string {
	for _, name := range o.all(t, len(o.taken)+1) {
		if o.take(name) {
			return name
		}
	}
	return o.p.TypeID(t)
}

// nameOldVehicles keeps the names of the file, but for any that is there twice.
func (r *Replan) nameOldVehicles() {
	r.names = slices.Clone(r.plan.vehicles)
	o := r.newRoster(nil)
	for i, name := range r.names {
		if len(r.old.Routes[i]) == 0 || !o.take(name) {
			r.names[i] = ""
		}
	}
	for i, name := range r.names {
		if name == "" && len(r.old.Routes[i]) > 0 {
			r.names[i] = o.next(r.old.Type(i))
		}
	}
}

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
	o := r.newRoster(nil)
	if t, found := o.p.TypeIndex().Find(name); found || o.p.OwnVehicles() != nil {
		t = max(0, t)
		names := o.all(t, vrp.Unlimited)
		if i := indexOfName(names, name); i >= 0 {
			return t, names[i]
		}
	}
	return 0, ""
}

func indexOfName(names []string, name string) int {
	if name = strings.TrimSpace(name); name == "" {
		return -1
	} else if i := slices.Index(names, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

// nameRoutes leaves each route of the old plan its name and its vehicle. A new one has the next number that is free.
func (r *Replan) nameRoutes(s vrp.Solution) (routes, vehicles []string) {
	drafts, idle, numbers := r.plan.draft.Routes, r.newRoster(r.names), r.newRoster(nil)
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
