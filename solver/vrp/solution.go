package vrp

import (
	"cmp"
	"iter"
	"slices"
)

// A Solution is a plan: one route a vehicle. A customer that is on no route is unserved.
type Solution struct {
	// Routes lists each vehicle's customers in the order served, by index in [Instance.Stops], without its start and
	// its end. A depot between two customers is a reload.
	Routes [][]int
	// Types has the vehicle type of each route, by index in [Instance.Types]. Nil means that each has the first.
	Types []int
}

// Type returns the vehicle type of a route.
func (s Solution) Type(route int) int {
	if route < len(s.Types) {
		return s.Types[route]
	}
	return 0
}

// Compact returns the solution without its empty routes. The others are shared with s.
func (s Solution) Compact() Solution {
	compact := Solution{Routes: s.Routes[:0:0]}
	for r, route := range s.Routes {
		if len(route) == 0 {
			continue
		}
		if compact.Routes = append(compact.Routes, route); s.Types != nil {
			compact.Types = append(compact.Types, s.Type(r))
		}
	}
	return compact
}

// Clone returns a copy that shares no memory with s.
func (s Solution) Clone() Solution {
	routes := slices.Clone(s.Routes)
	for i, route := range routes {
		routes[i] = slices.Clone(route)
	}
	return Solution{Routes: routes, Types: slices.Clone(s.Types)}
}

// Arcs yields every leg driven, those from the start and to the end included.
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

// Unserved returns the customers that the solution leaves out, optional ones too, in rising order. It has all of a
// group of which none is served, and none of any other.
func (in *Instance) Unserved(s Solution) []int {
	served, t := in.served(s), Timetable{ties: in.Ties()}
	var unserved []int
	for stop := 1; stop < len(served); stop++ {
		if t.missed(stop, served) {
			unserved = append(unserved, stop)
		}
	}
	return unserved
}

func (in *Instance) served(s Solution) []bool {
	served := make([]bool, 1+in.Customers())
	for arc := range s.Arcs() {
		if in.isCustomer(arc.To) {
			served[arc.To] = true
		}
	}
	return served
}

// An Arc is a leg from one stop straight to another. Stop 0 stands for the start or the end of any route.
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
	Unserved int // required customers that are left out
	Vehicles int
	Distance float64
	Priority int // summed over the customers that are left out, with [LockedPriority] for each that is locked
	// Cost is that of the routes, plus the prizes forgone and the price of idle vehicles. It is zero for an instance
	// that has no Types and another objective than [Cost], where the routes cost their distance.
	Cost float64
}

// Compare returns a negative number if a is better than b, a positive one if it is worse, and zero for a tie.
func (o Objective) Compare(a, b Score) int {
	if o == Distance {
		a.Vehicles, b.Vehicles = 0, 0
	}
	if o != Cost {
		a.Cost, b.Cost = 0, 0
	}
	return cmp.Or(
		cmp.Compare(a.Priority, b.Priority),
		cmp.Compare(a.Unserved, b.Unserved),
		cmp.Compare(a.Cost, b.Cost),
		cmp.Compare(a.Vehicles, b.Vehicles),
		cmp.Compare(a.Distance, b.Distance),
	)
}
