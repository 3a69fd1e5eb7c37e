package vrp_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/solver/vrp"
)

// renumber returns the solution in the numbers of the part that has those customers and types.
func renumber(s vrp.Solution, customers, types []int) vrp.Solution {
	s = s.Clone()
	for r, route := range s.Routes {
		for i, stop := range route {
			route[i] = 1 + slices.Index(customers, stop)
		}
		if types != nil {
			s.Types[r] = slices.Index(types, s.Types[r])
		}
	}
	return s
}

func TestAPartScoresAsItsRoutesDoInTheWhole(t *testing.T) {
	for seed := range 1000 {
		in, rng := randomDay(seed, 10)
		// The routes are any at all, so that many break rules. The customers that are left over join the part unserved.
		var s vrp.Solution
		vehicles, order := make([]int, len(in.Fleet())), rng.Perm(10)
		for i := range order {
			order[i]++
		}
		for route := range slices.Chunk(order[:4], 1+rng.IntN(3)) {
			s.Routes, s.Types = append(s.Routes, route), append(s.Types, rng.IntN(len(vehicles)))
			vehicles[s.Type(len(s.Routes)-1)]++
		}
		customers := slices.Clone(order[:6])
		slices.Reverse(customers)

		want, broken := vrp.Check(in, s)
		outside, _ := vrp.Check(in.Subset(order[6:]), vrp.Solution{})
		want.Unserved, want.Priority = want.Unserved-outside.Unserved, want.Priority-outside.Priority
		agree := func(name string, part *vrp.Instance, types []int) {
			got, faults := vrp.Check(valid(t, part), renumber(s, customers, types))
			if near(got.Cost, want.Cost-outside.Cost) {
				got.Cost = want.Cost
			}
			if got != want || !reflect.DeepEqual(numbersOf(faults), numbersOf(broken)) {
				t.Fatalf("seed %d: the %s has %+v and %v, and the whole %+v and %v", seed, name, got, faults, want, broken)
			}
		}
		agree("subset", in.Subset(customers), nil)
		broken = slices.DeleteFunc(broken, func(v vrp.Violation) bool { return v.Rule == vrp.OverFleet })
		part, types := in.Part(customers, vehicles)
		agree("part", part, types)
		for k, v := range part.Fleet() {
			if v.Count != vehicles[types[k]] {
				t.Fatalf("seed %d: type %d has %d vehicles, of %v", seed, types[k], v.Count, vehicles)
			}
		}
		if fresh, _ := randomDay(seed, 10); !reflect.DeepEqual(in, fresh) {
			t.Fatalf("seed %d: the whole has changed", seed)
		}
	}
}

// numbersOf returns the violations without what a part numbers anew.
func numbersOf(violations []vrp.Violation) (bare []vrp.Violation) {
	for _, v := range violations {
		v.Stop, v.Type = 0, 0
		bare = append(bare, v)
	}
	return bare
}

func TestAPartKeepsOnlyTheDepotsThatItUsesAndStatesNoNewCosts(t *testing.T) {
	for vehicles, depots := range map[[2]int]int{{1, 0}: 0, {0, 1}: 1} {
		if part, _ := yards().Part([]int{2}, vehicles[:]); part.ExtraDepots != depots || part.Priced() {
			t.Errorf("with vehicles %v: got %+v", vehicles, part)
		}
	}
}

func TestCompactKeepsEachRoutesType(t *testing.T) {
	want := vrp.Solution{Routes: [][]int{{1, 2, 3}}, Types: []int{1}}
	if got := across().Compact(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
