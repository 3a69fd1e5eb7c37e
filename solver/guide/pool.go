// Package guide steers a cooperative search, as in Le Bouthillier, Crainic and Kropf, "A Guided Cooperative Search for
// the Vehicle Routing Problem with Time Windows" (2005). It serves any problem whose solutions are sets of attributes:
// the arcs of a plan, the columns of a cover.
//
// A [Pool] ranks solutions and finds the patterns of attributes that they share. A [Guide] goes through the phases of
// a run, and says at each request which pattern to fix or prohibit.
//
// Nothing here reads a clock or has a source of chance of its own, so the same calls give the same results. Nothing is
// safe for concurrent use.
package guide

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"sort"
)

// Options configure a [Pool] of solutions of type S.
type Options[S any] struct {
	// Capacity is the most solutions that the pool holds. Zero means 100.
	Capacity int
	// Rank orders the pool: it returns a negative number if a is better than b. It is required.
	Rank func(a, b S) int
	// Objective is the true order of solutions, where Rank only stands in for it. The best by Objective is never
	// evicted. Nil means Rank.
	Objective func(a, b S) int
	// Bias is how strongly a draw favours the best: it returns the best of this many even draws. Zero means 2.
	Bias int
}

// A Pool holds the best solutions seen, in rank order and with no two alike. S is a solution, and A an attribute.
type Pool[A comparable, S any] struct {
	options Options[S]
	ranked  []*member[S] // the best first, and among equals the oldest
	best    *member[S]   // by the objective
	vacant  []int        // slots that no member has
	index   index[A]
	rosters map[Query]roster // what patterns are cut from, until the pool next changes
}

type member[S any] struct {
	solution   S
	source     string
	slot       int     // its bit in every set of members
	attributes []int32 // as the index numbers them
}

// An Admission is what became of a solution offered to a pool.
type Admission string

// The admissions.
const (
	Admitted  Admission = "admitted"
	Duplicate Admission = "duplicate" // a member has the same attributes
	Outranked Admission = "outranked" // the pool is full of better ones
)

// NewPool returns an empty pool.
func NewPool[A comparable, S any](options Options[S]) *Pool[A, S] {
	options.Capacity = cmp.Or(max(options.Capacity, 0), 100)
	options.Bias = cmp.Or(max(options.Bias, 0), 2)
	if options.Objective == nil {
		options.Objective = options.Rank
	}
	slots := options.Capacity + 1 // a newcomer is seated before the worst leaves
	p := &Pool[A, S]{options: options, index: newIndex[A](slots), rosters: map[Query]roster{}}
	for slot := range slots {
		p.vacant = append(p.vacant, slot)
	}
	return p
}

// Add offers a solution, with its attributes in any order and the name of the method that sent it. The pool keeps the
// solution, but not the slice.
func (p *Pool[A, S]) Add(solution S, attributes []A, source string) Admission {
	m := &member[S]{solution: solution, source: source, slot: p.vacant[len(p.vacant)-1]}
	p.vacant = p.vacant[:len(p.vacant)-1]
	m.attributes = p.index.add(m.slot, attributes)
	if p.hasTwin(m) {
		p.release(m)
		return Duplicate
	}
	p.seat(m)
	if len(p.ranked) > p.options.Capacity && p.evict() == m {
		return Outranked
	}
	clear(p.rosters)
	return Admitted
}

// hasTwin reports whether a member has all of m's attributes, and no more.
func (p *Pool[A, S]) hasTwin(m *member[S]) bool {
	holders := p.members(All, "")
	for _, id := range m.attributes {
		if !holders.keep(p.index.holders(id)) {
			return false
		}
	}
	return slices.ContainsFunc(p.ranked, func(other *member[S]) bool {
		return holders.has(other.slot) && len(other.attributes) == len(m.attributes)
	})
}

func (p *Pool[A, S]) seat(m *member[S]) {
	rank := sort.Search(len(p.ranked), func(i int) bool { return p.options.Rank(m.solution, p.ranked[i].solution) < 0 })
	p.ranked = slices.Insert(p.ranked, rank, m)
	if p.best == nil || p.options.Objective(m.solution, p.best.solution) < 0 {
		p.best = m
	}
}

// evict removes and returns the last in rank, sparing the best by the objective.
func (p *Pool[A, S]) evict() *member[S] {
	rank := len(p.ranked) - 1
	if p.ranked[rank] == p.best {
		rank--
	}
	m := p.ranked[rank]
	p.ranked = slices.Delete(p.ranked, rank, rank+1)
	p.release(m)
	return m
}

func (p *Pool[A, S]) release(m *member[S]) {
	p.index.remove(m.slot, m.attributes)
	p.vacant = append(p.vacant, m.slot)
}

// Len returns the number of solutions in the pool.
func (p *Pool[A, S]) Len() int { return len(p.ranked) }

// At returns the solution of that rank, 0 being the first, and the method that sent it.
func (p *Pool[A, S]) At(rank int) (solution S, source string) {
	return p.ranked[rank].solution, p.ranked[rank].source
}

// Best returns the best solution ever added, by the objective. It reports false if the pool is empty.
func (p *Pool[A, S]) Best() (solution S, ok bool) {
	if p.best == nil {
		return solution, false
	}
	return p.best.solution, true
}

// Draw returns a solution at random, with a bias to the first in rank. It reports false if the pool is empty.
func (p *Pool[A, S]) Draw(rng *rand.Rand) (solution S, ok bool) {
	if len(p.ranked) == 0 {
		return solution, false
	}
	rank := len(p.ranked)
	for range p.options.Bias {
		rank = min(rank, rng.IntN(len(p.ranked)))
	}
	return p.ranked[rank].solution, true
}

// Entropy measures how much the solutions differ: near 0 if they share nearly every attribute, and 1 if no two share
// any. It is the Shannon entropy of the attributes' frequencies, less that of a pool of copies, over the logarithm of
// the pool's size. With fewer than two solutions it is 0.
func (p *Pool[A, S]) Entropy() float64 { return p.index.entropy(len(p.ranked)) }
