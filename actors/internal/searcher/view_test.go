package searcher

import (
	"reflect"
	"slices"
	"testing"

	"github.com/caravan/caravan/actors/internal/testbed"
	"github.com/caravan/caravan/solver"
	"github.com/caravan/caravan/solver/vrp"
	"github.com/caravan/caravan/subjects"
)

func TestAMethodIsNeverHandedAnUnsoundReply(t *testing.T) {
	in := testbed.Instance(20)
	for name, spoil := range map[string]func(*subjects.Reply){
		"":                      func(*subjects.Reply) {},
		"no time":               func(r *subjects.Reply) { r.Duration = 0 },
		"an unknown stop":       func(r *subjects.Reply) { r.Routes[0][0] = 21 },
		"an infeasible mate":    func(r *subjects.Reply) { r.Mate = testbed.Routes(20, 20, nil) },
		"served and unserved":   func(r *subjects.Reply) { r.Lease.Unserved[0] = 1 },
		"unserved and unknown":  func(r *subjects.Reply) { r.Lease.Unserved[0] = -1 },
		"an arc out of a part":  func(r *subjects.Reply) { r.Fixed[0].To = 4 },
		"an arc out of a whole": func(r *subjects.Reply) { r.Lease, r.Fixed[0].To = nil, 21 },
	} {
		reply := subjects.Reply{
			Turn: 1, Duration: 1, Routes: [][]int{{1, 2}}, Lease: &subjects.Lease{Unserved: []int{3}},
			Fixed: subjects.Arcs{{From: 0, To: 3}},
		}
		if spoil(&reply); sound(in, &reply) != (name == "") {
			t.Errorf("%q was misjudged", name)
		}
	}
}

func richReply() *subjects.Reply {
	return &subjects.Reply{Turn: 1, Duration: 1, Routes: [][]int{{9, 2}, {5}}, Types: []int{7, 3}, Lease: &subjects.Lease{
		Unserved: []int{3}, Fleet: []subjects.Allowance{{Type: 3, Count: 1}, {Type: 4, Count: 2}, {Type: 7, Count: 1}},
	}}
}

func TestAMethodIsNeverHandedAnUnsoundFleet(t *testing.T) {
	in := testbed.Fleet(20, 8, 2)
	for name, spoil := range map[string]func(*subjects.Reply){
		"":                         func(*subjects.Reply) {},
		"an unknown type":          func(r *subjects.Reply) { r.Types[0] = 8 },
		"a type that is not lent":  func(r *subjects.Reply) { r.Types[0] = 6 },
		"too few lent":             func(r *subjects.Reply) { r.Types[0] = 3 },
		"more than there are":      func(r *subjects.Reply) { r.Lease.Fleet[1].Count = 3 },
		"a type lent twice":        func(r *subjects.Reply) { r.Lease.Fleet[1].Type = 3 },
		"an unknown type lent":     func(r *subjects.Reply) { r.Lease.Fleet[0].Type = -1 },
		"no vehicle":               func(r *subjects.Reply) { r.Routes, r.Lease.Fleet = nil, nil },
		"a depot that is unserved": func(r *subjects.Reply) { r.Lease.Unserved[0] = 21 },
	} {
		reply := richReply()
		if spoil(reply); sound(in, reply) != (name == "") {
			t.Errorf("%q was misjudged", name)
		}
	}
}

func TestAPartHasTypesOfItsOwnAndDrivesTheSameRoutes(t *testing.T) {
	in, reply := testbed.Fleet(20, 8, 2), richReply()
	v := newView(solver.NewProblem(in), reply)
	start := v.inward(startOf(reply))
	got, violations := vrp.Check(v.problem.Instance, start)
	want, _ := vrp.Check(in, startOf(reply))
	if !slices.Equal(start.Types, []int{2, 0}) || got.Distance != want.Distance || violations != nil ||
		!reflect.DeepEqual(v.outward(start), startOf(reply)) {
		t.Errorf("the part is %+v, with %+v", start, got)
	}
	if first := v.outward(vrp.Solution{Routes: [][]int{{1}}}); !slices.Equal(first.Types, []int{3}) {
		t.Errorf("a route with no type came out as %+v", first)
	}
}

func TestALeaseOfEverythingUsesTheTablesOfTheWhole(t *testing.T) {
	whole := solver.NewProblem(testbed.Fleet(2, 1, 2))
	for count, want := range map[int]bool{1: false, 2: true} {
		lease := &subjects.Lease{Unserved: []int{2, 1}, Fleet: []subjects.Allowance{{Count: count}}}
		if v := newView(whole, &subjects.Reply{Lease: lease}); (v.problem == whole) != want {
			t.Errorf("%d vehicles were misjudged", count)
		}
	}
}
