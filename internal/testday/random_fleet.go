package testday

import (
	"fmt"
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// routeSize is about how many stops a route has that is as long as loads and limits allow.
func (d *day) routeSize() float64 { return min(12, 2+float64(d.Customers())/3) }

// fleetSize draws a number of vehicles that is too small, about enough, or ample.
func (d *day) fleetSize() int {
	return int(math.Ceil(oneOf(d.rng, 0.6, 1.2, 2, 4) * float64(max(1, d.Customers())) / d.routeSize()))
}

func (d *day) drawPlainFleet() {
	if d.LoadKinds() == 1 && d.chance(0.8) {
		d.Capacity = d.between(8, 8*d.routeSize())
	}
	if d.chance(0.6) {
		d.Vehicles = d.fleetSize()
	}
	if d.has() && d.chance(0.3) {
		d.someStops(0.1, func(s *vrp.Stop) { needs(s).Skills = []string{"crane"} }) // which no vehicle has
	}
}

func (d *day) drawFleet() {
	types, vehicles := 1, d.fleetSize()
	if d.chance(0.5) || d.has() {
		types = 2 + d.rng.IntN(2+min(6, d.Customers()/8))
	}
	for t := range types {
		v := vrp.VehicleType{ID: fmt.Sprint("v", t), Count: 1 + d.rng.IntN(max(1, 2*vehicles/types-1))}
		if d.chance(0.08) {
			v.Count = vrp.Unlimited
		}
		if d.chance(0.85) {
			v.Capacities = d.amounts(8, 8*d.routeSize())
		}
		if v.Capacities != nil && d.chance(0.1) {
			v.Capacities[d.rng.IntN(d.LoadKinds())] = oneOf(d.rng, 0, math.Inf(1), math.Inf(1))
		}
		d.Types = append(d.Types, v)
	}
	d.drawEnds()
	d.drawAbilities()
	d.drawProfiles()
	d.drawLimits()
	d.drawCosts()
}

// typeRule decides whether the day has a rule, and if so gives it to about that share of the types.
func (d *day) typeRule(share float64, give func(*vrp.VehicleType)) bool {
	has := d.has()
	for t := range d.Types {
		if has && d.chance(share) {
			give(&d.Types[t])
		}
	}
	return has
}

func (d *day) drawEnds() {
	depots := []int{0}
	for depot := d.Customers() + 1; depot < len(d.Stops); depot++ {
		depots = append(depots, depot)
	}
	for t := range d.Types {
		v := &d.Types[t]
		v.Start = oneOf(d.rng, depots...)
		v.End = oneOf(d.rng, v.Start, v.Start, oneOf(d.rng, depots...))
	}
	d.typeRule(0.4, func(v *vrp.VehicleType) { v.Start = vrp.Nowhere })
	d.typeRule(0.4, func(v *vrp.VehicleType) { v.End = vrp.Nowhere })
	d.typeRule(0.8, func(v *vrp.VehicleType) {
		opens := d.between(0, horizon/3)
		v.Shift = &vrp.Window{Open: opens, Close: opens + d.between(horizon/4, horizon)}
	})
}

func (d *day) drawAbilities() {
	if d.typeRule(0.9, func(v *vrp.VehicleType) { v.Skills = d.skills(0.7) }) {
		d.someStops(0.5, func(s *vrp.Stop) { needs(s).Skills = d.skills(0.35) })
	}
	if d.typeRule(0.8, func(v *vrp.VehicleType) { v.Class = oneOf(d.rng, "van", "lorry") }) {
		d.someStops(0.6, func(s *vrp.Stop) {
			needs(s).ByClass = map[string]vrp.Handling{}
			for range 2 {
				times := vrp.Handling{Setup: oneOf(d.rng, 0, d.between(0, 15)), Service: d.between(0, 20)}
				s.Needs.ByClass[oneOf(d.rng, "van", "lorry")] = times
			}
		})
	}
}

func (d *day) skills(chance float64) (skills []string) {
	for _, skill := range []string{"cold", "lift", "crane"} {
		if d.chance(chance) {
			skills = append(skills, skill)
		}
	}
	return skills
}

func (d *day) drawProfiles() {
	if roads, tolls := d.has(), d.has(); roads || tolls {
		d.Profiles = []vrp.Profile{d.drawProfile("car", roads, tolls), d.drawProfile("bike", roads, tolls && d.chance(0.5))}
		for t := range d.Types {
			d.Types[t].Profile = oneOf(d.rng, "car", "car", "bike", "bike", "")
		}
	}
	d.typeRule(0.7, func(v *vrp.VehicleType) {
		if v.SpeedFactor = oneOf(d.rng, 0.5, 1, 2); !d.whole {
			v.SpeedFactor = d.between(0.6, 2)
		}
	})
}

func (d *day) drawLimits() {
	long := 2*side + 6*d.routeSize() // a route that is longer than most
	d.typeRule(0.7, func(v *vrp.VehicleType) { v.MaxStops = 1 + d.rng.IntN(int(d.routeSize())) })
	d.typeRule(0.7, func(v *vrp.VehicleType) { v.MaxDistance = d.between(side, long) })
	d.typeRule(0.7, func(v *vrp.VehicleType) { v.MaxDriving = d.between(side, long) })
	d.typeRule(0.7, func(v *vrp.VehicleType) { v.MaxDuty = d.between(1.2*side, 1.6*long) })
}

func (d *day) drawCosts() {
	costs := func(v *vrp.VehicleType) *vrp.Costs {
		if v.Costs == nil {
			v.Costs = &vrp.Costs{}
		}
		return v.Costs
	}
	d.typeRule(0.85, func(v *vrp.VehicleType) { costs(v).Fixed = d.between(0, 100) })
	d.typeRule(0.85, func(v *vrp.VehicleType) { costs(v).Distance = d.between(0.5, 3) })
	d.typeRule(0.85, func(v *vrp.VehicleType) { costs(v).Driving = d.between(0, 2) })
	d.typeRule(0.85, func(v *vrp.VehicleType) { costs(v).Handling = d.between(0, 2) })
	d.typeRule(0.85, func(v *vrp.VehicleType) { costs(v).Duty = d.between(0.2, 2) })
}
