package testday_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/caravan/caravan/internal/testday"
	"github.com/caravan/caravan/solver/vrp"
)

func tiedDay(seed, customers int) *vrp.Instance {
	return testday.RandomTied(rand.New(rand.NewPCG(uint64(seed), 0)), customers)
}

func TestTiedDaysAreValidAndRepeatableAndMostHeadsCanBeDriven(t *testing.T) {
	heads, drivable := 0, 0
	for seed := range 2000 {
		n := seed % 13
		if seed%100 == 0 {
			n = 300
		}
		in := tiedDay(seed, n)
		if err := in.Validate(); err != nil || in.Customers() != n || !reflect.DeepEqual(in, tiedDay(seed, n)) {
			t.Fatalf("seed %d: %d customers for %d, or another day each time, or %v", seed, in.Customers(), n, err)
		}
		for v := range in.Types {
			if head := in.Head(v); head != nil {
				heads++
				if _, feasible := vrp.NewRouteChecker(in).Try(v, head); feasible {
					drivable++
				}
			}
		}
	}
	if drivable < heads*3/4 || drivable == heads {
		t.Errorf("%d of %d heads can be driven", drivable, heads)
	}
}
