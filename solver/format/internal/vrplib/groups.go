package vrplib

import (
	"cmp"

	"github.com/caravan/caravan/solver/vrp"
)

const groupSection = "MUTUALLY_EXCLUSIVE_GROUP_SECTION"

// readGroups gives the instance its groups, by node. A group of one asks for nothing.
func (f *file) readGroups(in *vrp.Instance) {
	nodeLines, groupLines := map[int]int{}, map[float64]int{}
	for _, row := range cmp.Or(f.entries[groupSection], &part{}).rows {
		switch {
		case row.values == nil: // already reported
		case len(row.values) == 1:
			f.src.Failf(row.line, "a row of %s needs a group and its nodes", groupSection)
		case len(row.values)-1 > vrp.MaxGroup:
			f.src.Failf(row.line, "the group has more nodes than the limit of %d", vrp.MaxGroup)
		case groupLines[row.values[0]] > 0:
			f.src.Failf(row.line, "group %g is also on line %d", row.values[0], groupLines[row.values[0]])
		default:
			groupLines[row.values[0]] = row.line
			if group := f.members(row, nodeLines); len(group) > 1 {
				in.OneOf = append(in.OneOf, group)
			}
		}
	}
}

// members returns the nodes of a group, and notes the line of each.
func (f *file) members(row numberRow, lines map[int]int) (group []int) {
	for _, number := range row.values[1:] {
		switch node, ok := f.node(row.line, number); {
		case !ok:
		case f.isDepot(node):
			f.src.Failf(row.line, "node %d is a depot, and can be in no group", node+1)
		case lines[node] > 0:
			f.src.Failf(row.line, "node %d is already in the group on line %d", node+1, lines[node])
		default:
			group, lines[node] = append(group, node), row.line
		}
	}
	return group
}
