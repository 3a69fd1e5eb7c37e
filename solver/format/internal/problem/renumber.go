package problem

import (
	"slices"

	"github.com/caravan/caravan/solver/vrp"
)

// Renumber makes an instance's shipments, sets, groups and locks follow their stops, once the i-th stop is the one that
// was order[i]. The stops themselves, the matrices and the vehicles' depots are the caller's to move.
func Renumber(in *vrp.Instance, order []int) {
	now := make([]int, len(order))
	for i, was := range order {
		now[was] = i
	}
	for i := range in.Shipments {
		s := &in.Shipments[i]
		s.Pickup, s.Delivery = now[s.Pickup], now[s.Delivery]
	}
	lists := slices.Concat(in.Together, in.OneOf)
	for _, lock := range in.Locks {
		lists = append(lists, lock.Stops)
	}
	for _, list := range lists {
		for i, was := range list {
			list[i] = now[was]
		}
	}
}
