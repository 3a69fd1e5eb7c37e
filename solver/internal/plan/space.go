// Package plan holds the mutable routes that every built-in method works on, and prices their moves.
//
// It counts in whole ticks, so a price is exact and nothing drifts. Times and loads are rounded to the safe side: a
// plan that is feasible here passes [vrp.Check]. A plan may be infeasible. Lateness is then measured as time warp: a
// vehicle that comes late pays the difference, and its clock is put back to the close of the window (Nagata, Bräysy and
// Dullaert, 2010), which lets two pieces of route be joined and priced in constant time.
package plan

import (
	"cmp"
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// maxTabled is the most stops for which legs are tabled; beyond it each leg is worked out when asked for.
const maxTabled = 2000

// A Stop is a [vrp.Stop] in ticks. Times count from the opening of the depot.
type Stop struct {
	Demand, Open, Close, Service int64
}

// A Space is an instance in ticks, with its tables. It never changes, so plans and goroutines may share it.
type Space struct {
	Instance *vrp.Instance
	Stops    []Stop // stop 0 is the depot
	Capacity int64
	Fleet    int  // the most routes that a plan may have
	Timed    bool // whether a route can be late at all; if not, every travel time is zero

	shortcut int64 // the most that a detour can save: nothing between coordinates, their rounding aside

	ticks scales
	size  int32 // of the tables, or zero
	dist  table[int32]
	time  table[int64]
	near  [][]int32
	gates [][]gate
}

// NewSpace prepares a valid instance for search.
func NewSpace(in *vrp.Instance) *Space {
	s := &Space{Instance: in, Fleet: in.Customers(), ticks: measure(in)}
	if in.Vehicles > 0 {
		s.Fleet = min(s.Fleet, in.Vehicles)
	}
	if in.Distances != nil {
		s.shortcut = math.MaxInt32
	}
	s.Capacity, s.Timed = s.ticks.capacity(), s.ticks.timed
	s.Stops = make([]Stop, len(in.Stops))
	for i, stop := range in.Stops {
		s.Stops[i] = s.ticks.stop(stop)
	}
	if len(in.Stops) <= maxTabled {
		s.tabulate()
	}
	s.findNeighbours()
	return s
}

// Customers returns the number of stops besides the depot. They are numbered from 1.
func (s *Space) Customers() int { return len(s.Stops) - 1 }

// Tabled reports whether legs are looked up. Where they are not, the instance is too large to scan for each customer.
func (s *Space) Tabled() bool { return s.size > 0 }

// Dist returns the length of a leg. A missing road is very long, and takes longer than the day.
func (s *Space) Dist(from, to int32) int64 {
	if s.size == 0 {
		return s.workOutDist(from, to)
	}
	return int64(s.dist.out[from*s.size+to])
}

// Time returns the travel time of a leg.
func (s *Space) Time(from, to int32) int64 {
	if s.size == 0 {
		return s.workOutTime(from, to)
	}
	return s.time.out[from*s.size+to]
}

// TimeTo returns Time(from, to) from the row of the second stop, which is quicker where that stop stays the same.
func (s *Space) TimeTo(to, from int32) int64 {
	if s.size == 0 {
		return s.workOutTime(from, to)
	}
	return s.time.in[to*s.size+from]
}

// Near returns the customers most likely to come just before or after customer c, the likeliest first. There are at
// least 32 where the instance has them, and 64 in a tabled space.
func (s *Space) Near(c int32) []int32 { return s.near[c] }

// MayFollow reports whether the windows of two stops let a vehicle serve the second straight after the first.
func (s *Space) MayFollow(first, second int32) bool {
	return s.Stops[first].Open+s.Stops[first].Service+s.Time(first, second) <= s.Stops[second].Close
}

// Length converts a distance from ticks to the instance's unit.
func (s *Space) Length(ticks int64) float64 { return float64(ticks) / s.ticks.distance }

// Weigh returns the weights under which one unit of overload, and one of lateness, in the instance's own units, cost
// so many of its units of distance.
func (s *Space) Weigh(overload, lateness float64) Weights {
	return Weights{
		Overload: overload * s.ticks.distance / s.ticks.load,
		Warp:     lateness * s.ticks.distance / s.ticks.time,
	}
}

// workOut returns the distance and the time of a leg, for the price of one where the time follows from the distance.
func (s *Space) workOut(from, to int32) (dist int32, time int64) {
	in := s.Instance
	distance := in.Distance(int(from), int(to))
	if s.Timed && in.Durations == nil {
		return int32(s.ticks.leg(distance)), s.ticks.travel(distance / cmp.Or(in.Speed, 1))
	}
	return int32(s.ticks.leg(distance)), s.workOutTime(from, to)
}

func (s *Space) workOutDist(from, to int32) int64 {
	return s.ticks.leg(s.Instance.Distance(int(from), int(to)))
}

func (s *Space) workOutTime(from, to int32) int64 {
	if !s.Timed {
		return 0
	}
	return s.ticks.travel(travelTime(s.Instance, int(from), int(to)))
}
