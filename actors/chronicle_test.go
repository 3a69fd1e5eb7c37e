package actors

import (
	"slices"
	"testing"
)

func TestASeriesKeepsAnEvenSampleWithWhatIsPinnedAndTheLast(t *testing.T) {
	const pinned, last = 4321, 9999
	var s series[int]
	for i := range last + 1 {
		s.add(i, i == pinned)
	}
	want := []int{pinned, last}
	for i := 0; i < last; i += 32 {
		want = append(want, i)
	}
	if slices.Sort(want); !slices.Equal(s.all(), want) {
		t.Errorf("got %v", s.all())
	}
}
