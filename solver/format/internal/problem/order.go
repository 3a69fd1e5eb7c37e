package problem

import (
	"maps"
	"slices"
)

// FileOrder returns the stops in the order of their lines; a depot that is in no file comes first. The order is not
// known if two share a line, or in VROOM's input, where a depot has no line of its own.
func (p *Problem) FileOrder() (stops []int, known bool) {
	byLine := make(map[int]int, len(p.Instance.Stops))
	for stop := range p.Instance.Stops {
		byLine[p.mentions.stopLines[p.ID(stop)]] = stop
	}
	for _, line := range slices.Sorted(maps.Keys(byLine)) {
		stops = append(stops, byLine[line])
	}
	return stops, len(stops) == len(p.Instance.Stops) && !p.InSeconds
}
