package testday

import (
	"math"

	"github.com/caravan/caravan/solver/vrp"
)

// A trip is the beginning of a route, which left as early as it could.
type trip struct {
	set, last int
	time      float64
	leg       // summed
}

// bestRoutes tries every route, and returns the best for each set of customers, or nil where none is feasible.
func (v *vehicle) bestRoutes() []*vrp.Score {
	best := make([]*vrp.Score, 1<<customers(v.in))
	var extend func(route []int, t trip)
	extend = func(route []int, t trip) {
		for stop := 1; stop < len(v.jobs) && len(route) < v.MaxStops; stop++ {
			if t.set&bit(stop) != 0 || !v.jobs[stop].allowed {
				continue
			}
			// Whatever these tests find in a beginning, no further stop can mend.
			longer, next := route[:len(route)+1], t
			if longer[len(route)] = stop; v.visit(&next, stop) && v.carries(longer) {
				next.set |= bit(stop)
				v.finish(longer, next, &best[next.set])
				extend(longer, next)
			}
		}
	}
	if v.leave.Open <= v.leave.Close+slack {
		extend(make([]int, 0, len(v.jobs)), trip{time: v.leave.Open})
	}
	return best
}

// visit takes a trip on to a job, and reports whether it is in time and within its limits.
func (v *vehicle) visit(t *trip, job int) bool {
	l := v.legs[t.last][job]
	t.leg = leg{t.distance + l.distance, t.driving + l.driving, t.toll + l.toll, t.work + l.work}
	if t.distance > v.MaxDistance+slack || t.driving > v.MaxDriving+slack || t.driving+t.work > v.MaxDuty+slack {
		return false
	}
	for _, w := range v.jobs[job].windows {
		if start := max(t.time+l.driving, w.Open); start <= w.Close+slack {
			t.last, t.time = job, start+l.work
			return true
		}
	}
	return false
}

func (v *vehicle) carries(route []int) bool {
	for kind, capacity := range v.Capacities {
		load := 0.0
		for _, stop := range route {
			load += v.jobs[stop].deliver[kind]
		}
		fits := load <= capacity+slack
		for _, stop := range route {
			load += v.jobs[stop].pickUp[kind] - v.jobs[stop].deliver[kind]
			fits = fits && load <= capacity+slack
		}
		if !fits {
			return false
		}
	}
	return true
}

// finish ends the route here, and keeps it if it is the best of its set.
func (v *vehicle) finish(route []int, t trip, best **vrp.Score) {
	if !v.visit(&t, 0) {
		return
	}
	score := func(duty float64) vrp.Score {
		c := v.costs
		return vrp.Score{
			Distance: t.distance,
			Cost:     c.Fixed + t.toll + c.Distance*t.distance + c.Driving*t.driving + c.Handling*t.work + c.Duty*duty,
		}
	}
	if !better(v.in.Objective, score(t.driving+t.work), *best) { // not even without waiting
		return
	}
	if duty := v.shortestDuty(append(route, 0)); duty <= v.MaxDuty+slack {
		keepBetter(v.in.Objective, best, score(duty))
	}
}

// shortestDuty tries each departure that, with no waiting, would reach some job just as a window opens or closes.
// Between two of those, to leave later never makes the duty longer.
func (v *vehicle) shortestDuty(jobs []int) float64 {
	shortest, elapsed, from := v.duty(jobs, v.leave.Open), 0.0, 0
	for _, job := range jobs {
		elapsed += v.legs[from][job].driving
		for _, w := range v.jobs[job].windows {
			for _, edge := range []float64{w.Open, w.Close} {
				if departure := min(edge-elapsed, v.leave.Close); departure > v.leave.Open && !math.IsInf(departure, 1) {
					shortest = min(shortest, v.duty(jobs, departure))
				}
			}
		}
		elapsed, from = elapsed+v.legs[from][job].work, job
	}
	return shortest
}

// duty is +Inf if that departure is too late.
func (v *vehicle) duty(jobs []int, departure float64) float64 {
	t := trip{time: departure}
	for _, job := range jobs {
		if !v.visit(&t, job) {
			return math.Inf(1)
		}
	}
	return t.time - departure
}
