package warehouse

import (
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

func TestAFingerprintKnowsWhoMakesEachTripButNotTheOrderOfRoutes(t *testing.T) {
	of := func(routes ...[]int) uint64 { return (&solution{Solution: vrp.Solution{Routes: routes}}).fingerprint() }
	plan := of([]int{1, 0, 2}, []int{3})
	if of([]int{3}, []int{1, 0, 2}) != plan {
		t.Error("the order of the routes counts")
	}
	if of([]int{1, 0, 2, 0, 3}) == plan || of([]int{1}, []int{3, 0, 2}) == plan {
		t.Error("the same trips on other vehicles count as the same plan")
	}
}
