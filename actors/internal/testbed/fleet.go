package testbed

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/caravan/caravan/solver/vrp"
)

// Fleet returns an [Instance] that is planned for cost, with so many vehicles of each of so many types. The types
// differ in their costs, and are dealt to the first depot and to four more in the corners. Every third customer has a
// prize, and every seventh a priority.
func Fleet(customers, types, count int) *vrp.Instance {
	in := Instance(customers)
	in.Capacity, in.Objective, in.ExtraDepots = 0, vrp.Cost, 4
	for c := 1; c <= customers; c++ {
		if c%3 == 0 {
			in.Stops[c].Prize = 100.1 * float64(1+c%5)
		}
		if c%7 == 0 {
			in.Stops[c].Priority = 5
		}
	}
	in.Stops = append(in.Stops, vrp.Stop{}, vrp.Stop{X: 1000}, vrp.Stop{Y: 1000}, vrp.Stop{X: 1000, Y: 1000})
	depots := []int{0, customers + 1, customers + 2, customers + 3, customers + 4}
	for t := range types {
		depot := depots[t%len(depots)]
		in.Types = append(in.Types, vrp.VehicleType{
			ID: strconv.Itoa(t), Count: count, Start: depot, End: depot, Capacities: []float64{10},
			Costs: &vrp.Costs{Fixed: float64(10 * t), Distance: 1 + float64(t%3)/10, Duty: 0.1},
		})
	}
	return in
}

// Vehicles lists the type of each vehicle of an instance, but of no more of a type than there are customers.
func Vehicles(in *vrp.Instance) (types []int) {
	for t, v := range in.Fleet() {
		types = append(types, slices.Repeat([]int{t}, min(v.Count, in.Customers()))...)
	}
	return types
}

// Deal gives routes to vehicles that are drawn from a list of types. Routes that are left over are dropped.
func Deal(routes [][]int, vehicles []int, rng *rand.Rand) vrp.Solution {
	rng.Shuffle(len(vehicles), func(i, j int) { vehicles[i], vehicles[j] = vehicles[j], vehicles[i] })
	n := min(len(routes), len(vehicles))
	return vrp.Solution{Routes: routes[:n], Types: vehicles[:n]}
}
