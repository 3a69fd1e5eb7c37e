package spell_test

import (
	"testing"

	"github.com/caravan/caravan/internal/spell"
)

func TestOnlyACloseNameIsSuggested(t *testing.T) {
	names := []string{"time", "threads", "vehicles", "seed"}
	for typed, want := range map[string]string{
		"tmie": "time", "timeout": "time", "thread": "threads", "veh": "vehicles", "SEED": "seed", "colour": "", "x": "",
	} {
		if got, _ := spell.Nearest(typed, names); got != want {
			t.Errorf("%q suggests %q, want %q", typed, got, want)
		}
	}
}
