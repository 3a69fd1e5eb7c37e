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
