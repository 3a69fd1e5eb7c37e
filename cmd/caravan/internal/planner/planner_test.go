package planner_test

import (
	"testing"

	"github.com/caravan/caravan/cmd/caravan/internal/report/browser"
)

func TestThePageLoads(t *testing.T) {
	if tab := open(t); !browser.Eval[bool](tab, `$("#intake").checkVisibility()`) {
		t.Error("the first step is not shown")
	}
}
