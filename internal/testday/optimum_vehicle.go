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
	in    *vrp.Instance
	costs vrp.Costs
	leave vrp.Window // when it may set out
	// jobs has the customers by their index, and the end of the route at 0.
	jobs []job
	// legs is by origin, where 0 is the start, and then by job.
	legs [][]leg
}

type job struct {
	allowed         bool
	windows         []vrp.Window
	deliver, pickUp []float64
}

// A leg is a drive, and the work that follows it.
type leg struct {
	distance, driving, toll, work float64
}

func vehicles(in *vrp.Instance) (fleet []*vehicle) {
	types := in.Types
	if len(types) == 0 {
		types = []vrp.VehicleType{{Count: cmp.Or(in.Vehicles, MaxExhaustive)}}
		if in.Capacity > 0 {
			types[0].Capacities = []float64{in.Capacity}
		}
	}
	priced := slices.ContainsFunc(types, func(t vrp.VehicleType) bool { return t.Costs != nil })
	for _, t := range types {
		v := &vehicle{VehicleType: t, in: in}
		if t.Costs != nil {
			v.costs = *t.Costs
		} else if !priced {
			v.costs.Distance = 1
		}
		v.MaxStops, v.MaxDuty = cmp.Or(t.MaxStops, MaxExhaustive), cmp.Or(t.MaxDuty, math.MaxFloat64)
		// These two are finite, so that a missing road breaks them.
		v.MaxDistance, v.MaxDriving = cmp.Or(t.MaxDistance, math.MaxFloat64), cmp.Or(t.MaxDriving, math.MaxFloat64)
		v.listJobs()
		v.listLegs()
		fleet = append(fleet, v)
	}
	return fleet
}

func (v *vehicle) listJobs() {
	v.leave = v.hours(v.Start)
	end := v.hours(v.End)
	if v.Shift != nil {
		v.leave.Open, end.Close = max(v.leave.Open, v.Shift.Open), min(end.Close, v.Shift.Close)
	} else if v.Start == vrp.Nowhere {
		v.leave.Open = 0
	}
	v.jobs = []job{{windows: []vrp.Window{end}}}
	for stop := 1; stop <= customers(v.in); stop++ {
		kinds, needs := max(1, len(v.in.Loads)), cmp.Or(v.in.Stops[stop].Needs, &vrp.Needs{})
		j := job{true, needs.Windows, make([]float64, kinds), make([]float64, kinds)}
		for _, skill := range needs.Skills {
			j.allowed = j.allowed && slices.Contains(v.Skills, skill)
		}
		if len(j.windows) == 0 {
			j.windows = []vrp.Window{v.hours(stop)}
		}
		j.deliver[0] = v.in.Stops[stop].Demand
		copy(j.deliver, needs.Deliveries)
		copy(j.pickUp, needs.Pickups)
		v.jobs = append(v.jobs, j)
	}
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
		from := cmp.Or(i, v.Start)
		v.legs[i] = []leg{v.drive(from, v.End)}
		for to := 1; to < len(v.jobs); to++ {
			l := v.drive(from, to)
			l.work = v.work(from, to)
			v.legs[i] = append(v.legs[i], l)
		}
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
