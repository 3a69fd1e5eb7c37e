package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// unknownVehicle words a route whose vehicle is not in the fleet.
func unknownVehicle(route problem.DraftRoute) string {
	if route.Vehicle == "" {
		return fmt.Sprintf("route %s names no vehicle of the fleet", route.Label())
	}
	return fmt.Sprintf("route %s has the vehicle %s, which is not in the fleet",
		route.Label(), phrase.Quote(route.Vehicle))
}

// nameVehicles keeps the names that the file gives, and warns of one that no vehicle, or no second vehicle, can have.
func (pl *Plan) nameVehicles() {
	p := pl.problem.inner()
	index, last := p.TypeIndex(), map[string]int{}
	pl.vehicles = p.VehicleNames(pl.solution)
	for r, route := range pl.draft.Routes {
		name := cmp.Or(route.Vehicle, route.Name)
		t, found := index.Find(name)
		if len(p.Instance.Types) == 0 {
			pl.vehicles[r] = name
		}
		if !found || t != pl.solution.Type(r) || len(pl.solution.Routes[r]) == 0 {
			continue
		}
		pl.vehicles[r] = name
		v, doubt := &p.Instance.Types[t], ""
		byType := p.Echo == nil && strings.EqualFold(name, v.ID) // VROOM's types are named after one of their vehicles
		switch other, taken := last[name]; {
		case taken && v.Count > 1 && !byType:
			doubt = fmt.Sprintf("as route %s does; it is taken to be on another like it", pl.draft.Routes[other].Label())
		case index.Exceeds(name, v):
			doubt = fmt.Sprintf("but %s has a count of %d; it is taken to be on one of those", phrase.Quote(v.ID), v.Count)
		}
		last[name] = r
		if doubt != "" {
			doubt = fmt.Sprintf("route %s names the vehicle %s, %s", route.Label(), phrase.Quote(name), doubt)
			pl.Warnings = append(pl.Warnings, phrase.Locate(pl.file, route.Stops[0].Line, doubt))
		}
	}
}

// findVehicles gives each route of a start that has none, or one too many of its type, the idle vehicle that suits it
// best. If there is none, the first kind is dropped, and the second left to the solver. It returns what it did.
func findVehicles(p *problem.Problem, s *vrp.Solution, drafts []problem.DraftRoute) (changes []string) {
	idle := make([]int, len(p.Instance.Types))
	for t, v := range p.Instance.Types {
		idle[t] = v.Count
	}
	var lacking []int
	for r, t := range s.Types {
		switch {
		case len(s.Routes[r]) == 0:
		case t >= 0 && idle[t] > 0:
			idle[t]--
		default:
			lacking = append(lacking, r)
		}
	}
	for _, r := range lacking {
		fault, remedy := unknownVehicle(drafts[r]), "no other is free, so stops are planned afresh"
		if s.Types[r] >= 0 {
			fault = fmt.Sprintf("no %s is left for route %s", phrase.Quote(p.TypeID(s.Types[r])), drafts[r].Label())
		}
		if t := bestType(p.Instance, s.Routes[r], idle); t >= 0 {
			s.Types[r], remedy = t, "it is given to "+phrase.Quote(p.TypeID(t))
			idle[t]--
		} else if s.Types[r] < 0 {
			s.Routes[r] = nil
		}
		changes = append(changes, fault+"; "+remedy)
	}
	return changes
}

// bestType returns the idle type on which a route breaks the fewest rules, and then costs least; or -1.
func bestType(in *vrp.Instance, route, idle []int) int {
	const mostTried = 50 // each trial reads the whole day
	best, least, fewest, tried := -1, 0.0, 0, 0
	for t := 0; t < len(idle) && tried < mostTried; t++ {
		if idle[t] <= 0 {
			continue
		}
		score, broken := vrp.Check(in, vrp.Solution{Routes: [][]int{route}, Types: []int{t}})
		if tried++; best < 0 || cmp.Or(cmp.Compare(len(broken), fewest), cmp.Compare(score.Cost, least)) < 0 {
			best, least, fewest = t, score.Cost, len(broken)
		}
	}
	return best
}

// AsItIs returns the plan for [Write] to write again with fresh times, whatever rules it breaks. The problem is a copy
// that keeps the names of the routes and the plan's faults. Ids that are no customers are left out. It is an error if a
// route has no timetable, for want of a vehicle or of a road.
func (pl *Plan) AsItIs() (*Problem, vrp.Solution, error) {
	p, s := pl.problem.inner(), pl.solution.Compact()
	_, violations := vrp.Check(p.Instance, pl.solution)
	for _, v := range violations {
		if v.Rule == vrp.UnknownType || v.Rule == vrp.NoRoad {
			return nil, vrp.Solution{}, fmt.Errorf("no times can be worked out: %s", pl.describe(v))
		}
	}
	_, faults := pl.Check()
	checked := problem.AsChecked{Edited: true, Faults: faults}
	for r, route := range pl.draft.Routes {
		if len(pl.solution.Routes[r]) > 0 {
			checked.Names, checked.Vehicles = append(checked.Names, route.Name), append(checked.Vehicles, pl.vehicles[r])
		}
	}
	if hasRepeat(checked.Names) {
		checked.Names = nil
	}
	if hasRepeat(checked.Vehicles) {
		checked.Vehicles = p.VehicleNames(s)
	}
	p.Checked = checked
	return newProblem(p), s, nil
}

func hasRepeat(names []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names)
}

// drivable returns a route for each of the file's, and the names of their vehicles: the file's own, but for any that is
// there twice. It refuses a plan of which it cannot be told where its vehicles are, in words that follow the refusal.
func (pl *Plan) drivable(refusal string) (s vrp.Solution, names []string, err error) {
	p := pl.problem.inner()
	_, violations := vrp.Check(p.Instance, pl.solution)
	for _, v := range violations {
		if slices.Contains([]vrp.Rule{vrp.UnknownType, vrp.OverFleet, vrp.RepeatedStop, vrp.NoRoad}, v.Rule) {
			return s, nil, inputErrorf(pl.file, "%s a plan that cannot be driven: %s", refusal, pl.describe(v))
		}
	}
	s, names = pl.solution.Clone(), slices.Clone(pl.vehicles)
	o := pl.problem.newRoster(nil)
	for r, route := range s.Routes {
		if s.Routes[r] = p.WithoutIdleReloads(s.Type(r), route); len(s.Routes[r]) == 0 || !o.take(names[r]) {
			names[r] = ""
		}
		if s.Type(r) < 0 { // it has no customer left
			s.Types[r] = 0
		}
	}
	for r, name := range names {
		if name == "" && len(s.Routes[r]) > 0 {
			names[r] = o.next(s.Type(r))
		}
	}
	return s, names, nil
}
