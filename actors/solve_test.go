package actors_test

import (
	"context"
	"errors"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

func spendAll(task solver.Task) solver.Outcome {
	for task.Budget.Spend(10) {
	}
	return solver.Outcome{}
}

func turns(result actors.Result, actor string) int {
	i := slices.IndexFunc(result.Actors, func(a subjects.Contribution) bool { return a.Actor == actor })
	if i < 0 {
		return 0
	}
	return result.Actors[i].Turns
}

func TestOneThreadAndIterationsRepeatEveryPreset(t *testing.T) {
	in := testbed.Instance(60)
	for _, preset := range configs.Names() {
		c, err := configs.Load(preset)
		if err != nil {
			t.Fatal(err)
		}
		o := actors.Options{Iterations: 20_000, Time: time.Hour, Threads: 1, Seed: 7, Config: c}
		first, again := solve(t, in, o), solve(t, in, o)
		if !sameRoutes(first.Solution, again.Solution) || !slices.Equal(first.Actors, again.Actors) ||
			!slices.Equal(first.Phases, again.Phases) {
			t.Errorf("%s gave %+v, and then %+v", preset, first.Actors, again.Actors)
		}
	}
}

func TestTheSeedChangesTheSearch(t *testing.T) {
	o := actors.Options{Iterations: 5000, Threads: 1, Config: swapping(t)}
	first := solve(t, testbed.Instance(60), o)
	if o.Seed++; sameRoutes(first.Solution, solve(t, testbed.Instance(60), o).Solution) {
		t.Error("two seeds gave one plan")
	}
}

func TestThreadsAreSharedByWeightAndALatecomerDoesNotCatchUp(t *testing.T) {
	m := method(spendAll)
	c := config(t, m+", share: 3", m, m+", share: 4, from: 0.5", m+", until: 0.01", m+", min_stops: 21")
	result := solve(t, testbed.Instance(20), actors.Options{Iterations: 100_000, Threads: 1, Config: c})
	// Of a hundred turns, the first fifty go 3:1, and the rest 3:1:4.
	for actor, want := range map[string]float64{"/1": 56, "/2": 19, "/3": 25, "/4": 0, "/5": 0} {
		if got := turns(result, m+actor); math.Abs(float64(got)-want) > 2 {
			t.Errorf("%s had %d turns, want about %g", actor, got, want)
		}
	}
}

func TestNoMoreMethodsRunAtOnceThanThereAreThreads(t *testing.T) {
	var running atomic.Int32
	var full, over atomic.Bool
	m := method(func(task solver.Task) solver.Outcome {
		n := running.Add(1)
		defer running.Add(-1)
		full.CompareAndSwap(false, n == 3)
		over.CompareAndSwap(false, n > 3)
		testbed.Await(t, "three methods at once", full.Load)
		time.Sleep(time.Millisecond)
		return spendAll(task)
	})
	// Without a start an actor may get no turn, and rest by a clock that stands still while the others wait for it.
	solve(t, testbed.Instance(20), actors.Options{
		Iterations: 100_000, Threads: 3, Config: config(t, m+", count: 9"),
		Start: vrp.Solution{Routes: testbed.Routes(20, 5, nil)},
	})
	if !full.Load() || over.Load() {
		t.Errorf("three ran at once: %t; more: %t", full.Load(), over.Load())
	}
}

func TestAnIdleMethodRestsAndACountedRunStillEnds(t *testing.T) {
	m := method(func(solver.Task) solver.Outcome { return solver.Outcome{Idle: true} })
	result := solve(t, testbed.Instance(20), actors.Options{Iterations: 1e12, Threads: 1, Config: config(t, m)})
	if got := turns(result, m+"/1"); got != 50 {
		t.Errorf("%d turns, want one for each 2%% of the run", got)
	}
}

func TestEachLimitEndsARun(t *testing.T) {
	c := config(t, method(spendAll)+", turn: 100%")
	for _, o := range []actors.Options{
		{Time: 30 * time.Millisecond},
		{Stall: 30 * time.Millisecond},
		{Stall: 30 * time.Millisecond, Time: time.Hour},
		{Stall: 30 * time.Millisecond, Iterations: math.MaxInt64},
		{Time: 30 * time.Millisecond, Iterations: math.MaxInt64},
		{Iterations: 1},
	} {
		o.Config = c
		if result := solve(t, testbed.Instance(20), o); o.Iterations == 0 && result.Elapsed < 30*time.Millisecond {
			t.Errorf("%+v ended after %v", o, result.Elapsed)
		}
	}
}

func TestOnlyAProofForTheWholeInstanceEndsTheRun(t *testing.T) {
	m := method(func(task solver.Task) solver.Outcome {
		spendAll(task)
		return solver.Outcome{Optimal: true}
	})
	o := actors.Options{Iterations: 1000, Threads: 1, Config: config(t, m+", start: part")}
	whole := solve(t, testbed.Instance(40), o)
	o.Config.Parts.Stops = 10
	if parts := solve(t, testbed.Instance(40), o); !whole.Optimal || turns(whole, m+"/1") != 1 || parts.Optimal {
		t.Errorf("whole: %+v; parts: %+v", whole.Actors, parts.Actors)
	}
}

func TestAMethodSeesAPartAsAProblemOfItsOwn(t *testing.T) {
	in := testbed.Instance(100)
	in.Vehicles = 21
	constrained := 0
	m := method(func(task solver.Task) solver.Outcome {
		part := task.Problem.Instance
		score, violations := vrp.Check(part, task.Start)
		if part.Customers() != 20 || part.Vehicles != 5 || score.Unserved != 0 || len(violations) > 0 {
			t.Errorf("%d customers and %d vehicles, from %+v with %v", part.Customers(), part.Vehicles, score, violations)
		}
		for _, a := range slices.Concat(task.Constraints.Fixed, task.Constraints.Prohibited) {
			if constrained++; max(a.From, a.To) > 20 {
				t.Errorf("%v is not in the part", a)
			}
		}
		return swap(task)
	})
	c := config(t, m+", start: part")
	c.Parts = configs.Parts{Stops: 20, Routes: 2}
	result := solve(t, in, actors.Options{Iterations: 10_000, Threads: 1, Config: c})
	if constrained == 0 || result.Actors[1].Bests == 0 || result.Dropped != (subjects.Dropped{}) {
		t.Errorf("%d constraints, %+v, %+v", constrained, result.Actors, result.Dropped)
	}
}

func TestARunCancelledAtOnceStillHasAPlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := testbed.Instance(300)
	result, err := actors.Solve(ctx, in, actors.Options{Time: time.Hour})
	if check(t, in, result); err != nil {
		t.Error(err)
	}
}

