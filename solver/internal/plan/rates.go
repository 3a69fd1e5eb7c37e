package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

const (
	// lumpBits bounds, in ticks, a fixed cost and the cost of a whole duty.
	lumpBits = 44
	// tieBits is the size of the longest leg to a vehicle whose travel is free. Distance then breaks ties.
	tieBits = 8
)

// rates are a vehicle's costs in ticks.
type rates struct {
	distance, driving, toll float64 // for a unit of its road's legs
	standing                float64 // what duty adds to driving, in the same unit
	handling, duty          float64 // for a tick of time

	share float64 // what a leg costs it, duty aside, over the leg's length in the first test
	slack int64   // about the most by which that misjudges a detour
}

func (r *rates) of(leg vrp.Leg) float64 {
	return r.distance*leg.Distance + r.driving*leg.Duration + r.toll*leg.Toll
}

// fully is the cost of a leg whose time adds to the duty.
func (r *rates) fully(leg vrp.Leg) float64 { return r.of(leg) + r.standing*leg.Duration }

// leastFor returns about the least that the vehicle pays for a length of the first test.
func (r *rates) leastFor(length int64) int64 { return int64(r.share*float64(length)) - r.slack }

// pricing relates the lengths of the first test to what the vehicles pay.
type pricing struct {
	typical *Vehicle // whose costs the lengths are
	metered bool     // whether the vehicles' costs are no simple multiples of those
	stretch float64  // the inverse of the least share
	slack   float64  // the largest, as a length
}

// longestFor returns about the longest detour, by the first test, that any vehicle could make for a price.
func (p *pricing) longestFor(price int64) int64 {
	return int64(min(max(float64(price), float64(price)*p.stretch)+p.slack, 2*Unlimited))
}

// costsOf returns the costs that the search counts.
func (s *Space) costsOf(v *Vehicle) vrp.Costs {
	if s.Instance.Objective != vrp.Cost {
		return vrp.Costs{Distance: 1}
	}
	return *v.model.Costs
}

// measureCosts chooses the scale of lengths, and gives each vehicle its rates.
func (s *Space) measureCosts() {
	leg, lump, longest := 0.0, s.dearestCharge(), 0.0
	for t := range s.Types {
		v := &s.Types[t]
		c, r := s.costsOf(v), s.ratesOf(v, 1)
		leg = max(leg, r.fully(v.road.bound))
		lump, longest = max(lump, c.Fixed, (c.Duty+c.Handling)*s.ticks.horizon), max(longest, v.road.bound.Distance)
	}
	s.ticks.distance = min(fit(leg, longestLegBits), fit(lump, lumpBits))
	tie := fit(longest, tieBits)
	if leg == 0 {
		tie = fit(longest, 2*tieBits)
	}
	byCost := make([]*Vehicle, len(s.Types))
	for t := range s.Types {
		v := &s.Types[t]
		v.rates, v.Fixed = s.ratesOf(v, s.ticks.distance), int64(math.Round(s.costsOf(v).Fixed*s.ticks.distance-s.Idling()))
		if byCost[t] = v; v.of(v.road.bound) == 0 {
			v.distance = tie
		}
	}
	slices.SortStableFunc(byCost, func(a, b *Vehicle) int {
		return cmp.Compare(a.fully(a.road.mean), b.fully(b.road.mean))
	})
	s.chooseTypical(byCost[len(byCost)/2])
}

// dearestCharge returns about the most that a further rule charges a route.
func (s *Space) dearestCharge() float64 {
	const longRoute = 1000
	in, f := s.Instance, s.Instance.Fairness
	stops := float64(min(s.customers, longRoute))
	var load, perTime float64
	for c := 1; c <= s.customers && s.Rich; c++ {
		if load += s.handled(c, 0) * stops / float64(s.customers); in.Stops[c].Needs != nil {
			perTime = max(perTime, in.Stops[c].Needs.LatePrice)
		}
	}
	for t := range in.Types {
		if o := in.Types[t].Overtime; o != nil {
			perTime = max(perTime, o.Price)
		}
	}
	duty := s.ticks.horizon * stops / float64(max(1, s.customers))
	dearest := max(f.Idle, perTime*s.ticks.horizon, f.Duty*duty*duty, f.Stops*stops*stops, f.Load*load*load)
	for _, l := range in.Locks {
		dearest = max(dearest, l.Price)
	}
	return dearest
}

func (s *Space) ratesOf(v *Vehicle, scale float64) rates {
	c := s.costsOf(v)
	r := rates{
		distance: scale * c.Distance, driving: scale * c.Driving / v.speed(), standing: scale * c.Duty / v.speed(),
		handling: scale * c.Handling / s.ticks.time, duty: scale * c.Duty / s.ticks.time,
	}
	if s.Instance.Objective == vrp.Cost && v.road.Tolls != nil {
		r.toll = scale
	}
	return r
}

func (s *Space) chooseTypical(typical *Vehicle) {
	s.typical, s.stretch = typical, 1
	var byDistance, byTime bool
	for t := range s.Types {
		v := &s.Types[t]
		if v.share = 1; typical.fully(typical.road.mean) > 0 {
			v.share = v.of(v.road.mean) / typical.fully(typical.road.mean)
		}
		s.stretch = max(s.stretch, 1/max(v.share, 1e-9))
		byDistance, byTime = byDistance || v.distance > 0, byTime || v.driving+v.standing > 0
		s.metered = s.metered || v.toll+v.handling > 0 || v.model.MaxDistance+v.model.MaxDriving > 0
	}
	// Where the typical vehicle travels for free, the lengths only break ties, and are too coarse to price another by.
	pays := func(v Vehicle) bool { c := s.costsOf(&v); return c.Distance+c.Driving > 0 }
	s.metered = s.metered || !pays(*typical) && s.costsOf(typical).Duty == 0 && slices.ContainsFunc(s.Types, pays)
	s.metered = s.metered || len(s.roads) > 1 || byDistance && byTime && typical.road.Durations != nil
}

// gauge finds how far each vehicle's costs stray from its share of the lengths, on legs that are likely to be driven.
func (s *Space) gauge() {
	const legs, margin, few = 100, 3, 30 // among few customers, a wrong guess costs more than a wide margin
	for t := 0; t < len(s.Types) && s.metered; t++ {
		v := &s.Types[t]
		var sum, count float64
		for c := 1; c <= s.customers; c += 1 + s.customers/legs {
			from, to := int32(c), v.End()
			if near := s.near[c]; len(near) > 0 {
				to = near[c%min(len(near), 8)]
			}
			if leg := v.road.leg(from, to); leg.Distance < endless && !s.barred(from, to) {
				sum, count = sum+math.Abs(float64(legTicks(v.of(leg)))-v.share*float64(s.Dist(from, to))), count+1
			}
		}
		v.slack = int64((margin + few/float64(max(1, s.customers))) * sum / max(1, count))
		s.slack = max(s.slack, float64(v.slack)/max(v.share, 1e-9))
	}
}
