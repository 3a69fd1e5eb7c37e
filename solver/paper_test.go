package solver_test

import (
	"reflect"
	"testing"

	"github.com/caravan/caravan/actors"
	"github.com/caravan/caravan/configs"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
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

func TestLC03IsLCK05WithoutGuidance(t *testing.T) {
	want := loadPreset(t, "lck05")
	want.Guidance.Enabled = false
	if got := loadPreset(t, "lc03"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