func TestThereIsAPlanWhateverTheConstructionsDo(t *testing.T) {
	nothing := method(func(solver.Task) solver.Outcome { return solver.Outcome{} })
	broken := method(func(task solver.Task) solver.Outcome {
		task.Yield(vrp.Solution{Routes: [][]int{{1, 1, 999}}})
		return solver.Outcome{}
	})
	for _, first := range []string{nothing, nothing + ", role: construct", broken + ", role: construct"} {
		c := testbed.Config(t, "searchers: [{method: "+first+"}, {method: swap}]")
		solve(t, testbed.Instance(20), actors.Options{Iterations: 300, Config: c})
	}
}

func TestAPanickingMethodGivesAnErrorAndThePlanSoFar(t *testing.T) {
	in, c := testbed.Instance(20), config(t, "swap", method(func(solver.Task) solver.Outcome { panic("ouch") }))
	result, err := actors.Solve(t.Context(), in, actors.Options{Time: time.Hour, Config: c})
	if check(t, in, result); err == nil || !strings.Contains(err.Error(), "panicked: ouch") {
		t.Errorf("got %v", err)
	}
}

func TestADepotAloneIsPlannedAtOnce(t *testing.T) {
	result := solve(t, testbed.Instance(0), actors.Options{Time: time.Hour})
	if !result.Optimal || result.Solution.Routes == nil {
		t.Errorf("got %+v", result)
	}
}

