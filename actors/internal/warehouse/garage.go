package warehouse

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

// idleTypes is the most types of idle vehicle that go with a part, so that its tables stay small.
const idleTypes = 24

// A garage holds the vehicles of a shared plan that drive no route. Each is either spare or lent to one lease.
type garage struct {
	in          *vrp.Instance
	spare, lent []int    // by type
	last        []uint64 // by type, the number of the last loan that had one
	loans       uint64
}

func newGarage(in *vrp.Instance, driving []int) garage {
	n := len(in.Types)
	g := garage{in: in, spare: make([]int, n), lent: make([]int, n), last: make([]uint64, n)}
	for t := range in.Types {
		g.spare[t] = in.Types[t].Count
	}
	g.takeBack(nil, nil, driving)
	return g
}

func (g *garage) lendAll() (loan []subjects.Allowance) {
	for _, t := range g.spareTypes() {
		loan = append(loan, g.lend(t, g.spare[t]))
	}
	return loan
}

// lendNear lends one of so many takers its share of some types. Most are those whose depots are nearest to the anchors,
// and the rest those that have waited longest, so that each is tried.
func (g *garage) lendNear(anchors []int, takers int, rng *rand.Rand) (loan []subjects.Allowance) {
	const byWaiting = 3 // one in so many
	g.loans++
	// A vehicle whose route must begin with certain stops is of no use without them.
	types := slices.DeleteFunc(g.spareTypes(), func(t int) bool { return g.in.Head(t) != nil })
	rng.Shuffle(len(types), func(i, j int) { types[i], types[j] = types[j], types[i] })
	types = sortedBy(types, g.remoteness(anchors, rng))
	scarce := shareOf(g.countScarce(takers), takers)
	for len(loan) < idleTypes && len(types) > 0 {
		t := types[0]
		if rng.IntN(byWaiting) == 0 {
			t = slices.MinFunc(types, func(a, b int) int { return cmp.Compare(g.last[a], g.last[b]) })
		}
		types = slices.DeleteFunc(types, func(other int) bool { return other == t })
		loan = append(loan, g.lend(t, min(g.spare[t], shareOf(g.idle(t), takers))))
		if g.idle(t) < takers {
			scarce--
		}
		if scarce == 0 {
			types = slices.DeleteFunc(types, func(other int) bool { return g.idle(other) < takers })
		}
	}
	return loan
}

func (g *garage) lend(t, count int) subjects.Allowance {
	g.spare[t], g.lent[t], g.last[t] = g.spare[t]-count, g.lent[t]+count, g.loans
	return subjects.Allowance{Type: t, Count: count}
}

// takeBack ends the loan to a part, whose routes had some types before and have others after.
func (g *garage) takeBack(loan []subjects.Allowance, before, after []int) {
	for _, a := range loan {
		g.spare[a.Type], g.lent[a.Type] = g.spare[a.Type]+a.Count, g.lent[a.Type]-a.Count
	}
	for _, t := range before {
		g.spare[t]++
	}
	for _, t := range after {
		g.spare[t]--
	}
}

func (g *garage) idle(t int) int { return g.spare[t] + g.lent[t] }

func (g *garage) spareTypes() (types []int) {
	for t, count := range g.spare {
		if count > 0 {
			types = append(types, t)
		}
	}
	return types
}

// countScarce counts the types with too few idle vehicles for each taker to have one. The takers share those by type.
func (g *garage) countScarce(takers int) (scarce int) {
	for t := range g.spare {
		if g.idle(t) > 0 && g.idle(t) < takers {
			scarce++
		}
	}
	return scarce
}

// remoteness returns a measure, blurred by chance, of how far the depots of a type are from the anchors.
func (g *garage) remoteness(anchors []int, rng *rand.Rand) func(t int) float64 {
	gaps := map[int]float64{vrp.Nowhere: 0}
	gapTo := func(depot int) float64 {
		if _, known := gaps[depot]; !known {
			gaps[depot] = gap(g.in, anchors, depot)
		}
		return gaps[depot]
	}
	return func(t int) float64 {
		v := &g.in.Types[t]
		return (gapTo(v.Start) + gapTo(v.End)) * (1 + float64(blur*rng.Float64()))
	}
}

// fleetOf returns the vehicles of a loan together with those of some routes, in rising order of type.
func fleetOf(loan []subjects.Allowance, driving []int) (fleet []subjects.Allowance) {
	counts := countsOf(loan)
	for _, t := range driving {
		counts[t]++
	}
	for _, t := range slices.Sorted(maps.Keys(counts)) {
		fleet = append(fleet, subjects.Allowance{Type: t, Count: counts[t]})
	}
	return fleet
}

func countsOf(fleet []subjects.Allowance) map[int]int {
	counts := make(map[int]int, len(fleet))
	for _, a := range fleet {
		counts[a.Type] = a.Count
	}
	return counts
}
