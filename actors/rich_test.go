package actors_test

import (
	"errors"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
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
	registerRich("wander", false, wander)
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
	r, current := task.Rand.IntN(len(s.Routes)), s.Clone()
	for t := range in.Types {
		s.Types[r] = t
		if score, violations := vrp.Check(in, s); violations == nil && score.Cost < best.Cost {
			best, current = score, s.Clone()
			task.Yield(s.Clone())
		}
	}
	task.Budget.Spend(100)
	time.Sleep(time.Millisecond)
	return solver.Outcome{Current: current}
}

// wander puts a few customers anywhere that they fit, on any type of vehicle, whatever that costs.
func wander(task solver.Task) solver.Outcome {
	in, s, rng := task.Problem.Instance, task.Start, task.Rand
	for try := 0; try < 30 && in.Customers() > 0; try++ {
		next, customer := vrp.Solution{}, 1+rng.IntN(in.Customers())
		for r, route := range s.Routes {
			without := slices.DeleteFunc(slices.Clone(route), func(c int) bool { return c == customer })
			next.Routes, next.Types = append(next.Routes, without), append(next.Types, s.Type(r))
		}
		next.Routes, next.Types = append(next.Routes, nil), append(next.Types, rng.IntN(len(in.Fleet())))
		r := rng.IntN(len(next.Routes))
		next.Routes[r] = slices.Insert(next.Routes[r], rng.IntN(len(next.Routes[r])+1), customer)
		before, _ := vrp.Check(in, s)
		score, violations := vrp.Check(in, next)
		if score.Distance = before.Distance; violations == nil &&
			(in.Objective == vrp.Cost || in.Objective.Compare(score, before) <= 0) {
			s = next.Compact()
		}
	}
	task.Budget.Spend(100)
	task.Yield(s.Clone())
	return solver.Outcome{Current: s}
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
	// In so short a run, either of the two actors on parts may get all the turns.
	keptPart := func(a subjects.Contribution) bool {
		return (a.Actor == "retype/1" || a.Actor == "retype/2") && a.Kept > 0
	}
	if !slices.ContainsFunc(result.Actors, keptPart) {
		t.Errorf("no part was kept of %+v", result.Actors)
	}
}

func TestOnAnyDayWhatKeepsTheRulesOfAPartKeepsThoseOfTheWhole(t *testing.T) {
	t.Parallel()
	c := testbed.Config(t, `
parts: {stops: 8, routes: 2}
searchers: [{method: wander, role: construct}, {method: wander, start: part, count: 3}]`)
	file, rng, kept := filepath.Join(t.TempDir(), "run.rec"), rand.New(rand.NewPCG(1, 2)), 0
	for day := range 36 {
		in := testday.Random(rng, 40)
		if day%3 > 0 {
			in = testday.RandomTied(rng, 40)
		}
		o := actors.Options{Iterations: 4000, Threads: 3, Config: c, Record: file}
		result, err := actors.Solve(t.Context(), in, o)
		again, errReplay := actors.Replay(t.Context(), actors.ReplayOptions{File: file})
		score, violations := vrp.Check(in, result.Solution)
		if err = errors.Join(err, errReplay); err != nil || score != result.Score || violations != nil ||
			result.Dropped.Infeasible+result.Dropped.Misstated > 0 || !reflect.DeepEqual(again.Result, result) {
			t.Fatalf("day %d: %v; %+v is %+v with %v; dropped %+v", day, err, result.Score, score, violations, result.Dropped)
		}
		kept += result.Actors[len(result.Actors)-1].Kept
	}
	if kept == 0 {
		t.Error("no part was kept")
	}
}

func TestTheDefaultSearchLeasesPartsOfARichDay(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "run.rec")
	result := solve(t, testbed.Fleet(300, 60, 1), actors.Options{Iterations: 40_000, Threads: 2, Record: file})
	got := replay(t, actors.ReplayOptions{File: file})
	annealed := slices.ContainsFunc(result.Actors, func(a subjects.Contribution) bool {
		return a.Method == "ruin-recreate" && a.Kept > 0
	})
	if d := result.Dropped; d.Infeasible+d.Misstated > 0 || !annealed || !reflect.DeepEqual(got.Result, result) {
		t.Errorf("dropped %+v, from %+v", d, result.Actors)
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
