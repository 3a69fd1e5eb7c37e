package guide

import (
	"iter"
	"math/rand/v2"
	"slices"
)

// A Query describes a pattern. Its zero value asks for the most frequent attributes of the whole pool.
type Query struct {
	// Group is where frequencies are taken. At least one of its solutions holds the whole pattern.
	Group Group
	// Source, if set, narrows the group to the solutions that this method sent.
	Source string
	// Infrequent takes the group's attributes from the lowest frequency up, rather than from the highest down.
	Infrequent bool
	// Trend, if set, is the trend of every attribute taken, and of the pattern as a whole.
	Trend Trend
}

// A roster lists the attributes that a query may take, in tiers of equal frequency, in the order of taking.
type roster [][]int32

// Pattern returns an in-pattern of at most that length. It takes attributes in order of frequency, with ties broken at
// random, and then shortens the list until a solution of the group holds it whole, and it has the trend asked for.
// Nothing may be left.
func (p *Pool[A, S]) Pattern(q Query, length int, rng *rand.Rand) []A {
	group, trend, holders := p.members(q.Group, q.Source), p.trendTest(q.Trend), p.members(All, "")
	var pattern []A
	longest := 0
	for id := range p.roster(q).shuffled(rng) {
		if len(pattern) >= length || !holders.keep(p.index.holders(id)) || holders.shared(group) == 0 {
			break
		}
		if pattern = append(pattern, p.index.attributes[id]); trend.passes(holders) {
			longest = len(pattern)
		}
	}
	return slices.Clip(pattern[:longest])
}

func (p *Pool[A, S]) roster(q Query) roster {
	if r, cached := p.rosters[q]; cached {
		return r
	}
	group, trend := p.members(q.Group, q.Source), p.trendTest(q.Trend)
	tiers := make(roster, group.size()+1)
	for id := range int32(len(p.index.attributes)) {
		holders := p.index.holders(id)
		if count := holders.shared(group); count > 0 && trend.passes(holders) {
			tiers[count] = append(tiers[count], id)
		}
	}
	if !q.Infrequent {
		slices.Reverse(tiers)
	}
	p.rosters[q] = tiers
	return tiers
}

// shuffled yields tier after tier, each in a new order. It shuffles only as far as it is read.
func (r roster) shuffled(rng *rand.Rand) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, tier := range r {
			for i := range tier {
				j := i + rng.IntN(len(tier)-i)
				tier[i], tier[j] = tier[j], tier[i]
				if !yield(tier[i]) {
					return
				}
			}
		}
	}
}
