package actors_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
)

func registerRich(name string, needsMate bool, f methodFunc) {
	solver.Register(solver.Definition{
		Name: name, Rich: true, NeedsMate: needsMate, New: func(map[string]float64) solver.Method { return f },
	})
}

func registerRichMethods() {
	registerRich("deal-types", false, func(task solver.Task) solver.Outcome {
		in := task.Problem.Instance
		task.Yield(testbed.Deal(testbed.Routes(in.Customers(), 5, nil), testbed.Vehicles(in), task.Rand))
		return solver.Outcome{}
	})
	registerRich("retype", false, retype)
	registerRich("copy-mate", true, func(task solver.Task) solver.Outcome {
		if _, violations := vrp.Check(task.Problem.Instance, task.Mate); len(task.Mate.Routes) == 0 || violations != nil {
			panic("no sound mate")
		}
		task.Start = task.Mate
		return retype(task)
	})
	registerRich("stay-home", false, func(task solver.Task) solver.Outcome {
		task.Budget.Spend(100)
		return solver.Outcome{Current: vrp.Solution{Routes: [][]int{}}}
	})
}

// retype tries one route on each type of vehicle, and then sleeps as swap does.
func retype(task solver.Task) solver.Outcome {
	in, s := task.Problem.Instance, task.Start
	best, violations := vrp.Check(in, s)
	if violations != nil {
		panic("no sound start")
	}
	r := task.Rand.IntN(len(s.Routes))
	for t := range in.Types {
		s.Types[r] = t
		if score, violations := vrp.Check(in, s); violations == nil && score.Cost < best.Cost {
			best = score
			task.Yield(s.Clone())
		}
	}
	task.Budget.Spend(100)
	time.Sleep(time.Millisecond)
	return solver.Outcome{}
}

func retyping(t testing.TB) *configs.Config {
	return testbed.Config(t, `
parts: {stops: 20, routes: 2}
pool: {weights: {wait: 1}}
searchers:
  - {method: deal-types, role: construct}
  - {method: retype, start: part, count: per-thread, share: 4}
  - {method: retype, role: polish}
  - {method: copy-mate}`)
}

func richDay() *vrp.Instance { return testbed.Fleet(60, 40, 1) }

// prizeDay has no customer that is worth a vehicle.
func prizeDay() *vrp.Instance {
	in := testbed.Fleet(10, 2, 2)
	for c := 1; c <= in.Customers(); c++ {
		in.Stops[c].Prize, in.Stops[c].Priority = 0.5, 0
	}
	return in
}

func TestVehicleTypesTravelWithEverySolution(t *testing.T) {
	t.Parallel()
	result := solve(t, richDay(), actors.Options{Iterations: 10_000, Threads: 2, Config: retyping(t)})
	first := result.History.Improvements[0]
	if d := result.Dropped; d.Infeasible+d.Misstated+d.Garbage > 0 || result.Score.Cost >= first.Cost {
		t.Errorf("dropped %+v, and went from %+v to %+v", d, first.Score(), result.Score)
	}
	for _, a := range result.Actors {
		if strings.HasPrefix(a.Actor, "retype/1") && a.Kept == 0 {
			t.Errorf("no part was kept of %+v", a)
		}
	}
}

func TestProgressOnARichDayHasTheWholeScore(t *testing.T) {
	t.Parallel()
	r := start(t, richDay(), actors.Options{Config: retyping(t), Progress: func(p actors.Progress) {
		if p.Actor != "" && p.Best.Cost == 0 {
			t.Errorf("got %+v", p)
		}
	}})
	r.awaitMore(t, "retype")
	testbed.Await(t, "a best solution", func() bool {
		r.mu.Lock()
		defer r.mu.Unlock()
		return len(r.best.Types) == 12
	})
}

func TestAMethodForPlainDaysIsRefusedByNameOnARichOne(t *testing.T) {
	t.Parallel()
	o := actors.Options{Iterations: 1, Config: retyping(t)}
	o.Config.Searchers = append(o.Config.Searchers, config(t, "swap, min_stops: 61").Searchers[1])
	solve(t, richDay(), o)
	_, err := actors.Solve(t.Context(), testbed.Fleet(61, 40, 1), o)
	if !errors.Is(err, actors.ErrInvalid) || !strings.Contains(err.Error(), "swap plans only plain days") {
		t.Errorf("got %v", err)
	}
}

func TestAPlanWithNoRoutesIsABestACurrentAndAStart(t *testing.T) {
	t.Parallel()
	for _, o := range []actors.Options{
		{Config: testbed.Config(t, "searchers: [{method: deal-types, role: construct}, {method: stay-home, start: part}]")},
		{Config: testbed.Config(t, "searchers: [{method: stay-home}]"), Start: vrp.Solution{Routes: [][]int{}}},
	} {
		o.Iterations, o.Threads = 2000, 1
		result := solve(t, prizeDay(), o)
		if !reflect.DeepEqual(result.Solution, vrp.Solution{Routes: [][]int{}}) || result.Score != (vrp.Score{Cost: 5}) {
			t.Errorf("got %+v with %+v", result.Solution, result.Score)
		}
	}
}

func TestARichStartKeepsItsTypes(t *testing.T) {
	t.Parallel()
	start := vrp.Solution{Routes: testbed.Routes(20, 10, nil), Types: []int{7, 3}}
	o := actors.Options{Iterations: 1, Start: start, Config: testbed.Config(t, "searchers: [{method: stay-home}]")}
	got := solve(t, testbed.Fleet(20, 8, 1), o).Solution
	if !sameRoutes(got, start) || !slices.Equal(got.Types, start.Types) {
		t.Errorf("got %+v", got)
	}
}