func TestAStartIsRepairedAndNeverWorsened(t *testing.T) {
	in := testbed.Instance(40)
	good := solve(t, in, actors.Options{Iterations: 5000, Threads: 1})
	o := actors.Options{Iterations: 500, Config: swapping(t), Start: good.Solution}
	if got := solve(t, in, o); in.Objective.Compare(got.Score, good.Score) > 0 {
		t.Errorf("from %+v to %+v", good.Score, got.Score)
	}
	o.Start = vrp.Solution{Routes: testbed.Routes(30, 15, nil)}
	if got := solve(t, in, o); got.Actors[0].Actor != "start" || got.Dropped.Infeasible > 0 {
		t.Errorf("got %+v", got)
	}
}

func TestEventsAndHistoryTellTheSameStory(t *testing.T) {
	var heard actors.History
	var last actors.Progress
	result := solve(t, testbed.Instance(60), actors.Options{
		Iterations: 10_000, Threads: 1, Config: swapping(t), Progress: func(p actors.Progress) { last = p },
		Events: func(e subjects.Event) {
			if e.Guidance != nil {
				heard.Guidance = append(heard.Guidance, *e.Guidance)
			}
		},
	})
	history, phases := result.History, []int{}
	for _, status := range history.Statuses {
		phases = append(phases, status.Phase)
	}
	best := history.Improvements[len(history.Improvements)-1]
	if !slices.Equal(slices.Compact(phases), []int{1, 2, 3, 4}) || best.Distance != result.Score.Distance ||
		len(heard.Guidance) == 0 || !reflect.DeepEqual(heard.Guidance, history.Guidance) {
		t.Errorf("the history is %+v", history)
	}
	if last.Best != result.Score || last.Actor != best.Actor || last.Share != 1 || last.Phase != 4 {
		t.Errorf("the last progress is %+v, for %+v", last, result.Score)
	}
}

func TestABlockedListenerDoesNotHoldUpTheSearch(t *testing.T) {
	var taken atomic.Int32
	m := method(func(task solver.Task) solver.Outcome {
		taken.Add(1)
		return spendAll(task)
	})
	solve(t, testbed.Instance(20), actors.Options{
		Iterations: 10_000, Threads: 1, Config: config(t, m),
		Events: func(subjects.Event) { testbed.Await(t, "the last turn", func() bool { return taken.Load() == 100 }) },
	})
}

func TestAnEmbeddedRunOpensNoPortAndLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Chdir(dir)
	r := start(t, testbed.Instance(20), actors.Options{Config: swapping(t)})
	r.stop()
	if files, err := os.ReadDir(dir); r.url != "" || len(files) > 0 || err != nil {
		t.Errorf("it listened at %q, and left %v (%v)", r.url, files, err)
	}
}

func TestBadOptionsAreRefusedAsInvalid(t *testing.T) {
	url := actors.Connection{URL: "nats://127.0.0.1:1"}
	for want, o := range map[string]actors.Options{
		"negative":       {Time: -1},
		"threads":        {Threads: -1},
		"unknown method": {Config: config(t, "magic")},
		"only one":       {Listen: "127.0.0.1:0", Connection: url},
		"needs the URL":  {Stream: "kept"},
		"needs a token":  {Listen: ":0"},
		"cannot listen":  {Listen: "127.0.0.1"},
		"cannot record":  {Record: t.TempDir()},
		"absent.rec":     {Resume: "absent.rec"},
		"absent.pem":     {Connection: actors.Connection{URL: url.URL, CA: "absent.pem"}},
	} {
		_, err := actors.Solve(t.Context(), testbed.Instance(5), o)
		if !errors.Is(err, actors.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if _, err := actors.Solve(t.Context(), new(vrp.Instance), actors.Options{}); !errors.Is(err, actors.ErrInvalid) {
		t.Errorf("an instance with no depot gave %v", err)
	}
}
