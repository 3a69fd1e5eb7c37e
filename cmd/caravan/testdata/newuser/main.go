// A program of a user's own, which plans stops.csv with the library.
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/solver/format"
)

func main() {
	ctx := context.Background()
	problem, err := format.ReadFile(ctx, "stops.csv", format.Options{Capacity: 40})
	if err != nil {
		log.Fatal(err)
	}
	result, err := actors.Solve(ctx, problem.Instance, actors.Options{Time: time.Second})
	if err != nil {
		log.Fatal(err)
	}
	score := result.Score
	fmt.Printf("%d vehicles, distance %.2f, %d unserved\n", score.Vehicles, score.Distance, score.Unserved)
}
