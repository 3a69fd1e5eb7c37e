package savings_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/build/savings"
	"github.com/caravan/caravan/solver/internal/build/seed/seedtest"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestKeepsTheRulesOfEveryConstruction(t *testing.T) { seedtest.Conformance(t, savings.Definition) }

func TestJoinsThePairsThatSaveMostFirst(t *testing.T) {
	in := seedtest.Points(2, 100, 0, 0, 100, 100, 10, 10, 100)
	routes := seedtest.Build(t, savings.Definition, in).Routes
	if got := fmt.Sprint(routes); got != "[[1 3] [2 4]]" {
		t.Errorf("got %s", got)
	}
}

func TestTurnsARouteRoundToJoinIt(t *testing.T) {
	in := seedtest.Points(0, 100, -10, 100, -15, 100, 10, 100, 15)
	route := seedtest.Build(t, savings.Definition, in).Routes[0]
	if !slices.Equal(route, []int{2, 1, 3, 4}) && !slices.Equal(route, []int{4, 3, 1, 2}) {
		t.Errorf("got %v", route)
	}
}

func TestJoinsAtALossOnlyToSaveAVehicle(t *testing.T) {
	for objective, want := range map[vrp.Objective]int{vrp.Fleet: 1, vrp.Distance: 2} {
		in := &vrp.Instance{
			Stops: make([]vrp.Stop, 3), Objective: objective, Distances: vrp.Matrix{{0, 1, 1}, {1, 0, 9}, {1, 9, 0}},
		}
		if got := seedtest.Build(t, savings.Definition, in).Routes; len(got) != want {
			t.Errorf("%s: %v", objective, got)
		}
	}
}

func TestFillsVehiclesWhereThereIsNoTable(t *testing.T) {
	in := searchtest.Plain(searchtest.Rand(1), 3000)
	var demand float64
	for _, stop := range in.Stops {
		demand += stop.Demand
	}
	if got := len(seedtest.Build(t, savings.Definition, in).Routes); float64(got) > 1.15*demand/in.Capacity {
		t.Errorf("%d routes for %.0f full loads", got, demand/in.Capacity)
	}
}

func BenchmarkLargestInstance(b *testing.B) {
	space, method := plan.NewSpace(searchtest.Plain(searchtest.Rand(1), vrp.MaxStops)), searchtest.Make(savings.Definition)
	for b.Loop() {
		method.Search(&search.Turn{
			Plan: plan.New(space, vrp.Solution{}), Budget: &searchtest.Steps{Limit: math.MaxInt},
			Yield: func(s vrp.Solution) { b.ReportMetric(float64(len(s.Routes)), "routes") },
		})
	}
}
