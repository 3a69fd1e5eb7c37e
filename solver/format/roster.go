package format

import (
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/problem"
	"github.com/caravan/caravan/solver/vrp"
)

// A Vehicle is one of a day's fleet.
type Vehicle struct {
	Name string // as by [Problem.VehicleNames]
	Type int    // by index in [vrp.Instance.Fleet]
}

// IdleVehicles returns those that a solution gives no route. Of more than twenty that are alike, it has the first.
func (p *Problem) IdleVehicles(s vrp.Solution) []Vehicle { return p.idleVehicles(s, p.VehicleNames(s)) }

// idleVehicles takes the name of each route's vehicle. That of an empty route is not given out.
func (p *Problem) idleVehicles(s vrp.Solution, names []string) (idle []Vehicle) {
	const most = 20
	o, used := p.newRoster(names), map[int]int{}
	for r, name := range names {
		if name != "" {
			used[s.Type(r)]++
		}
	}
	for t, v := range p.Instance.Fleet() {
		spare := v.Count - used[t]
		if spare > most {
			spare = 1
		}
		for range spare {
			idle = append(idle, Vehicle{o.next(t), t})
		}
	}
	return idle
}

// A roster hands out the names of the vehicles that have no route yet.
type roster struct {
	p     *problem.Problem
	taken map[string]bool
	names map[int][]string // by type, as far as they have been needed
}

func (p *Problem) newRoster(taken []string) *roster {
	o := &roster{p.inner(), map[string]bool{}, map[int][]string{}}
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

func indexOfName(names []string, name string) int {
	if name = strings.TrimSpace(name); name == "" {
		return -1
	} else if i := slices.Index(names, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}
