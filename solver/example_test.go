package solver_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/bench"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/format"
	"github.com/caravan/caravan/solver/vrp"
)

// shaker takes out a customer and its neighbours, puts them back one by one, and keeps the result under annealing.
type shaker struct{ heat float64 }

func (s shaker) Search(task solver.Task) solver.Outcome {
	in, rng, p := task.Problem.Instance, task.Rand, solver.NewPlan(task)
	improves := func(m solver.Move) bool { return in.Objective.Compare(m.Change, vrp.Score{}) < 0 }
	for task.Budget.Spend(1) {
		warm := 1 - task.Cooling.From - (task.Cooling.To-task.Cooling.From)*task.Budget.Used()
		limit, slack := p.Score(), 1+s.heat*warm*warm*rng.ExpFloat64()/float64(in.Customers())
		limit.Distance, limit.Cost = slack*limit.Distance, slack*limit.Cost

		c := 1 + rng.IntN(in.Customers())
		near := p.Near(c)
		for _, other := range near[:min(len(near), 3)] {
			if m, ok := p.Join(c, other); ok && rng.IntN(4) == 0 {
				p.Apply(m)
			}
		}
		loose := append([]int{c}, near[:min(len(near), rng.IntN(20))]...)
		loose = append(loose, p.Remove(loose...)...) // others may have to go with them
		rng.Shuffle(len(loose), func(i, j int) { loose[i], loose[j] = loose[j], loose[i] })
		for _, c := range loose {
			if m, ok := p.Insertion(c); ok && improves(m) {
				p.Apply(m)
			}
		}

		if in.Objective.Compare(p.Score(), limit) < 0 {
			p.Commit()
		} else {
			p.Undo()
		}
	}
	return p.Outcome()
}

func init() {
	solver.Register(solver.Definition{
		Name: "shaker", Summary: "takes out neighbours and puts them back", Rich: true,
		Params: []solver.Param{{Name: "heat", Summary: "first temperature, in mean legs", Default: 0.5, Max: 100}},
		New:    func(params map[string]float64) solver.Method { return shaker{heat: params["heat"]} },
	})
}

const shakerConfig = `
version: 1
searchers:
  - {method: nearest-neighbour, role: construct}
  - {method: shaker, params: {heat: 1}}
`

// A method from outside the module is registered, named in a configuration, and run like any other.
func ExamplePlan() {
	config, err := configs.Parse("shaker.yaml", []byte(shakerConfig))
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
	// 109.3 by shaker/1
}

// A registered method is measured beside the built-in search, on the instances that the command line names.
func ExampleRegister() {
	err := bench.Run(context.Background(), os.Stdout, bench.Options{
		Paths: os.Args[1:], Methods: []string{"shaker"}, Configs: []string{"default"},
		Time: 2 * time.Second, Threads: 1, EachInstance: true, Read: format.Options{Objective: new(vrp.Distance)},
	})
	if err != nil {
		log.Fatal(err)
	}
}
