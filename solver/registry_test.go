package solver_test

import (
	"strings"
	"testing"

	"github.com/caravan/caravan/solver"
)

func TestEveryDefaultIsWithinItsRange(t *testing.T) {
	for _, name := range solver.Names() {
		d, _ := solver.Lookup(name)
		for _, p := range d.Params {
			if err := d.CheckParam(p.Name, p.Default); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestAWrongParameterIsRefusedWithItsCause(t *testing.T) {
	d, _ := solver.Lookup("ruin-recreate")
	for want, params := range map[string]map[string]float64{
		`no parameter "heat"`: {"heat": 1},
		"must be from 0 to 1": {"cross": 2},
		"a whole number":      {"places": 1.5},
	} {
		if _, err := d.Make(params); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestANameCannotBeTakenTwice(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("Register did not panic")
		}
	}()
	d, _ := solver.Lookup("ruin-recreate")
	solver.Register(d)
}
