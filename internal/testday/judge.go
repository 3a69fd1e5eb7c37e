package testday

import (
	"cmp"

	"github.com/caravan/caravan/solver/vrp"
)

// A Judge is the exhaustive search's opinion of single routes.
type Judge struct {
	in       *vrp.Instance
	n        int // customers
	everyone set
	bonds    []bond // by stop
	heads    map[int][]int
	fleet    []*vehicle
}

// A Verdict is what a feasible route comes to, by the best of its timetables.
type Verdict struct {
	Distance, Cost, Duty float64
	// Lateness is the price of it, with that of overtime after a time of day.
	Lateness float64
}

// NewJudge takes a valid day.
func NewJudge(in *vrp.Instance) *Judge {
	j := &Judge{in: in, n: customers(in), heads: map[int][]int{}}
	j.everyone = 1<<j.n - 1
	j.listBonds()
	j.listVehicles()
	return j
}

// Route reports whether a vehicle of a type can drive a route of distinct customers, and of depots at which it reloads.
func (j *Judge) Route(vehicleType int, route []int) (Verdict, bool) {
	v := j.fleet[vehicleType]
	served := j.servedBy(route)
	p, feasible := v.setOut(served), v.mayServeJust(served)
	for i := 0; i < len(route) && feasible; i++ {
		feasible = v.goOn(&p, route[:i+1])
	}
	if !feasible {
		return Verdict{}, false
	}
	return v.finish(p, route)
}

func (j *Judge) servedBy(route []int) (served set) {
	for _, stop := range route {
		if j.isCustomer(stop) {
			served |= setOf(stop)
		}
	}
	return served
}

func (j *Judge) isCustomer(stop int) bool { return stop > 0 && stop <= j.n }

func (j *Judge) needs(stop int) *vrp.Needs { return cmp.Or(j.in.Stops[stop].Needs, &nothing) }

var nothing vrp.Needs
