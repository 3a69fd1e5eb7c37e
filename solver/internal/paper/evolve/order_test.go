package evolve

import (
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/paper/relaxed/relaxedtest"
)

func TestOXMeetsTheStandardOfEverySearcher(t *testing.T) { relaxedtest.Conformance(t, OX) }

func TestChildKeepsAStretchOfOneParentAndTheOrderOfTheOther(t *testing.T) {
	a, b := []int32{1, 2, 3, 4, 5, 6, 7}, []int32{5, 7, 1, 3, 6, 4, 2}
	for _, c := range []struct {
		first, length int
		want          []int32
	}{
		{2, 3, []int32{1, 6, 3, 4, 5, 2, 7}},
		{6, 2, []int32{1, 3, 6, 4, 2, 5, 7}},
		{3, 7, a},
	} {
		if got := crossAt(a, b, 8, c.first, c.length); !slices.Equal(got, c.want) {
			t.Errorf("keeping %d from %d: %v, want %v", c.length, c.first, got, c.want)
		}
	}
}
