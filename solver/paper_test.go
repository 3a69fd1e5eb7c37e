package solver_test

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

func loadPreset(t *testing.T, name string) *configs.Config {
	t.Helper()
	config, err := configs.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return config
}

func TestInLCK05EveryPhaseSendsPatternsAndEveryMethodReachesThePool(t *testing.T) {
	config, in := loadPreset(t, "lck05"), searchtest.Plain(searchtest.Rand(1), 100)
	result, err := actors.Solve(t.Context(), in, actors.Options{Config: config, Threads: 1, Iterations: 300_000})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Phases) != 4 || len(result.Actors) != len(config.Searchers) {
		t.Fatalf("the phases are %+v, and the actors %+v", result.Phases, result.Actors)
	}
	for i, phase := range result.Phases {
		if phase.Arcs <= phase.GivenUp || phase.Longest > in.Customers()/4 {
			t.Errorf("phase %d: %+v", i+1, phase)
		}
	}
	for _, actor := range result.Actors {
		if actor.Kept == 0 {
			t.Errorf("nothing of %s was kept: %+v", actor.Method, actor)
		}
	}
	if result.Dropped.Infeasible > 0 {
		t.Errorf("%d solutions were infeasible", result.Dropped.Infeasible)
	}
}

func TestBothPresetsPlanRichDays(t *testing.T) {
	improved := 0
	for seed := range uint64(8) {
		name, in := []string{"lck05", "lc03"}[seed%2], testday.Random(searchtest.Rand(seed), 30)
		options := actors.Options{Config: loadPreset(t, name), Threads: 1, Iterations: 20_000}
		result, err := actors.Solve(t.Context(), in, options)
		if err != nil || in.Plain() {
			t.Fatalf("%s, seed %d (plain: %t): %v", name, seed, in.Plain(), err)
		}
		first, _ := solver.Repair(solver.NewProblem(in), vrp.Solution{})
		before, _ := vrp.Check(in, first)
		after, broken := vrp.Check(in, result.Solution)
		if broken != nil || result.Dropped.Infeasible > 0 || in.Objective.Compare(after, before) > 0 {
			t.Errorf("%s, seed %d: from %+v to %+v %v, dropping %+v", name, seed, before, after, broken, result.Dropped)
		}
		if in.Objective.Compare(after, before) < 0 {
			improved++
		}
	}
	if improved < 6 {
		t.Errorf("only %d days of 8 got a better plan than the first", improved)
	}
}

func TestAMethodThatIsNotRichIsRefusedByNameAmongThePapers(t *testing.T) {
	if _, known := solver.Lookup("plain-sweep"); !known {
		plain, _ := solver.Lookup("sweep")
		plain.Name, plain.Rich = "plain-sweep", false
		solver.Register(plain)
	}
	config, in := loadPreset(t, "lck05"), searchtest.Plain(searchtest.Rand(1), 10)
	config.Searchers[1].Method, in.Stops[1].Priority = "plain-sweep", 1
	_, err := actors.Solve(t.Context(), in, actors.Options{Config: config, Threads: 1, Iterations: 1})
	if !errors.Is(err, actors.ErrInvalid) || !strings.Contains(err.Error(), "plain-sweep plans only plain days") {
		t.Errorf("got %v", err)
	}
}

func TestLC03IsLCK05WithoutGuidance(t *testing.T) {
	want := loadPreset(t, "lck05")
	want.Guidance.Enabled = false
	if got := loadPreset(t, "lc03"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
