package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A Vehicle is a [vrp.VehicleType] in ticks.
type Vehicle struct {
	Count    int   // zero if its hours let it do nothing
	Capacity int64 // for the load that the first test counts, over all its trips
	Fixed    int64 // its cost for being used, less that for being idle

	index       int
	kin         int // types of one kin know the same of the tail of a route
	model       *vrp.VehicleType
	start, end  Visit
	parked      route // with no customer
	road        *road
	pace        float64 // ticks of time in a unit of its road's durations
	class       int32
	lastStart   int64
	paysDuty    bool // whether its cost depends on its duty
	head, docks []int32
	trips       int // the most
	rates
}

func (v *Vehicle) speed() float64 { return cmp.Or(v.model.SpeedFactor, 1) }

// Start returns the stop at which the vehicle's routes begin.
func (v *Vehicle) Start() int32 { return v.start.Stop }

// End returns the stop at which they end.
func (v *Vehicle) End() int32 { return v.end.Stop }

// enlist lists the vehicle types, and the roads that they take.
func (s *Space) enlist() {
	fleet := s.Instance.Fleet()
	s.Types = make([]Vehicle, len(fleet))
	s.findDocks(fleet)
	for t := range fleet {
		v := &s.Types[t]
		v.index, v.model, v.road, v.trips = t, &fleet[t], s.roadFor(&fleet[t]), 1
		if v.docks != nil {
			v.trips = max(1, min(cmp.Or(v.model.MaxTrips, s.customers), s.customers))
		}
		v.paysDuty = s.costsOf(v).Duty > 0 || paidByDuty(v.model.Overtime) || s.Instance.Fairness.Duty > 0
	}
}

// equip gives each type its ends, its hours and its capacity.
func (s *Space) equip() {
	for t := range s.Types {
		v := &s.Types[t]
		v.Capacity, v.pace = s.loads[0].capacity(v.model)*int64(v.trips), s.ticks.time/v.speed()
		v.start, v.end = Visit{Stop: s.node(v.model.Start)}, Visit{Stop: s.node(v.model.End), Latest: neverTicks - 1}
		departure, end := s.Instance.Hours(v.model)
		if s.Timed {
			v.start.Leave = s.ticks.opening(departure.Open)
			v.lastStart = max(v.start.Leave, s.ticks.closing(departure.Close))
			v.end.Latest = max(v.start.Leave, min(s.ticks.closing(end.Close), s.dutyEnds(v)))
		}
		if departure.Open <= min(departure.Close, end.Close)+leeway && end.Open <= end.Close+leeway {
			v.Count = v.model.Count
		}
		v.parked = route{visits: []Visit{v.start, v.end}}
		v.road.pace = min(v.road.pace, v.pace)
		s.Capacity, s.Fleet = max(s.Capacity, v.Capacity), min(s.Fleet+v.Count, s.customers)
	}
}

func (s *Space) node(depot int) int32 {
	if depot == vrp.Nowhere {
		return s.nowhere()
	}
	return int32(depot)
}

// kin is all of a vehicle on which the sums of a tail may depend.
type kin struct {
	end    Visit
	road   *road
	pace   float64
	class  int32
	skills int
	rates  rates
}

func (s *Space) findKin() {
	kins := map[kin]int{}
	for t := range s.Types {
		v := &s.Types[t]
		key := kin{end: v.end, road: v.road, pace: v.pace, class: v.class, skills: s.skills.setOf(t)}
		if s.metered {
			key.rates = v.rates
		}
		if _, known := kins[key]; !known {
			kins[key] = t
		}
		v.kin = kins[key]
	}
}

// A home is how far a customer is from the depots that suit it best.
type home struct {
	out  int64 // one way
	trip int64 // the least that a route of its own could cost
}

// homeLegs bounds the work of finding homes. Beyond it, some types are passed over.
const homeLegs = 4_000_000

func (s *Space) findHomes() {
	s.homes = slices.Repeat([]home{{math.MaxInt32, Unlimited}}, 1+s.customers)
	stride := 1 + len(s.Types)*s.customers/homeLegs
	for t := 0; t < len(s.Types); t += stride {
		v := &s.Types[t]
		for c := int32(1); int(c) <= s.customers; c++ {
			out, back, h := s.Dist(v.Start(), c), s.Dist(c, v.End()), &s.homes[c]
			if h.trip = min(h.trip, v.Fixed+v.leastFor(out+back)); v.model.Start == vrp.Nowhere {
				out = back
			}
			h.out = min(h.out, out)
		}
	}
}

// Remoteness returns the length of the way to a customer from the nearest depot.
func (s *Space) Remoteness(c int32) int64 { return s.homes[c].out }

// LeastAlone returns about the least that a route for the customer alone could cost.
func (s *Space) LeastAlone(c int32) int64 { return s.homes[c].trip }

// FleetFirst reports whether a vehicle fewer is worth any distance.
func (s *Space) FleetFirst() bool { return s.Instance.Objective == vrp.Fleet }
