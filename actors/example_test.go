package actors_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/vrp"
)

func ExampleSolve() {
	day := &vrp.Instance{Capacity: 10, Stops: []vrp.Stop{
		{ID: "depot"},
		{ID: "bakery", X: 3, Y: 4, Demand: 4, Window: &vrp.Window{Open: 0, Close: 6}},
		{ID: "school", X: 3, Y: 0, Demand: 5},
		{ID: "clinic", X: -6, Y: 8, Demand: 7},
	}}
	result, err := actors.Solve(context.Background(), day, actors.Options{Time: time.Second})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Score.Vehicles, "vehicles drive", result.Score.Distance)
	// Output: 2 vehicles drive 32
}

// A callback follows the search, and cancelling the context returns the best plan so far.
func ExampleSolve_progress() {
	day := &vrp.Instance{Capacity: 10, Stops: make([]vrp.Stop, 101)}
	for i := range day.Stops[1:] {
		day.Stops[i+1] = vrp.Stop{X: float64(i % 10), Y: float64(i / 10), Demand: 1}
	}

	ctx, cancel := context.WithCancel(context.Background())
	result, err := actors.Solve(ctx, day, actors.Options{
		Time: time.Minute,
		Progress: func(p actors.Progress) {
			if p.Best.Vehicles == 10 {
				cancel() // that will do
			}
		},
	})
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Score.Vehicles, "vehicles")
	// Output: 10 vehicles
}

// Vehicles that differ are types. Times are minutes here, so a wage of 18 an hour is 0.3.
func ExampleSolve_fleet() {
	day := &vrp.Instance{
		Objective: vrp.Cost,
		Stops: []vrp.Stop{
			{ID: "depot"},
			{ID: "bakery", X: 30, Demand: 4, Window: &vrp.Window{Open: 600, Close: 660}},
			{ID: "dairy", Y: 20, Demand: 5, Needs: &vrp.Needs{Skills: []string{"cold"}}},
		},
		Types: []vrp.VehicleType{
			{ID: "van", Count: 3, Capacities: []float64{10}, Costs: &vrp.Costs{Fixed: 20, Duty: 0.3}},
			{ID: "fridge", Count: 1, Capacities: []float64{6}, Skills: []string{"cold"}, End: vrp.Nowhere,
				Shift: &vrp.Window{Open: 480, Close: 720}, Costs: &vrp.Costs{Fixed: 50, Duty: 0.3}},
		},
	}
	result, err := actors.Solve(context.Background(), day, actors.Options{Time: time.Second})
	if err != nil {
		log.Fatal(err)
	}
	for _, route := range day.Timetables(result.Solution) {
		fmt.Println(day.Types[route.Type].ID, "leaves at", route.Visits[0].Departure, "and costs", route.Cost)
	}
	// Unordered output:
	// van leaves at 570 and costs 38
	// fridge leaves at 480 and costs 56
}

// The sample from the clinic does not fit beside the shop's goods, and may ride for only 12.
func ExampleSolve_shipments() {
	day := &vrp.Instance{
		Capacity: 4,
		Stops: []vrp.Stop{
			{ID: "depot"},
			{ID: "lab", X: 10},
			{ID: "shop", X: 20, Y: 15, Demand: 3},
			{ID: "clinic", X: 20},
		},
		Shipments: []vrp.Shipment{{Pickup: 3, Delivery: 1, Amounts: []float64{2}, MaxRide: 12}},
	}
	result, err := actors.Solve(context.Background(), day, actors.Options{Time: time.Second})
	if err != nil {
		log.Fatal(err)
	}
	for _, stop := range result.Solution.Routes[0] {
		fmt.Println(day.Stops[stop].ID)
	}
	// Output:
	// shop
	// clinic
	// lab
}

// The van passes the kiosk, but left before its order came in. Another van brings it.
func ExampleSolve_planningAgain() {
	day := &vrp.Instance{Stops: []vrp.Stop{
		{ID: "depot"}, {ID: "bakery", X: 10, Demand: 4}, {ID: "school", X: 30, Demand: 5},
	}}
	morning := vrp.Solution{Routes: [][]int{{1, 2}}}

	driven := day.Timetables(morning)
	day.Stops = append(day.Stops, vrp.Stop{ID: "kiosk", X: 25, Demand: 1})

	again, err := day.Replan(driven, vrp.Moment{Now: 15})
	if err != nil {
		log.Fatal(err)
	}
	options := actors.Options{Start: again.Start, Time: time.Second}
	result, err := actors.Solve(context.Background(), again.Instance, options)
	if err != nil {
		log.Fatal(err)
	}
	driven = again.Timetables(result.Solution)

	for _, route := range driven {
		for _, visit := range route.Served() {
			fmt.Println(day.Stops[visit.Stop].ID, "at", visit.Start, "by the van that leaves at", route.Visits[0].Departure)
		}
	}
	// Unordered output:
	// bakery at 10 by the van that leaves at 0
	// school at 30 by the van that leaves at 0
	// kiosk at 40 by the van that leaves at 15
}
