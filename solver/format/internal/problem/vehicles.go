package problem

import (
	"slices"
	"strconv"
	"strings"

	"github.com/caravan/caravan/solver/vrp"
)

// TypeID returns the user's name for a vehicle type, or its number if it has none.
func (p *Problem) TypeID(t int) string {
	if t >= 0 && t < len(p.Instance.Types) && p.Instance.Types[t].ID != "" {
		return p.Instance.Types[t].ID
	}
	return "type " + strconv.Itoa(t+1)
}

// VehicleNames names the vehicle of each route: "Van" for the only one of its type, "Van 2" for the second of several,
// and the route's number on a day without types. An empty route has no name.
func (p *Problem) VehicleNames(s vrp.Solution) []string {
	if len(p.Checked.Vehicles) == len(s.Routes) {
		return slices.Clone(p.Checked.Vehicles)
	}
	own := p.vehicleIDs()
	types, index := p.Instance.Types, p.TypeIndex()
	names, used := make([]string, len(s.Routes)), map[int]int{}
	for r, route := range s.Routes {
		switch t := s.Type(r); {
		case len(route) == 0:
		case len(types) == 0:
			used[0]++
			names[r] = strconv.Itoa(used[0])
		case used[t] < len(own[t]):
			names[r] = own[t][used[t]]
			used[t]++
		case t >= 0 && t < len(types) && types[t].Count == 1 && used[t] == 0:
			names[r], used[t] = p.TypeID(t), 1
		default:
			for taken := true; taken; _, taken = index.exact[names[r]] { // another type may be called "Van 2"
				used[t]++
				names[r] = p.TypeID(t) + " " + strconv.Itoa(used[t])
			}
		}
	}
	return names
}

// vehicleIDs returns the ids of each type's vehicles, for a format in which vehicles that are alike have their own.
func (p *Problem) vehicleIDs() map[int][]string {
	if echo, has := p.Echo.(interface{ VehicleIDs() map[int][]string }); has {
		return echo.VehicleIDs()
	}
	return nil
}

// A TypeIndex finds a vehicle type by the name of one of its vehicles.
type TypeIndex struct{ IDIndex }

// TypeIndex returns an index of the problem's vehicle types.
func (p *Problem) TypeIndex() TypeIndex {
	ids := make(map[string]int, len(p.Instance.Types))
	own := p.vehicleIDs()
	for t := range slices.Backward(p.Instance.Types) {
		for _, id := range append(own[t], p.TypeID(t)) {
			ids[id] = t
		}
	}
	return TypeIndex{NewIDIndex(ids)}
}

// Find returns the type of a vehicle that is named as by [Problem.VehicleNames], or by its type alone.
func (x TypeIndex) Find(name string) (t int, found bool) {
	if t, found = x.exact[name]; found {
		return t, true
	}
	id := strings.TrimRight(name, "0123456789")
	id, numbered := strings.CutSuffix(id, " ")
	if t, found = x.exact[id]; found && numbered {
		return t, true
	}
	if t, found = x.IDIndex.Find(name); found || !numbered {
		return t, found
	}
	return x.IDIndex.Find(id)
}

// Exceeds reports whether a name that [TypeIndex.Find] gives a type has a number that none of its vehicles has.
func (x TypeIndex) Exceeds(name string, v *vrp.VehicleType) bool {
	if _, known := x.IDIndex.Find(name); known {
		return false
	}
	number, _ := strconv.Atoi(name[strings.LastIndex(name, " ")+1:])
	if number <= v.Count {
		return number < 1
	}
	for id := range x.exact { // the numbers pass over the names of other types
		if strings.HasPrefix(id, v.ID+" ") {
			number--
		}
	}
	return number > v.Count
}
