package vrp

import (
	"cmp"
	"iter"
	"slices"
)

// A Solution is a plan: one route a vehicle. A customer that is on no route is unserved.
type Solution struct {
	// Routes lists each vehicle's customers in the order served, by index in [Instance.Stops], without the depot.
	Routes [][]int
}

// Clone returns a copy that shares no memory with s.
func (s Solution) Clone() Solution {
	routes := slices.Clone(s.Routes)
	for i, route := range routes {
		routes[i] = slices.Clone(route)
	}
	return Solution{Routes: routes}
}

// Arcs yields every leg driven, those to and from the depot included.
func (s Solution) Arcs() iter.Seq[Arc] {
	return func(yield func(Arc) bool) {
		for _, route := range s.Routes {
			from := 0
			for _, to := range route {
				if !yield(Arc{from, to}) {
					return
				}
				from = to
			}
			if len(route) > 0 && !yield(Arc{from, 0}) {
				return
			}
		}
	}
}

// Unserved returns the customers that the solution leaves out, in rising order.
func (in *Instance) Unserved(s Solution) []int {
	served := make([]bool, len(in.Stops))
	for arc := range s.Arcs() {
		if in.isCustomer(arc.To) {
			served[arc.To] = true
		}
	}
	var unserved []int
	for stop := 1; stop < len(served); stop++ {
		if !served[stop] {
			unserved = append(unserved, stop)
		}
	}
	return unserved
}

func (in *Instance) isCustomer(stop int) bool { return stop > 0 && stop < len(in.Stops) }

// An Arc is a leg from one stop straight to another. Stop 0 is the depot.
type Arc struct {
	From, To int
}

// Constraints steer a search. They are no rules of the instance: [Check] knows nothing of them.
type Constraints struct {
	Fixed      []Arc // arcs that a solution must have
	Prohibited []Arc // arcs that it must not have
}

// A Score is what solutions are compared by.
type Score struct {
	Unserved int
	Vehicles int
	Distance float64
}

// Compare returns a negative number if a is better than b, a positive one if it is worse, and zero for a tie.
func (o Objective) Compare(a, b Score) int {
	if o == Distance {
		a.Vehicles, b.Vehicles = 0, 0
	}
	return cmp.Or(
		cmp.Compare(a.Unserved, b.Unserved),
		cmp.Compare(a.Vehicles, b.Vehicles),
		cmp.Compare(a.Distance, b.Distance),
	)
}
