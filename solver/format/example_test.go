package format_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

func Example() {
	const table = `name,x,y,demand,open,close
Depot,0,0,0,8:00,17:00
Mill,3,4,2,9:00,10:00
Forge,6,8,50,,`
	opts := format.Options{Capacity: 10, Speed: 30}
	problem, err := format.Read(context.Background(), "stops.csv", strings.NewReader(table), opts)
	if err != nil {
		log.Fatal(err)
	}
	plan := vrp.Solution{Routes: [][]int{{1}}}
	if err := format.Write(os.Stdout, format.Sol, problem, plan); err != nil {
		log.Fatal(err)
	}
	for _, stop := range problem.Unserved(plan) {
		fmt.Println(stop.ID, "is", stop.Reason)
	}
	// Output:
	// Route #1: 1
	// # 1 "Mill"
	// # 2 "Forge"
	// Cost 10
	// Forge is too heavy: its demand of 50 is more than the capacity of 10
}
