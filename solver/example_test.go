package solver_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
)

// reverser turns a random stretch of a route round, and keeps the change if the plan is then better.
type reverser struct {
	longest int
}

func (r reverser) Search(task solver.Task) solver.Outcome {
	in, best := task.Problem.Instance, task.Start
	score, _ := vrp.Check(in, best)
	givenUp := breaches(best, task.Constraints)
	for len(best.Routes) > 0 && task.Budget.Spend(1+in.Customers()/50) {
		trial := best.Clone()
		route := trial.Routes[task.Rand.IntN(len(trial.Routes))]
		first := task.Rand.IntN(len(route))
		slices.Reverse(route[first:min(len(route), first+1+task.Rand.IntN(r.longest))])

		next, broken := vrp.Check(in, trial)
		better := len(broken) == 0 && in.Objective.Compare(next, score) < 0
		if better && slices.Equal(breaches(trial, task.Constraints), givenUp) {
			best, score = trial, next
			task.Yield(best.Clone())
		}
	}
	return solver.Outcome{GivenUp: givenUp}
}

// breaches lists the fixed arcs that a solution lacks, and the prohibited ones that it has.
func breaches(s vrp.Solution, c vrp.Constraints) []vrp.Arc {
	arcs := slices.Collect(s.Arcs())
	has := func(arc vrp.Arc) bool { return slices.Contains(arcs, arc) }
	lacks := func(arc vrp.Arc) bool { return !has(arc) }
	return append(slices.DeleteFunc(slices.Clone(c.Fixed), has), slices.DeleteFunc(slices.Clone(c.Prohibited), lacks)...)
}

const reverserConfig = `
version: 1
searchers:
  - {method: nearest-neighbour, role: construct}
  - {method: reverser, params: {longest: 6}}
`

// A method from outside the module is registered, named in a configuration, and run like any other.
func ExampleRegister() {
	solver.Register(solver.Definition{
		Name:    "reverser",
		Summary: "turns stretches of routes round",
		Params: []solver.Param{
			{Name: "longest", Summary: "the most stops in a stretch", Default: 10, Min: 2, Max: 100, Whole: true},
		},
		New: func(params map[string]float64) solver.Method { return reverser{longest: int(params["longest"])} },
	})

	config, err := configs.Parse("reverser.yaml", []byte(reverserConfig))
	if err != nil {
		log.Fatal(err)
	}
	in := &vrp.Instance{Stops: []vrp.Stop{{}, {X: 10}, {X: 10, Y: 10}, {Y: 11}, {X: 30}, {X: 30, Y: 10}, {X: 10, Y: 30}}}
	result, err := actors.Solve(context.Background(), in, actors.Options{Config: config, Threads: 1, Iterations: 20_000})
	if err != nil {
		log.Fatal(err)
	}

	steps := result.History.Improvements
	for _, step := range []int{0, len(steps) - 1} {
		fmt.Printf("%.1f by %s\n", steps[step].Distance, steps[step].Actor)
	}
	// Output:
	// 119.8 by nearest-neighbour/1
	// 109.3 by reverser/1
}
