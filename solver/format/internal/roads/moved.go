package roads

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/caravan/caravan/solver/format/internal/phrase"
	"github.com/caravan/caravan/solver/format/internal/problem"
)

// checkMoved warns of the stops that lie far from their roads. If none is on the map, that is an error.
func checkMoved(p *problem.Problem, moved []float64, profile string) error {
	const hint = "are latitude and longitude swapped, or is it a map of somewhere else?"
	var far, off []int
	for stop, metres := range moved {
		if metres > problem.OffTheMap {
			off = append(off, stop)
		} else if metres > problem.FarFromRoad {
			far = append(far, stop)
		}
	}
	if len(off) == len(moved) {
		return fmt.Errorf("no stop is on its map, and %s is %s from any road; %s",
			phrase.Quote(p.ID(0)), problem.Away(moved[0]), hint)
	}
	if off != nil {
		p.Warnf("%s off the server's map%s, and so out of reach: %s; %s",
			phrase.Count(len(off), "stop"), unlessCar(profile), listMoved(p, off, moved), hint)
	}
	if far != nil {
		p.Warnf("%s moved far to reach a connected road%s: %s",
			phrase.Count(len(far), "stop"), unlessCar(profile), listMoved(p, far, moved))
	}
	return nil
}

// listMoved names the farthest of some stops.
func listMoved(p *problem.Problem, stops []int, moved []float64) string {
	const most = 20
	slices.SortStableFunc(stops, func(a, b int) int { return cmp.Compare(moved[b], moved[a]) })
	var names []string
	for _, stop := range stops[:min(most, len(stops))] {
		names = append(names, fmt.Sprintf("%s (%s)", phrase.Quote(p.ID(stop)), problem.Away(moved[stop])))
	}
	if len(stops) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(stops)-most)
	}
	return strings.Join(names, ", ")
}
