package format

import (
	"cmp"
	"fmt"
	"slices"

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

// findVehicles gives each route of a start that has none the idle vehicle that suits it best, and drops the route if
// there is none. It returns what it did.
func findVehicles(p *problem.Problem, s *vrp.Solution, drafts []problem.DraftRoute) (changes []string) {
	idle := make([]int, len(p.Instance.Types))
	for t, v := range p.Instance.Types {
		idle[t] = v.Count
	}
	for r, t := range s.Types {
		if t >= 0 && len(s.Routes[r]) > 0 {
			idle[t]--
		}
	}
	for r, t := range s.Types {
		if t >= 0 || len(s.Routes[r]) == 0 {
			continue
		}
		remedy := "no other is free, so its stops are planned afresh"
		if t = bestType(p.Instance, s.Routes[r], idle); t >= 0 {
			s.Types[r], remedy = t, "it is given to "+phrase.Quote(p.TypeID(t))
			idle[t]--
		} else {
			s.Routes[r] = nil
		}
		changes = append(changes, unknownVehicle(drafts[r])+"; "+remedy)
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
	checked, index := problem.AsChecked{Edited: true, Faults: faults}, p.TypeIndex()
	for r, route := range pl.draft.Routes {
		if len(pl.solution.Routes[r]) == 0 {
			continue
		}
		checked.Names = append(checked.Names, route.Name)
		name := cmp.Or(route.Vehicle, route.Name)
		if t, found := index.Find(name); len(p.Instance.Types) == 0 || found && t == pl.solution.Type(r) {
			checked.Vehicles = append(checked.Vehicles, name)
		}
	}
	if hasRepeat(checked.Names) {
		checked.Names = nil
	}
	if hasRepeat(checked.Vehicles) {
		checked.Vehicles = nil
	}
	p.Checked = checked
	return newProblem(p), s, nil
}

func hasRepeat(names []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names)
}
