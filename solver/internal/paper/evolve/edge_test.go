package evolve

import (
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/paper/relaxed/relaxedtest"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
)

func TestERMeetsTheStandardOfEverySearcher(t *testing.T) { relaxedtest.Conformance(t, ER) }

func TestChildLeavesItsParentsArcsOnlyAtADeadEnd(t *testing.T) {
	const n = 20
	rng, inherited := searchtest.Rand(1), [2]int{}
	for range 100 {
		var parents [2][]int32
		for i := range parents {
			for _, c := range rng.Perm(n) {
				parents[i] = append(parents[i], int32(c+1))
			}
		}
		child := recombineEdges(parents[0], parents[1], n+1, rng)
		if !slices.Equal(slices.Sorted(slices.Values(child)), slices.Sorted(slices.Values(parents[0]))) {
			t.Fatalf("%v has other customers than %v", child, parents)
		}
		for i, c := range child[:n-1] {
			next := func(tour []int32) int32 { return tour[(slices.Index(tour, c)+1)%n] }
			ways := []int32{next(parents[0]), next(parents[1])}
			if parent := slices.Index(ways, child[i+1]); parent >= 0 {
				inherited[parent]++
			} else if slices.Contains(child[i:], ways[0]) || slices.Contains(child[i:], ways[1]) {
				t.Fatalf("%v leaves %v after %d", child, parents, c)
			}
		}
	}
	if min(inherited[0], inherited[1]) < 500 {
		t.Errorf("arcs from each parent: %v", inherited)
	}
}

func TestTheSuccessorWithFewerWaysOnComesFirst(t *testing.T) {
	// From 1 the parents lead to 2, which has two ways on, and to 3, which has one.
	for seed := range uint64(10) {
		child := recombineEdges([]int32{1, 2, 5, 3, 4, 6}, []int32{1, 3, 4, 2, 6, 5}, 7, searchtest.Rand(seed))
		if child[1] != 3 {
			t.Errorf("got %v", child)
		}
	}
}
