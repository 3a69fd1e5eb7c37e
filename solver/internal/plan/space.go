// Package plan holds the mutable routes that every built-in method works on, and prices their moves.
//
// It counts in whole ticks, so a price is exact and nothing drifts. Times and loads are rounded to the safe side: a
// plan that is feasible here passes [vrp.Check]. A plan may be infeasible. Lateness is then measured as time warp: a
// vehicle that comes late pays the difference, and its clock is put back to the close of the window (Nagata, Bräysy and
// Dullaert, 2010), which lets two pieces of route be joined and priced in constant time.
//
// Every move gets a first test, by one table of lengths, one load and one window a stop. On a plain day that is its
// whole price. On a rich day the test is lenient: it takes the quickest vehicle's times, and the span of all a stop's
// windows. Each further [rule] then amends the price of the moves that pass.
package plan

import (
	"cmp"

	"github.com/caravan/caravan/solver/vrp"
)

// maxTabled is the most stops for which legs are tabled; beyond it each leg is worked out when asked for.
const maxTabled = 2000

// fewStops is the size of day up to which no place is passed over on a guess.
const fewStops = 16

// A Stop is a [vrp.Stop] as the first test sees it, in ticks. Times count from the first departure.
type Stop struct {
	Demand, Open, Close, Service int64
}

// A Space is an instance in ticks, with its tables. It never changes, so plans and goroutines may share it.
type Space struct {
	Instance *vrp.Instance
	Stops    []Stop    // the instance's and, on a rich day, one for [vrp.Nowhere] and one for each dock
	Types    []Vehicle // at least one
	Capacity int64     // of the largest vehicle
	Fleet    int       // the most routes that a plan may have
	Timed    bool      // whether a route can be late at all; if not, every travel time is zero
	Rich     bool      // whether the instance is not plain
	Tied     bool      // whether a stop can depend on others: see [Plan.Dismiss]
	Punctual bool      // whether a route can be late with no measure of how late

	customers int
	shortcut  int64 // the most that a detour can save: nothing between coordinates, their rounding aside
	leniency  int64 // the part of that which a search for two places allows for
	charted   bool  // whether a leg may differ from the way back

	ticks scales
	roads []*road
	size  int32 // of the tables, or zero
	dist  table[int32]
	time  table[int64]
	near  [][]int32
	gates [][]gate
	homes []home // by customer

	pricing
	loads      []loadKind // those that can bind, the tightest first
	sites      sites
	skills     skillTable
	worth      []Loss // by customer; nil if all are worth the same
	selective  bool
	ties       []vrp.Tie
	orders     []order // by stop; nil if each customer is one
	docks      []dock
	hauls      []haul
	releases   []int64 // by stop, when the trip that serves it may begin
	timetabled bool    // whether the rules have a timetable
	charging   int     // the first of the further rules that charge a route for what it does
	further    []rule

	halt <-chan struct{}
}

// NewSpace prepares a valid instance for search.
func NewSpace(in *vrp.Instance) *Space { return NewSpaceUntil(in, nil) }

// NewSpaceUntil is [NewSpace] for work that may run out of time: once halt is closed, the space is [Space.Halted].
func NewSpaceUntil(in *vrp.Instance, halt <-chan struct{}) *Space {
	s := &Space{Instance: in, Rich: !in.Plain(), customers: in.Customers(), halt: halt}
	s.ties = in.Ties()
	s.enlist()
	s.measureTime()
	s.measureLoads()
	s.measureCosts()
	s.placeStops()
	if s.equip(); s.Rich {
		s.tie()
	}
	if len(s.Stops) <= maxTabled {
		s.tabulate()
	}
	s.findNeighbours()
	s.findHomes()
	if s.Rich {
		s.shareHomes()
		s.gauge()
		s.appraise()
		s.adoptRules()
	}
	return s
}

// tie finds out how the stops depend on each other.
func (s *Space) tie() {
	s.findOrders()
	s.holdHeads()
	s.findHauls()
	s.findReleases()
	if s.Tied = s.orders != nil || s.docks != nil || s.needsDelivery(); s.customers <= fewStops {
		s.leniency = s.shortcut
	}
}

// barred reports whether no feasible route has a leg, whatever else it has.
func (s *Space) barred(from, to int32) bool {
	return s.hauls != nil && s.hauls[from].takes && s.hauls[to].brings || s.orders != nil && s.rivals(from, to)
}

