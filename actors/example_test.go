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
