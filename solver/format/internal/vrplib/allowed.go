package vrplib

import (
	"fmt"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

const (
	allowedSection = "VEHICLES_ALLOWED_CLIENTS_SECTION"
	// maxAllowed is the most numbers that the section may hold.
	maxAllowed = 20_000_000
)

// allowedRows hold the section as text until it is known to be within its limit: counting is far cheaper than parsing.
type allowedRows struct {
	texts   []string
	numbers int
}

func (f *file) keepAllowed(line int, content string) {
	f.allowed.texts = append(f.allowed.texts, content)
	blank := true
	for i := range len(content) {
		wasBlank := blank
		if blank = content[i] <= ' ' || content[i] == ';'; wasBlank && !blank {
			f.allowed.numbers++
		}
	}
	if f.allowed.numbers > maxAllowed {
		f.src.Stopf(line, "%s has more numbers than the limit of %d", allowedSection, maxAllowed)
	}
}

// A clientList says whom a vehicle may serve. The zero value allows everyone.
type clientList struct {
	limited bool
	nodes   []int // in rising order
}

func (l clientList) equal(other clientList) bool {
	return l.limited == other.limited && slices.Equal(l.nodes, other.nodes)
}

// allowedClients returns a list for each vehicle. One that has no row may serve everyone.
func (f *file) allowedClients(vehicles int) []clientList {
	lists := make([]clientList, vehicles)
	section := f.entries[allowedSection]
	if section == nil || f.src.Failed() {
		return lists
	}
	lines := make([]int, vehicles)
	for i, row := range section.rows {
		row.values = f.src.Numbers(row.line, f.allowed.texts[i])
		if v, ok := f.listOwner(row, lines); ok {
			lists[v] = f.clientList(row.line, row.values[1:])
		}
	}
	return lists
}

// listOwner returns the vehicle that a row is for, and notes the row among the lines of the vehicles.
func (f *file) listOwner(row numberRow, lines []int) (int, bool) {
	if row.values == nil { // already reported
		return 0, false
	}
	v, ok := f.index(row.line, row.values[0], vehicleRange(len(lines)))
	if ok && lines[v] > 0 {
		f.src.Failf(row.line, "vehicle %d is also on line %d", v+1, lines[v])
		return 0, false
	} else if ok {
		lines[v] = row.line
	}
	return v, ok
}

func (f *file) clientList(line int, numbers []float64) clientList {
	var nodes []int
	for _, number := range numbers {
		if node, ok := f.node(line, number); ok && !f.isDepot(node) {
			nodes = append(nodes, node)
		}
	}
	slices.Sort(nodes)
	if nodes = slices.Compact(nodes); len(nodes) == f.dimension-len(f.depots) {
		return clientList{}
	}
	return clientList{limited: true, nodes: nodes}
}

// grantSkills says with skills whom each type may serve. Clients that the same types may serve share one skill, and
// those that all may serve need none.
func (f *file) grantSkills(types []vrp.VehicleType, lists []clientList, stops []vrp.Stop) {
	admitted, limited := make([][]byte, len(stops)), 0 // for each node, the limited types that may serve it
	for t, list := range lists {
		if list.limited {
			limited++
		}
		for _, node := range list.nodes {
			admitted[node] = append(admitted[node], byte(t>>8), byte(t))
		}
	}
	needs := map[string]*vrp.Needs{}
	for node, set := range admitted {
		if len(set) == 2*limited || f.isDepot(node) {
			continue
		}
		if needs[string(set)] == nil {
			if len(needs) == vrp.MaxSkills {
				f.src.Failf(f.entries[allowedSection].line,
					"the clients are allowed to more different sets of vehicles than the limit of %d", vrp.MaxSkills)
				return
			}
			skill := fmt.Sprint("site", len(needs)+1)
			needs[string(set)] = &vrp.Needs{Skills: []string{skill}}
			grant(types, lists, node, skill)
		}
		stops[node].Needs = needs[string(set)]
	}
}

// grant gives a skill to each type that may serve the node.
func grant(types []vrp.VehicleType, lists []clientList, node int, skill string) {
	for t, list := range lists {
		if _, listed := slices.BinarySearch(list.nodes, node); listed || !list.limited {
			types[t].Skills = append(types[t].Skills, skill)
		}
	}
}
