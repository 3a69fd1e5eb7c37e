package testday

import (
	"cmp"
	"math"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// A vehicle is the day as one type sees it, with every default spelled out.
type vehicle struct {
	vrp.VehicleType
	*Judge
	number int
	costs  vrp.Costs
	leave  vrp.Window // when it may set out
	head   []int
	// jobs has the stops by their index, and then the end of the route.
	jobs    []job
	home    int // the index of the end, which as an origin is the start
	allowed set
	legs    [][]leg // by origin, and then by job

	prospects [][]prospect // by the customers who are yet to be served, and then by origin
	aboard    []float64    // memory for weigh
}

type job struct {
	windows                    []vrp.Window
	due, rate, release, charge float64
	// By kind of load: brought from a depot, taken to one, and what its shipment adds.
	deliver, pickUp, ship []float64
	brings, takes         bool
}

func (j *job) closes() float64 { return j.windows[len(j.windows)-1].Close }

// A leg is a drive, and the work that follows it.
type leg struct {
	distance, driving, toll, work float64
}

func (l leg) plus(m leg) leg {
	return leg{l.distance + m.distance, l.driving + m.driving, l.toll + m.toll, l.work + m.work}
}

func (l leg) busy() float64 { return l.driving + l.work }

func (j *Judge) listVehicles() {
	types := j.in.Types
	if len(types) == 0 {
		types = []vrp.VehicleType{{Count: cmp.Or(j.in.Vehicles, MaxExhaustive)}}
		if j.in.Capacity > 0 {
			types[0].Capacities = []float64{j.in.Capacity}
		}
	}
	priced := slices.ContainsFunc(types, func(t vrp.VehicleType) bool { return t.Costs != nil })
	for number, t := range types {
		v := &vehicle{VehicleType: t, Judge: j, number: number, home: len(j.in.Stops), head: j.heads[number]}
		if t.Costs != nil {
			v.costs = *t.Costs
		} else if !priced {
			v.costs.Distance = 1
		}
		v.MaxStops, v.MaxDuty = cmp.Or(t.MaxStops, MaxExhaustive), cmp.Or(t.MaxDuty, math.MaxFloat64)
		// These two are finite, so that a missing road breaks them.
		v.MaxDistance, v.MaxDriving = cmp.Or(t.MaxDistance, math.MaxFloat64), cmp.Or(t.MaxDriving, math.MaxFloat64)
		if v.MaxTrips = cmp.Or(t.MaxTrips, MaxExhaustive); len(t.Reloads) == 0 {
			v.MaxTrips = 1
		}
		v.listJobs()
		v.listLegs()
		j.fleet = append(j.fleet, v)
	}
}

func (v *vehicle) listJobs() {
	v.leave = v.hours(v.Start)
	end := v.hours(v.End)
	if v.Shift != nil {
		v.leave.Open, end.Close = max(v.leave.Open, v.Shift.Open), min(end.Close, v.Shift.Close)
	} else if v.Start == vrp.Nowhere {
		v.leave.Open = 0
	}
	for stop := range v.in.Stops {
		if v.jobs = append(v.jobs, v.newJob(stop)); v.isCustomer(stop) && v.mayServe(stop) {
			v.allowed |= setOf(stop)
		}
	}
	last := job{windows: []vrp.Window{end}, release: math.Inf(-1)}
	if o := v.Overtime; o != nil && o.AfterTime != 0 {
		last.due, last.rate = o.AfterTime, o.Price
	}
	v.jobs = append(v.jobs, last)
}

func (v *vehicle) newJob(stop int) job {
	kinds, needs, b := max(1, len(v.in.Loads)), v.needs(stop), &v.bonds[stop]
	j := job{
		windows: needs.Windows, due: needs.Due, rate: needs.LatePrice, release: cmp.Or(needs.Release, math.Inf(-1)),
		deliver: make([]float64, kinds), pickUp: make([]float64, kinds), ship: make([]float64, kinds),
	}
	if len(j.windows) == 0 {
		j.windows = []vrp.Window{v.hours(stop)}
	}
	j.deliver[0] = v.in.Stops[stop].Demand
	copy(j.deliver, needs.Deliveries)
	copy(j.pickUp, needs.Pickups)
	j.brings, j.takes = slices.Max(j.deliver) > 0, slices.Max(j.pickUp) > 0
	for kind := 0; b.shipment != nil && kind < len(b.shipment.Amounts); kind++ {
		if j.ship[kind] = b.shipment.Amounts[kind]; stop == b.shipment.Delivery {
			j.ship[kind] *= -1
		}
	}
	if b.usual != nil && b.usual.Type != v.number {
		j.charge = b.usual.Price
	}
	return j
}

func (v *vehicle) mayServe(stop int) bool {
	owner := v.bonds[stop].owner
	return (owner == anyType || owner == v.number) &&
		!slices.ContainsFunc(v.needs(stop).Skills, func(skill string) bool { return !slices.Contains(v.Skills, skill) })
}

func (v *vehicle) hours(stop int) vrp.Window {
	if stop == vrp.Nowhere {
		return vrp.Window{Open: math.Inf(-1), Close: math.Inf(1)}
	}
	return *cmp.Or(v.in.Stops[stop].Window, &vrp.Window{Close: math.Inf(1)})
}

func (v *vehicle) listLegs() {
	v.legs = make([][]leg, len(v.jobs))
	for i := range v.jobs {
		from := i
		if i == v.home {
			from = v.Start
		}
		for to := range v.home {
			l := v.drive(from, to)
			if l.work = v.ReloadTime; v.isCustomer(to) {
				l.work = v.work(from, to)
			}
			v.legs[i] = append(v.legs[i], l)
		}
		v.legs[i] = append(v.legs[i], v.drive(from, v.End))
	}
}

func (v *vehicle) drive(from, to int) leg {
	if from == vrp.Nowhere || to == vrp.Nowhere {
		return leg{}
	}
	var own vrp.Profile
	for _, p := range v.in.Profiles {
		if p.Name == v.Profile {
			own = p
		}
	}
	distance := crowFlies(v.in, v.in.Stops[from], v.in.Stops[to])
	if v.in.Places != nil {
		from, to = v.in.Places[from], v.in.Places[to]
	}
	lookUp := func(first, second vrp.Matrix, otherwise float64) float64 {
		for _, m := range []vrp.Matrix{first, second} {
			if m != nil {
				return m[from][to]
			}
		}
		return otherwise
	}
	distance = lookUp(own.Distances, v.in.Distances, distance)
	driving := lookUp(own.Durations, v.in.Durations, distance/cmp.Or(v.in.Speed, 1)) / cmp.Or(v.SpeedFactor, 1)
	return leg{distance: distance, driving: driving, toll: lookUp(own.Tolls, nil, 0)}
}

func crowFlies(in *vrp.Instance, a, b vrp.Stop) float64 {
	if in.Geometry == vrp.Sphere {
		panic("testday: the exhaustive search knows no sphere")
	}
	exact := math.Hypot(a.X-b.X, a.Y-b.Y)
	switch in.Rounding {
	case vrp.DIMACS:
		return math.Trunc(10*exact+noise) / 10
	case vrp.Nearest:
		return math.Round(exact)
	case vrp.Thousandths:
		return math.Round(1000*exact) / 1000
	default:
		return exact
	}
}

func (v *vehicle) work(from, to int) float64 {
	s := v.in.Stops[to]
	if s.Needs != nil {
		if times, own := s.Needs.ByClass[v.Class]; own {
			s.Setup, s.Service = times.Setup, times.Service
		}
	}
	if from != vrp.Nowhere && together(v.in, from, to) {
		return s.Service
	}
	return s.Setup + s.Service
}

func together(in *vrp.Instance, a, b int) bool {
	if in.Places != nil {
		return in.Places[a] == in.Places[b]
	}
	return in.Geometry != vrp.NoCoordinates && in.Stops[a].X == in.Stops[b].X && in.Stops[a].Y == in.Stops[b].Y
}
