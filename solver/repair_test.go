package solver_test

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestRepairMakesAnySolutionFeasibleAndThenLeavesItsStopsBe(t *testing.T) {
	for seed := range uint64(100) {
		rng := searchtest.Rand(seed)
		problem := solver.NewProblem(searchtest.Awkward(rng, 1+rng.IntN(30)))
		wild := vrp.Solution{Routes: make([][]int, 1+rng.IntN(8))}
		for range 40 {
			r := rng.IntN(len(wild.Routes))
			wild.Routes[r] = append(wild.Routes[r], rng.IntN(35)-2)
		}
		repaired, _ := solver.Repair(problem, wild)
		if _, broken := vrp.Check(problem.Instance, repaired); broken != nil {
			t.Fatalf("seed %d: %v", seed, broken)
		}
		if _, displaced := solver.Repair(problem, repaired); displaced != nil {
			t.Fatalf("seed %d: a second repair displaced %v", seed, displaced)
		}
	}
}

func TestRepairMovesOnlyTheStopAtFaultAndAddsTheNewOne(t *testing.T) {
	in := &vrp.Instance{Stops: []vrp.Stop{{}, {X: 1}, {X: 2}, {Y: 5, Window: &vrp.Window{Close: 5}}, {X: 3}}}
	got, displaced := solver.Repair(solver.NewProblem(in), vrp.Solution{Routes: [][]int{{1, 2, 3}}})
	score, broken := vrp.Check(in, got)
	kept := slices.DeleteFunc(slices.Clone(got.Routes[0]), func(c int) bool { return c > 2 })
	if broken != nil || score.Unserved > 0 || !slices.Equal(displaced, []int{3}) || !reflect.DeepEqual(kept, []int{1, 2}) {
		t.Errorf("got %v, displacing %v", got, displaced)
	}
}

func TestOutOfTimeMethodsDoNothingAndRepairStillServesAll(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := &vrp.Instance{Capacity: 10, Stops: make([]vrp.Stop, 3000)} // too many for tables
	for i := 1; i < len(in.Stops); i++ {
		in.Stops[i] = vrp.Stop{X: float64(i % 50), Y: float64(i / 50), Demand: 1}
	}
	problem := solver.NewProblemContext(ctx, in)
	savings, _ := solver.Lookup("savings")
	method, err := savings.Make(nil)
	if err != nil {
		t.Fatal(err)
	}
	method.Search(solver.Task{Problem: problem, Yield: func(vrp.Solution) { t.Error("the method went to work") }})
	got, _ := solver.Repair(problem, vrp.Solution{Routes: [][]int{{7, 2000}}})
	score, broken := vrp.Check(in, got)
	if broken != nil || score.Unserved > 0 || !slices.Equal(got.Routes[0], []int{7, 2000}) {
		t.Errorf("got %+v, which begins with %v and breaks %v", score, got.Routes[0], broken)
	}
}
