package descent_test

import (
	"fmt"
	"testing"

	"github.com/caravan/caravan/solver/internal/improve/descent"
	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func run(p *plan.Plan, w plan.Weights, fleet int) {
	new(descent.Descent).Run(p, w, fleet, searchtest.Rand(1), search.NewMeter(&searchtest.Steps{Limit: 1e9}))
}

// only returns an instance where the arcs of the goal cost 1, those of the start 2, and any other too much: the one
// way down is a single move from the start to the goal.
func only(start, goal vrp.Solution) *vrp.Instance {
	n := 1
	for _, route := range start.Routes {
		n += len(route)
	}
	in := &vrp.Instance{Stops: make([]vrp.Stop, n), Distances: vrp.NewMatrix(n)}
	for _, row := range in.Distances {
		for to := range row {
			row[to] = 100
		}
	}
	for arc := range start.Arcs() {
		in.Distances[arc.From][arc.To] = 2
	}
	for arc := range goal.Arcs() {
		in.Distances[arc.From][arc.To] = 1
	}
	return in
}

func TestMakesEachKindOfMove(t *testing.T) {
	one, two := [][]int{{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}}, [][]int{{1, 2, 3, 4, 5}, {6, 7, 8, 9, 10}}
	for name, c := range map[string]struct{ start, goal [][]int }{
		"2-opt":          {one, [][]int{{1, 2, 8, 7, 6, 5, 4, 3, 9, 10}}},
		"3-opt":          {one, [][]int{{1, 6, 7, 8, 9, 2, 3, 4, 5, 10}}},
		"Or-opt":         {one, [][]int{{1, 4, 5, 6, 7, 8, 2, 3, 9, 10}}},
		"2-opt between":  {two, [][]int{{1, 2, 9, 10}, {6, 7, 8, 3, 4, 5}}},
		"Or-opt between": {two, [][]int{{1, 5}, {6, 7, 2, 3, 4, 8, 9, 10}}},
		"exchange":       {two, [][]int{{1, 8, 4, 5}, {6, 7, 2, 3, 9, 10}}},
	} {
		start := vrp.Solution{Routes: c.start}
		p := plan.New(plan.NewSpace(only(start, vrp.Solution{Routes: c.goal})), start)
		if run(p, plan.Strict(), 0); fmt.Sprint(p.Solution().Routes) != fmt.Sprint(c.goal) {
			t.Errorf("%s: got %v", name, p.Solution().Routes)
		}
	}
}

func TestRepairsAnInfeasiblePlanWithinTheFleet(t *testing.T) {
	space, all := plan.NewSpace(searchtest.Plain(searchtest.Rand(1), 30)), make([]int, 30)
	for i := range all {
		all[i] = i + 1
	}
	for fleet, feasible := range map[int]bool{2: false, 8: true} {
		p := plan.New(space, vrp.Solution{Routes: [][]int{all}})
		if run(p, space.Weigh(100, 100), fleet); p.Cost().Feasible() != feasible || p.Vehicles() > fleet {
			t.Errorf("with %d vehicles: %+v", fleet, p.Cost())
		}
	}
}
