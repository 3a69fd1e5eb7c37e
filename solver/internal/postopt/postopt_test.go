package postopt

import (
	"testing"

	"github.com/caravan/caravan/solver/internal/search/searchtest"
)

func TestKeepsTheRulesOfEveryMethod(t *testing.T) { searchtest.Conformance(t, Definition, 1000) }
