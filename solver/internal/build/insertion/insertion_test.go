package insertion_test

import (
	"fmt"

	"testing"

	"github.com/caravan/caravan/solver/internal/build/insertion"
	"github.com/caravan/caravan/solver/internal/build/seed/seedtest"
	"github.com/caravan/caravan/solver/vrp"
)

func TestKeepsTheRulesOfEveryConstruction(t *testing.T) {
	seedtest.Conformance(t, insertion.Definition)
}

func TestStartsFromTheFarthestAndPrefersRemoteCustomers(t *testing.T) {
	// Customer 1 is on the way to 3 and costs no detour, but 2 gains more by not having a route of its own.
	in := seedtest.Points(2, 10, 0, 90, 10, 100, 0)
	in.Stops[2].Window = &vrp.Window{Close: 95}
	if got := fmt.Sprint(seedtest.Build(t, insertion.Definition, in).Routes); got != "[[2 3] [1]]" {
		t.Errorf("got %s", got)
	}
}
