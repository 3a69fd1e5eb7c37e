package guide

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// An Order says what a searcher is to do with a pattern.
type Order string

// The orders.
const (
	Unguided Order = ""         // there is no pattern
	Prohibit Order = "prohibit" // use none of its attributes
	Fix      Order = "fix"      // keep all of its attributes
)

// A Phase is a stretch of the run with one kind of pattern.
type Phase struct {
	// Share is the phase's part of the run, against the sum of all phases' shares. Zero means 1.
	Share float64
	// Query describes its patterns.
	Query Query
	// Order says what to do with them.
	Order Order
	// Step is added to the length of the pattern at each request. Rising lengths start from Step, falling ones from the
	// longest allowed, and both start again when they run out. Zero means always the longest.
	Step int
}

// PaperPhases returns the four phases of the paper: two that diversify, then two that intensify.
func PaperPhases() []Phase {
	return []Phase{
		{Query: Query{Group: Average, Trend: Unpromising}, Order: Prohibit, Step: -1},
		{Query: Query{Group: Worst, Trend: Unpromising}, Order: Prohibit, Step: -1},
		{Query: Query{Group: Average, Trend: Promising}, Order: Fix, Step: 1},
		{Query: Query{Group: Elite, Trend: Promising}, Order: Fix, Step: 1},
	}
}

func (p Phase) validate() error {
	switch {
	case !(p.Share >= 0) || math.IsInf(p.Share, 1):
		return fmt.Errorf("its share is %g; it must be a finite number, zero or more", p.Share)
	case !slices.Contains([]Group{All, Elite, Average, Worst}, p.Query.Group):
		return fmt.Errorf("unknown group %q", p.Query.Group)
	case !slices.Contains([]Trend{AnyTrend, Promising, Unpromising}, p.Query.Trend):
		return fmt.Errorf("unknown trend %q", p.Query.Trend)
	case !slices.Contains([]Order{Unguided, Prohibit, Fix}, p.Order):
		return fmt.Errorf("unknown order %q", p.Order)
	}
	return nil
}

// Advice is what goes with a solution, in reply to a request.
type Advice[A comparable] struct {
	Phase   int // from 0
	Order   Order
	Pattern []A  // empty if the pool has none of the kind that the phase wants
	Asked   int  // the length that the pattern had to be shortened from
	Thin    bool // the pool was too small to compare its groups
}

// A Guide takes a pool through the phases of a run.
type Guide[A comparable, S any] struct {
	pool     *Pool[A, S]
	phases   []Phase
	ends     []float64 // the running sum of the phases' shares
	longest  int
	replies  []int // by phase, from a pool that was not thin
	whenThin int   // replies from a thin pool
}

// New returns a guide whose patterns have at most longest attributes; the paper allows a quarter of the problem's
// size. With no phases, the run is one unguided phase.
func New[A comparable, S any](pool *Pool[A, S], phases []Phase, longest int) (*Guide[A, S], error) {
	if len(phases) == 0 {
		phases = []Phase{{}}
	}
	g := &Guide[A, S]{pool: pool, phases: slices.Clone(phases), longest: longest, replies: make([]int, len(phases))}
	total := 0.0
	for i, phase := range phases {
		if err := phase.validate(); err != nil {
			return nil, fmt.Errorf("phase %d: %w", i+1, err)
		}
		total += cmp.Or(phase.Share, 1)
		g.ends = append(g.ends, total)
	}
	return g, nil
}

// Phase returns the number of the phase, from 0, when that share of the run has passed.
func (g *Guide[A, S]) Phase(progress float64) int {
	last := len(g.ends) - 1
	for i, end := range g.ends[:last] {
		if progress*g.ends[last] < end {
			return i
		}
	}
	return last
}

// Advise answers one request, made when that share of the run has passed, and steps the length.
//
// A pool of fewer than ten solutions is too thin to compare groups. Its patterns are then the frequent ones of the
// average group, of any trend and in rising length, under the order of the phase.
func (g *Guide[A, S]) Advise(progress float64, rng *rand.Rand) Advice[A] {
	advice := Advice[A]{Phase: g.Phase(progress), Thin: g.pool.tenth() == 0}
	phase, replies := g.phases[advice.Phase], &g.replies[advice.Phase]
	if advice.Order = phase.Order; phase.Order == Unguided || g.longest <= 0 {
		return advice
	}
	if advice.Thin {
		phase.Query, phase.Step, replies = Query{Group: Average}, max(phase.Step, -phase.Step, 1), &g.whenThin
	}
	advice.Asked = steppedLength(*replies, phase.Step, g.longest)
	advice.Pattern = g.pool.Pattern(phase.Query, advice.Asked, rng)
	*replies++
	return advice
}

// steppedLength returns the length to ask for, after that many replies.
func steppedLength(replies, step, longest int) int {
	if step == 0 {
		return longest
	}
	stride := min(max(step, -step, 1), longest)
	taken := replies % ((longest + stride - 1) / stride)
	if step < 0 {
		return longest - taken*stride
	}
	return min((taken+1)*stride, longest)
}
