package day

import (
	"math"
	"slices"
	"time"

	"github.com/caravan/caravan/solver/vrp"
)

// TopLevel is VROOM's widest search.
const TopLevel = 5

// SearchWithin returns how long to search if the answer is due after so long.
func SearchWithin(left time.Duration, in *vrp.Instance) time.Duration {
	const closing, perStop = 5 * time.Millisecond, 20 * time.Microsecond // to end the run, and to write
	return max(time.Millisecond, left-closing-time.Duration(len(in.Stops))*perStop)
}

// VROOMTime is how long to search without a limit: less than VROOM takes on such a day.
//
// VROOM runs a number of searches that its level sets, each on one thread. One search takes time that grows with the
// level, with about the square of the jobs, and a little with the first ten vehicles. The constants lie under the
// quickest days measured, which have tight windows and far too few vehicles.
// A typical day takes VROOM about eight times as long.
func VROOMTime(in *vrp.Instance, level, threads int) time.Duration {
	const (
		unit         = 10 * time.Millisecond // one search of 100 jobs and 10 vehicles, at level 0
		tour         = 3 * time.Millisecond  // a whole run on a tour of 100 jobs
		vehiclePower = 0.25
		perLevel     = 0.3                   // units that each level adds
		least        = 10 * time.Millisecond // below this, starting and stopping are most of a run
	)
	vehicles, size := 0, math.Pow(float64(in.Customers())/100, 2)
	for _, v := range in.Fleet() {
		vehicles += v.Count
	}
	if vehicles == 1 && isTour(in) {
		return max(least, time.Duration(size*float64(tour)))
	}
	level = min(level, TopLevel)
	searches := [TopLevel + 1]int{4, 8, 12, 16, 24, 32}[level]
	rounds := (searches + threads - 1) / threads
	size *= math.Pow(float64(min(vehicles, in.Customers(), 10))/10, vehiclePower)
	return max(least, time.Duration(float64(rounds)*(1+perLevel*float64(level))*size*float64(unit)))
}

// isTour reports whether a day of one vehicle asks for nothing but an order. VROOM has a short cut for it.
func isTour(in *vrp.Instance) bool {
	v := in.Fleet()[0]
	asks := func(s vrp.Stop) bool { return !math.IsInf(s.Hours().Close, 1) || s.Needs != nil }
	return v.Capacities == nil && v.Shift == nil && v.Breaks == nil && v.Rest == nil &&
		len(in.Shipments)+len(in.OneOf)+len(in.Locks) == 0 && !slices.ContainsFunc(in.Stops, asks)
}
