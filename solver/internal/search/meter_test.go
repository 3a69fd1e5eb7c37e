package search_test

import (
	"testing"

	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
)

func TestAMeterChargesWholeStepsAndStaysSpent(t *testing.T) {
	budget := &searchtest.Steps{Limit: 2}
	meter, moves := search.NewMeter(budget), 1
	for meter.Charge(1) {
		moves++
	}
	if moves != 600 || budget.Spent != 2 || meter.Charge(1) {
		t.Errorf("%d moves took %d steps", moves, budget.Spent)
	}
}
