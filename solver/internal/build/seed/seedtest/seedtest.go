// Package seedtest holds every construction to the same rules.
package seedtest

import (
	"math"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/internal/plan"
	"github.com/caravan/caravan/solver/internal/search"
	"github.com/caravan/caravan/solver/internal/search/searchtest"
	"github.com/caravan/caravan/solver/vrp"
)

// Points returns customers at x, y, x, y and so on, each with a demand of 1, about a depot at the origin.
func Points(capacity float64, coordinates ...float64) *vrp.Instance {
	in := &vrp.Instance{Capacity: capacity, Stops: []vrp.Stop{{}}}
	for point := range slices.Chunk(coordinates, 2) {
		in.Stops = append(in.Stops, vrp.Stop{X: point[0], Y: point[1], Demand: 1})
	}
	return in
}

// Build runs a construction from nothing, and returns its one solution, which must be feasible and serve everyone.
func Build(t *testing.T, d search.Definition, in *vrp.Instance) vrp.Solution {
	t.Helper()
	return build(t, d, in, math.MaxInt)
}

func build(t *testing.T, d search.Definition, in *vrp.Instance, steps int) vrp.Solution {
	t.Helper()
	empty := plan.New(plan.NewSpace(in), vrp.Solution{})
	_, yielded := searchtest.Run(searchtest.Make(d), searchtest.Rand(1), empty, steps)
	if len(yielded) != 1 {
		t.Fatalf("%d solutions, want one", len(yielded))
	}
	if score, broken := vrp.Check(in, yielded[0]); broken != nil || score.Unserved > 0 {
		t.Fatalf("%d customers are unserved, and the rules broken are %v", score.Unserved, broken)
	}
	return yielded[0]
}

// Conformance adds to the rules of every method that a construction serves everyone, even when it is cut short.
func Conformance(t *testing.T, d search.Definition) {
	t.Helper()
	searchtest.Conformance(t, d, math.MaxInt)
	for _, steps := range []int{1, 30, math.MaxInt} {
		build(t, d, searchtest.Plain(searchtest.Rand(2), 80), steps)
	}
}
