package guide_test

import (
	"cmp"
	"go/build"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/caravan/caravan/solver/guide"
)

// In these tests a solution is its own cost, and an attribute is a word.
type pool = guide.Pool[string, int]

func newPool(capacity int) *pool {
	return guide.NewPool[string](guide.Options[int]{Capacity: capacity, Rank: cmp.Compare[int]})
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func costs(p *pool) []int {
	all := make([]int, p.Len())
	for rank := range all {
		all[rank], _ = p.At(rank)
	}
	return all
}

func TestPoolKeepsTheBestInOrderWithNoTwoAlike(t *testing.T) {
	p := newPool(3)
	for _, offer := range []struct {
		cost       int
		attributes string
		want       guide.Admission
	}{
		{5, "a b c", guide.Admitted},
		{5, "c a b a", guide.Duplicate},
		{7, "a b", guide.Admitted},
		{3, "a b c d", guide.Admitted},
		{9, "x", guide.Outranked},
		{7, "y", guide.Outranked}, // a tie goes to the older
		{4, "z", guide.Admitted},
		{1, "a b", guide.Admitted}, // its twin has left
	} {
		if got := p.Add(offer.cost, strings.Fields(offer.attributes), ""); got != offer.want {
			t.Errorf("adding %d (%s): %s, want %s", offer.cost, offer.attributes, got, offer.want)
		}
	}
	if got := costs(p); !slices.Equal(got, []int{1, 3, 4}) {
		t.Errorf("the pool holds %v", got)
	}
}

func TestEvictionSparesTheBestByTheObjective(t *testing.T) {
	backwards := func(a, b int) int { return cmp.Compare(b, a) }
	p := guide.NewPool[int](guide.Options[int]{Capacity: 2, Rank: cmp.Compare[int], Objective: backwards})
	for _, cost := range []int{5, 6, 9, 1, 2} {
		p.Add(cost, []int{cost}, "")
	}
	first, _ := p.At(0)
	last, _ := p.At(1)
	if best, _ := p.Best(); first != 1 || last != 9 || best != 9 {
		t.Errorf("the pool holds %d and %d, and its best is %d", first, last, best)
	}
}

func TestAnEmptyPoolGivesNothing(t *testing.T) {
	p := newPool(0)
	_, drawn := p.Draw(seeded())
	_, hasBest := p.Best()
	if pattern := p.Pattern(guide.Query{}, 5, seeded()); drawn || hasBest || len(pattern) > 0 || p.Entropy() != 0 {
		t.Errorf("drawn %t, best %t, pattern %v, entropy %g", drawn, hasBest, pattern, p.Entropy())
	}
}

func TestDrawFavoursTheBestAndReachesTheWorst(t *testing.T) {
	p, rng, drawn := newPool(4), seeded(), make([]float64, 4)
	for cost, name := range strings.Fields("a b c d") {
		p.Add(cost, []string{name}, "")
	}
	for range 16000 {
		cost, _ := p.Draw(rng)
		drawn[cost] += 0.001
	}
	for rank, sixteenths := range []float64{7, 5, 3, 1} {
		if math.Abs(drawn[rank]-sixteenths) > 0.25 {
			t.Errorf("rank %d was drawn %.2f times in 16, want %g", rank, drawn[rank], sixteenths)
		}
	}
}

func TestEntropyMeasuresWhatSolutionsDoNotShare(t *testing.T) {
	for solutions, want := range map[string]float64{
		"a b":                     0,
		"a b, c d, e f":           1,
		"a b, a c, a d":           0.5,
		"a b c x, a b c y":        0.25,
		"a b, a c, a d, a b, e f": 0.5, // a duplicate and an outranked one leave no trace
	} {
		p := newPool(3)
		for cost, solution := range strings.Split(solutions, ",") {
			p.Add(cost, strings.Fields(solution), "")
		}
		if got := p.Entropy(); math.Abs(got-want) > 1e-12 {
			t.Errorf("%s: entropy %g, want %g", solutions, got, want)
		}
	}
}

func TestFrequenciesMatchARecountAfterManyEvictions(t *testing.T) {
	rng := seeded()
	p := guide.NewPool[int](guide.Options[[]int]{Capacity: 70, Rank: slices.Compare[[]int]})
	for i := range 2000 {
		solution := rng.Perm(30 + i/20)[:8]
		p.Add(solution, solution, "")
	}
	for attribute := range 130 {
		holders := 0.0
		for rank := 7; rank < 63; rank++ {
			if solution, _ := p.At(rank); slices.Contains(solution, attribute) {
				holders++
			}
		}
		if got := p.Frequency(guide.Average, "", attribute); got != holders/56 {
			t.Errorf("attribute %d has frequency %g, want %g", attribute, got, holders/56)
		}
	}
}

func TestGuideImportsOnlyTheStandardLibrary(t *testing.T) {
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range pkg.Imports {
		if strings.Contains(path, ".") {
			t.Errorf("guide imports %s", path)
		}
	}
}
