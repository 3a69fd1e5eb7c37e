package guide_test

import (
	"cmp"
	"fmt"
	"log"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/caravan/caravan/solver/guide"
)

// A covering problem asks for the fewest of its sets that hold all of 64 elements between them. A set is a bit mask.
type covering []uint64

func randomCovering(rng *rand.Rand) covering {
	sets := make(covering, 120)
	for i := range sets {
		for bits.OnesCount64(sets[i]) < 8 {
			sets[i] |= 1 << rng.IntN(64)
		}
	}
	return sets
}

// search drops half of the start, obeys the advice, and completes the cover greedily.
func (sets covering) search(start []int, advice guide.Advice[int], rng *rand.Rand) []int {
	cover := slices.DeleteFunc(slices.Clone(start), func(set int) bool {
		return rng.IntN(2) == 0 || slices.Contains(advice.Pattern, set)
	})
	var prohibited []int
	if advice.Order == guide.Fix {
		cover = append(cover, advice.Pattern...)
	} else {
		prohibited = advice.Pattern
	}
	for missing := sets.missedBy(cover); missing != 0; missing = sets.missedBy(cover) {
		gain := func(set int) int {
			if n := bits.OnesCount64(sets[set] & missing); n == 0 || !slices.Contains(prohibited, set) {
				return 2 * n
			}
			return 1 // a prohibition is given up only if nothing else will do
		}
		cover = append(cover, slices.MaxFunc(rng.Perm(len(sets)), func(a, b int) int { return gain(a) - gain(b) }))
	}
	return cover
}

func (sets covering) missedBy(cover []int) uint64 {
	missing := ^uint64(0)
	for _, set := range cover {
		missing &^= sets[set]
	}
	return missing
}

// The pool, patterns and phases that guide the routing search also guide a search for a set cover. A solution is a list
// of sets, and these are its attributes too.
func Example_setCovering() {
	rng := rand.New(rand.NewPCG(1, 1))
	problem := randomCovering(rng)

	fewerSets := func(a, b []int) int { return cmp.Compare(len(a), len(b)) }
	pool := guide.NewPool[int](guide.Options[[]int]{Capacity: 30, Rank: fewerSets})
	g, err := guide.New(pool, guide.PaperPhases(), 4)
	if err != nil {
		log.Fatal(err)
	}

	first := problem.search(nil, guide.Advice[int]{}, rng)
	pool.Add(first, first, "greedy")

	const turns = 400
	var orders [4]guide.Order
	for turn := range turns {
		start, _ := pool.Draw(rng)
		advice := g.Advise(float64(turn)/turns, rng)
		cover := problem.search(start, advice, rng)
		pool.Add(cover, cover, "greedy")
		if len(advice.Pattern) > 0 && !advice.Thin {
			orders[advice.Phase] = advice.Order
		}
	}

	best, _ := pool.Best()
	fmt.Println("patterns sent:", orders)
	fmt.Printf("from %d sets to %d; all covered: %t\n", len(first), len(best), problem.missedBy(best) == 0)
	// Output:
	// patterns sent: [prohibit prohibit fix fix]
	// from 12 sets to 11; all covered: true
}