func (s *Space) placeStops() {
	s.Stops, s.sites = make([]Stop, len(s.Instance.Stops), len(s.Instance.Stops)+1), newSites(s)
	if s.Rich {
		s.Stops = append(s.Stops, Stop{})
	}
	for i := range s.Stops {
		if s.Rich && (i == 0 || i > s.customers) {
			s.Stops[i].Close = neverTicks - 1 // a depot's hours are in its vehicles' shifts
			continue
		}
		stop := &s.Instance.Stops[i]
		s.Stops[i] = s.ticks.stop(stop.Hours(), s.sites.leastWork(int32(i)))
		s.Stops[i].Demand = s.loads[0].amount(stop.Delivery(s.loads[0].kind))
	}
	for _, d := range s.docks {
		s.Stops = append(s.Stops, s.ticks.stop(s.Instance.Stops[d.depot].Hours(), s.ticks.travel(d.time)))
	}
}

// Halted reports whether time has run out, so that work which no budget meters should stop where it is. A halted space
// prices every move rightly, but some customers may have no neighbours.
func (s *Space) Halted() bool {
	select {
	case <-s.halt:
		return true
	default:
		return false
	}
}

// Customers returns the number of stops that are no depots. They are numbered from 1.
func (s *Space) Customers() int { return s.customers }

// IsCustomer reports whether a stop is one of them.
func (s *Space) IsCustomer(c int32) bool { return c > 0 && int(c) <= s.customers }

// VehiclesFor returns how many of the largest vehicle it takes to carry so much, by the first test.
func (s *Space) VehiclesFor(load int64) int64 { return (load + s.Capacity - 1) / max(1, s.Capacity) }

// Tabled reports whether legs are looked up. Where they are not, the instance is too large to scan for each customer.
func (s *Space) Tabled() bool { return s.size > 0 }

// Dist returns the length of a leg: under the objective cost, what it costs a typical vehicle. A missing road is very
// long, and takes longer than the day.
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
	return s.time.out[from*s.time.stride+to]
}

// TimeTo returns Time(from, to) from the row of the second stop, which is quicker where that stop stays the same.
func (s *Space) TimeTo(to, from int32) int64 {
	if s.size == 0 {
		return s.workOutTime(from, to)
	}
	return s.time.in[to*s.time.stride+from]
}

// Near returns the customers most likely to come just before or after customer c, the likeliest first. There are at
// least 32 where the instance has them, and 64 in a tabled space.
func (s *Space) Near(c int32) []int32 { return s.near[c] }

// MayFollow reports whether the windows of two stops let a vehicle serve the second straight after the first.
func (s *Space) MayFollow(first, second int32) bool {
	return s.Stops[first].Open+s.Stops[first].Service+s.Time(first, second) <= s.Stops[second].Close
}

// Length converts a length from ticks to the instance's unit of distance, or of cost.
func (s *Space) Length(ticks int64) float64 { return float64(ticks) / s.ticks.distance }

// Weigh returns the weights under which one unit of overload, and one of lateness, in the instance's own units, cost
// so many of its units of distance.
func (s *Space) Weigh(overload, lateness float64) Weights {
	return Weights{
		Overload: overload * s.ticks.distance / s.loads[0].scale,
		Warp:     lateness * s.ticks.distance / s.ticks.time,
	}
}

// workOut returns the distance and the time of a leg, for the price of one where the time follows from the distance.
func (s *Space) workOut(from, to int32) (dist int32, time int64) {
	if s.Rich {
		return s.blend(from, to)
	}
	in := s.Instance
	distance := in.Distance(int(from), int(to))
	if s.Timed && in.Durations == nil {
		return int32(legTicks(distance * s.ticks.distance)), s.ticks.travel(distance / cmp.Or(in.Speed, 1))
	}
	return int32(legTicks(distance * s.ticks.distance)), s.workOutTime(from, to)
}

func (s *Space) workOutDist(from, to int32) int64 {
	if s.Rich {
		dist, _ := s.blend(from, to)
		return int64(dist)
	}
	return legTicks(s.Instance.Distance(int(from), int(to)) * s.ticks.distance)
}

func (s *Space) workOutTime(from, to int32) int64 {
	if !s.Timed {
		return 0
	}
	if s.Rich {
		_, time := s.blend(from, to)
		return time
	}
	return s.ticks.travel(s.roads[0].workOut(from, to).Duration)
}
