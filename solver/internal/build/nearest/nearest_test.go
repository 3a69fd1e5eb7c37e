package nearest_test

import (
	"fmt"

	"testing"

	"github.com/caravan/caravan/solver/internal/build/nearest"
	"github.com/caravan/caravan/solver/internal/build/seed/seedtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestKeepsTheRulesOfEveryConstruction(t *testing.T) { seedtest.Conformance(t, nearest.Definition) }

func TestGoesToTheNearestInDistanceAndTime(t *testing.T) {
	in := seedtest.Points(0, 30, 0, 10, 0, 20, 0)
	if got := fmt.Sprint(seedtest.Build(t, nearest.Definition, in).Routes); got != "[[2 3 1]]" {
		t.Errorf("with no windows: %s", got)
	}
	in.Stops[0].Window, in.Stops[2].Window = &vrp.Window{Close: 400}, &vrp.Window{Open: 300, Close: 350}
	if got := fmt.Sprint(seedtest.Build(t, nearest.Definition, in).Routes); got != "[[3 1 2]]" {
		t.Errorf("when the closest opens late: %s", got)
	}
}
