package searcher

import (
	"testing"

	"github.com/caravan/caravan/actors/internal/testbed"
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
