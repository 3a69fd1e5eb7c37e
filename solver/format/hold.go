package format

import (
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A Held is a plan of which some is locked, ready for a search of the rest.
type Held struct {
	// Problem is the one to search, from Start. Its solutions are for [Held.Finish], and not for writing.
	Problem *Problem
	Start   vrp.Solution

	day    *Problem
	old    vrp.Solution // a route for each of the file's
	names  []string     // of their vehicles
	frozen []bool       // by old route
	locked map[int]int  // the old route of each stop that is locked to its vehicle

	customers []int       // of the day that are searched: stop i+1 of the search is customers[i]
	types     []int       // the day's type for each of the search's
	owners    map[int]int // the old route whose vehicle a type of the search stands for, if it is one alone
}

// Hold locks stops, by their ids, to the vehicles that they are on. It also locks the routes of vehicles, which stay
// just as they are, whatever rules they break. An error is an [*InputError].
func (pl *Plan) Hold(stops, vehicles []string) (_ *Held, err error) {
	h := &Held{day: pl.problem, locked: map[int]int{}, owners: map[int]int{}}
	if h.old, h.names, err = pl.drivable("cannot lock parts of"); err != nil {
		return nil, err
	}
	if err := h.findLocked(stops, vehicles); err != nil {
		return nil, err
	}
	rest, err := h.rest()
	if err != nil {
		return nil, err
	}
	h.Problem = &Problem{Name: h.day.Name, Instance: rest}
	h.addStart()
	if err := rest.Validate(); err != nil {
		return nil, inputErrorf("", "the locks cannot be kept: %v", err)
	}
	return h, nil
}

func (h *Held) findLocked(stops, vehicles []string) error {
	h.frozen = make([]bool, len(h.names))
	for _, name := range vehicles {
		r := indexOfName(h.names, name)
		if r < 0 {
			return inputErrorf("", "the route of %s cannot be locked, for the plan has none", phrase.Quote(name))
		}
		h.frozen[r] = true
	}
	in, byID, routes := h.day.Instance, h.day.inner().StopsByID(), routesByStop(h.old)
	for _, id := range stops {
		r, served := routes[byID[id]]
		if !served || in.IsDepot(byID[id]) {
			return inputErrorf("", "the stop %s cannot be locked, for it is on no route", phrase.Quote(id))
		} else if !h.frozen[r] {
			h.locked[byID[id]] = r
		}
	}
	return nil
}

func routesByStop(s vrp.Solution) map[int]int {
	routes := map[int]int{}
	for r, route := range s.Routes {
		for _, stop := range route {
			routes[stop] = r
		}
	}
	return routes
}

// rest returns the day without the locked routes, their vehicles, and the stops that are bound to theirs.
func (h *Held) rest() (*vrp.Instance, error) {
	in := h.day.Instance
	taken, ties := make([]bool, len(in.Stops)), in.Ties()
	var counts []int
	for _, v := range in.Fleet() {
		counts = append(counts, v.Count)
	}
	for r, route := range h.old.Routes {
		if !h.frozen[r] {
			continue
		}
		if t := h.old.Type(r); counts[t] != vrp.Unlimited {
			counts[t]--
		}
		for _, stop := range route {
			for _, bound := range boundTo(ties, stop) {
				taken[bound] = true
			}
		}
	}
	for stop := 1; stop <= in.Customers(); stop++ {
		if !taken[stop] {
			h.customers = append(h.customers, stop)
		}
	}
	if slices.Max(counts) == 0 || len(h.customers) == 0 {
		return nil, inputErrorf("", "every vehicle or every stop is on a locked route, so nothing is left to plan")
	}
	var rest *vrp.Instance
	rest, h.types = in.Part(h.customers, counts)
	return rest, nil
}

// boundTo returns a stop with those that must share its vehicle, and those that it stands in for.
func boundTo(ties []vrp.Tie, stop int) []int {
	if ties == nil {
		return []int{stop}
	}
	return slices.Concat([]int{stop}, ties[stop].Bundle, ties[stop].Group)
}

// addStart renumbers the routes that are not locked, and locks stops to them.
func (h *Held) addStart() {
	rest, fleet := h.Problem.Instance, h.day.Instance.Fleet()
	h.Start.Routes = [][]int{}
	for r, route := range h.old.Routes {
		if h.frozen[r] || len(route) == 0 {
			continue
		}
		t := slices.Index(h.types, h.old.Type(r))
		var stops, locked []int
		for _, stop := range route {
			if i, searched := slices.BinarySearch(h.customers, stop); searched {
				if stops = append(stops, i+1); h.isLocked(stop) {
					locked = append(locked, i+1)
				}
			} else if i := slices.Index(fleet[h.old.Type(r)].Reloads, stop); i >= 0 {
				stops = append(stops, rest.Types[t].Reloads[i])
			}
		}
		if locked != nil {
			t = h.setApart(t, stops)
			rest.Locks, h.owners[t] = append(rest.Locks, vrp.Lock{Type: t, Stops: locked}), r
		}
		h.Start.Routes, h.Start.Types = append(h.Start.Routes, stops), append(h.Start.Types, t)
	}
	if len(rest.Types) == 0 {
		h.Start.Types = nil
	}
}

func (h *Held) isLocked(stop int) bool {
	_, locked := h.locked[stop]
	return locked
}

// setApart returns a type for one vehicle alone, which takes with it the day's own locks of its stops.
func (h *Held) setApart(t int, stops []int) int {
	rest := h.Problem.Instance
	if len(rest.Types) == 0 {
		rest.Types = rest.Fleet()
		rest.Types[0].Costs, rest.Capacity, rest.Vehicles = nil, 0, 0
	}
	one, apart := rest.Types[t], len(rest.Types)
	if one.Count == 1 {
		return t
	} else if one.Count != vrp.Unlimited {
		rest.Types[t].Count--
	}
	one.Count = 1
	rest.Types, h.types, rest.Locks = append(rest.Types, one), append(h.types, h.types[t]), slices.Clone(rest.Locks)
	onRoute := func(stop int) bool { return slices.Contains(stops, stop) }
	for i, l := range rest.Locks {
		if l.Type == t && slices.ContainsFunc(l.Stops, onRoute) {
			rest.Locks[i].Stops = slices.DeleteFunc(slices.Clone(l.Stops), onRoute)
			l.Type, l.Stops = apart, slices.DeleteFunc(slices.Clone(l.Stops), func(stop int) bool { return !onRoute(stop) })
			rest.Locks = append(rest.Locks, l)
		}
	}
	return apart
}

// Finish takes a solution of [Held.Problem], and returns the whole plan with the problem to write it with. Each route
// keeps the vehicle that had the most of its stops.
func (h *Held) Finish(s vrp.Solution) (*Problem, vrp.Solution) {
	s = s.Compact()
	whole, names := h.old.Clone(), slices.Clone(h.names)
	for r := range whole.Routes {
		if !h.frozen[r] {
			whole.Routes[r], names[r] = nil, ""
		}
	}
	var fresh vrp.Solution
	for i, r := range h.heirs(s) {
		if route := h.original(s, i); r >= 0 {
			whole.Routes[r], names[r] = route, h.names[r]
		} else {
			fresh.Routes, fresh.Types = append(fresh.Routes, route), append(fresh.Types, h.types[s.Type(i)])
		}
	}
	idle := h.day.newRoster(names)
	for i, route := range fresh.Routes {
		if whole.Routes, names = append(whole.Routes, route), append(names, idle.next(fresh.Types[i])); whole.Types != nil {
			whole.Types = append(whole.Types, fresh.Types[i])
		}
	}
	whole = whole.Compact()
	return h.named(whole, slices.DeleteFunc(names, func(name string) bool { return name == "" })), whole
}

// original returns a route of the search in the day's own numbers.
func (h *Held) original(s vrp.Solution, i int) (route []int) {
	t := s.Type(i)
	for _, stop := range s.Routes[i] {
		if rest := h.Problem.Instance; rest.IsDepot(stop) {
			route = append(route, h.day.Instance.Types[h.types[t]].Reloads[slices.Index(rest.Types[t].Reloads, stop)])
		} else {
			route = append(route, h.customers[stop-1])
		}
	}
	return route
}

// heirs returns the old route whose vehicle each route of the search has, or -1.
func (h *Held) heirs(s vrp.Solution) []int {
	heirs, before, spoken := make([]int, len(s.Routes)), routesByStop(h.old), slices.Clone(h.frozen)
	for _, r := range h.owners {
		spoken[r] = true
	}
	for i := range s.Routes {
		if r, owned := h.owners[s.Type(i)]; owned {
			heirs[i] = r
			continue
		}
		shared := map[int]int{}
		heirs[i] = -1
		for _, stop := range h.original(s, i) {
			r, served := before[stop]
			if served && !spoken[r] && h.old.Type(r) == h.types[s.Type(i)] {
				if shared[r]++; shared[r] > shared[heirs[i]] {
					heirs[i] = r
				}
			}
		}
		if heirs[i] >= 0 {
			spoken[heirs[i]] = true
		}
	}
	return heirs
}

// named returns the day with the names of a plan's vehicles, what its locked routes break, and what could not be kept.
func (h *Held) named(s vrp.Solution, vehicles []string) *Problem {
	p := h.day.inner()
	if p.Checked = (problem.AsChecked{Vehicles: vehicles}); len(p.Instance.Types) == 0 && p.OwnVehicles() == nil {
		p.Checked.Names = vehicles
	}
	_, violations := vrp.Check(p.Instance, s)
	for _, v := range violations {
		p.Checked.Faults = append(p.Checked.Faults, p.Describe(v))
	}
	p.Warnings = slices.Concat(p.Warnings, p.Checked.Faults)
	for _, stop := range p.Instance.Unserved(s) {
		if r, locked := h.locked[stop]; locked {
			p.Warn(fmt.Sprintf("%s is locked to %s, which cannot serve it", phrase.Quote(p.ID(stop)), phrase.Quote(h.names[r])))
		}
	}
	finished := newProblem(p)
	finished.Mapping = h.day.Mapping
	return finished
}
