package vrplib

import (
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

const reloadSection = "VEHICLES_RELOAD_DEPOT_SECTION"

// reloadDepots returns, for each vehicle, the depots at which it may reload. One that has no row may not.
func (f *file) reloadDepots(vehicles int) [][]int {
	depots, lines := make([][]int, vehicles), make([]int, vehicles)
	section := f.entries[reloadSection]
	if section == nil && f.states("VEHICLES_MAX_RELOADS") {
		f.src.Warnf(0, "there is no %s, so no vehicle reloads and VEHICLES_MAX_RELOADS is not used", reloadSection)
	}
	if section == nil || f.src.Failed() {
		return depots
	}
	for _, row := range section.rows {
		if v, ok := f.listOwner(row, lines); ok {
			depots[v] = f.depotList(row.line, row.values[1:])
		}
	}
	return depots
}

// depotList returns some depots by their index in the instance, in rising order.
func (f *file) depotList(line int, numbers []float64) (depots []int) {
	for _, number := range numbers {
		if node, ok := f.node(line, number); ok && f.isDepot(node) {
			depots = append(depots, f.depotStop(f.depots[node]))
		} else if ok {
			f.src.Failf(line, "node %d is no depot, so no vehicle can reload there; add it to DEPOT_SECTION", node+1)
		}
	}
	slices.Sort(depots)
	if depots = slices.Compact(depots); len(depots) > vrp.MaxReloads {
		f.src.Failf(line, "the vehicle reloads at more depots than the limit of %d", vrp.MaxReloads)
	}
	return depots
}

// trips returns the most trips that so many reloads allow.
func (f *file) trips(line int, key string, reloads float64) int {
	if reloads < 0 || reloads != math.Trunc(reloads) {
		f.src.Failf(line, "%s is %g; it must be a whole number, 0 or more", key, reloads)
		return 0
	}
	return int(min(reloads, vrp.MaxStops)) + 1
}

func (f *file) readReleases(stops []vrp.Stop) {
	for node, row := range f.nodeRows("RELEASE_TIME_SECTION", 1) {
		if f.clientHas(node, row, "release time") {
			ownNeeds(&stops[node]).Release = row.values[0]
		}
	}
}
